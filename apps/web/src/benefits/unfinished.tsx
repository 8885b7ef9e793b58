import { Group, List, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Section } from '../ui/layout';
import { LinkButton } from '../ui/states';
import type { Results } from './results';

const SINCE_LEAVING = graphql(`
  query PaymentsSinceLeaving($chainId: ID!) {
    paymentsSinceLeaving(chainId: $chainId) {
      payerName
      payeeName
      amount
    }
  }
`);

/** For a manager: closed settlements that still wait for the company, and what came up after it left. Without any, nothing. */
export function Unfinished({ settled, sign }: { settled: readonly Results[]; sign: ReactNode }): ReactNode {
  const { t, exactMoney } = useWords();
  const { id, chain, stage, currency } = useCycle();
  const hasLeft = stage === 'CLOSED' && chain.currentCycle.id === id;
  const late = useRead(SINCE_LEAVING, { chainId: chain.id }, { enabled: hasLeft }).data?.paymentsSinceLeaving ?? [];
  const isUnsigned = ({ stage, members }: Results): boolean =>
    stage === 'CLOSED' && members.some(({ isMe, settled }) => isMe && !settled);
  const isDisputed = (each: Results): boolean =>
    each.id !== id && !!each.settlement?.disputes.some(({ status }) => status === 'OPEN');
  const waiting = settled.filter((each) => isUnsigned(each) || isDisputed(each));
  const whyUnsigned = ({ number, members }: Results): string =>
    members.some(({ isMe, isSilent }) => isMe && isSilent)
      ? t('Cycle {number} closed without your signature. Your payments are held until you sign.', { number })
      : t('A dispute has changed a payment of cycle {number} since you signed. It is held until you sign again.', {
          number,
        });
  if (waiting.length + late.length === 0) return null;
  return (
    <Section title={t('Still open from closed cycles')} className="no-print">
      {waiting.map((each) => (
        <Group key={each.id} justify="space-between" gap="sm">
          <Text size="sm" flex="1 1 260px">
            {isUnsigned(each)
              ? whyUnsigned(each)
              : t('The settlement of cycle {number} has a line in dispute.', { number: each.number })}
          </Text>
          {each.id === id ? (
            sign
          ) : (
            <LinkButton variant="default" href={addressOf('benefits', { id: each.id })}>
              {t('Review the settlement')}
            </LinkButton>
          )}
        </Group>
      ))}
      {late.length > 0 && (
        <List size="sm">
          {late.map(({ payerName, payeeName, amount }, i) => (
            <List.Item key={i}>
              {t('{payerName} pays {amount} to {payeeName}.', {
                payerName,
                payeeName,
                amount: exactMoney(amount, currency),
              })}
            </List.Item>
          ))}
        </List>
      )}
    </Section>
  );
}
