import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { differences, QuantityDifferences } from '../lines/differences';
import { type AsRead, SignButton } from '../ui/sign-button';
import { nameOf, type Plan } from './plans';

const APPROVE = graphql(`
  mutation Approve($id: ID!) {
    approvePlan(planId: $id) {
      id
    }
  }
`);

export function Approve({ plan, asRead }: { plan: Plan; asRead: AsRead<Plan | undefined> }): ReactNode {
  const words = useWords();
  const { t, money } = words;
  const { currency, onlyCarries } = useCycle();
  const approve = useAction(APPROVE);
  const changes = (read: Plan, latest: Plan): ReactNode[] => [
    t('You were reading “{old}”. This is “{name}”.', { old: nameOf(read, t), name: nameOf(latest, t) }),
    ...differences([[t('Profit'), money(read.profit, currency), money(latest.profit, currency)]], words),
    <QuantityDifferences key="quantities" fromId={read.id} toId={latest.id} />,
  ];
  return (
    <SignButton
      label={onlyCarries ? t('Approve routes and fleet') : t('Approve plan {number}', { number: plan.number })}
      loading={approve.isPending}
      latest={plan}
      asRead={{ ...asRead, read: asRead.read ?? plan }}
      versionOf={({ id }) => id}
      changes={changes}
      onSign={({ id }) => approve.mutate({ id })}
    />
  );
}
