import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { AtStake, paidOrReceived } from '../cycle/at-stake';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { differences } from '../lines/differences';
import { SignButton } from '../ui/sign-button';
import type { OwnSettlement } from './results';

const SIGN = graphql(`
  mutation SignSettlement($id: ID!, $version: String!) {
    signSettlement(cycleId: $id, version: $version) {
      id
    }
  }
`);

export function SignSettlement({ settlement }: { settlement: OwnSettlement }): ReactNode {
  const words = useWords();
  const { t } = words;
  const { id, currency } = useCycle();
  const sign = useAction(SIGN);
  return (
    <>
      <AtStake label={t('In all')} amount={settlement.due} />
      <SignButton
        label={t('Sign the settlement')}
        loading={sign.isPending}
        latest={settlement}
        versionOf={({ version }) => version}
        changes={(read, latest) => changesOf(read, latest, currency, words)}
        onSign={({ version }) => sign.mutate({ id, version })}
      />
    </>
  );
}

function changesOf(read: OwnSettlement, latest: OwnSettlement, currency: string, words: Words): string[] {
  const { t, exactMoney } = words;
  const [before, now] = [read, latest].map(({ due }) => paidOrReceived(due, currency, words));
  const paymentsOf = ({ payments, heldPayments }: OwnSettlement): Map<string, string> =>
    new Map(
      [...payments, ...heldPayments].map(({ payerName, payeeName, isOutgoing, amount }) => [
        isOutgoing ? t('Payment to {name}', { name: payeeName }) : t('Payment from {name}', { name: payerName }),
        amount,
      ]),
    );
  const [old, present] = [paymentsOf(read), paymentsOf(latest)];
  const payments = [...new Set([...old.keys(), ...present.keys()])].map(
    (name) => [name, exactMoney(old.get(name) ?? 0, currency), exactMoney(present.get(name) ?? 0, currency)] as const,
  );
  const disputes = latest.disputes.flatMap(({ id, status, label }) => {
    if (read.disputes.some((each) => each.id === id && each.status === status)) return [];
    return status === 'OPEN' ? t('Now in dispute: {label}', { label }) : t('No longer in dispute: {label}', { label });
  });
  return [
    ...(before === now ? [] : [t('In all: it said “{before}”, and now {now}.', { before, now })]),
    ...differences(payments, words),
    ...disputes,
  ];
}
