import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';

const EXPECTED_GAIN = graphql(`
  query ExpectedGain($id: ID!) {
    cycle(id: $id) {
      monthlyLevel {
        plan {
          months
          expectedGain
        }
      }
    }
  }
`);

/** Of the monthly plan that a cycle follows. The brief form is one line, to stand beside an amount. */
export function ExpectedGain({ cycleId, isBrief }: { cycleId: string; isBrief?: boolean }): ReactNode {
  const { t, money, period } = useWords();
  const { currency } = useCycle();
  const plan = useRead(EXPECTED_GAIN, { id: cycleId }).data?.cycle.monthlyLevel?.plan;
  if (!plan) return null;
  const gain = plan.expectedGain && money(plan.expectedGain, currency);
  if (isBrief)
    return (
      <Text size="sm">
        {t('Chain’s estimated gain over the months')}: <b>{gain ?? t('not known')}</b>
      </Text>
    );
  const [first = '', last = ''] = [plan.months.at(0), plan.months.at(-1)].map((month = '') => period(month));
  return (
    <Text size="sm">
      {gain
        ? t(
            'From {first} to {last}, the whole chain is expected to earn about {gain} more with the monthly plan than if each member planned its weeks alone. This is an estimate by families, at mean demand. No money moves on it.',
            { first, last, gain },
          )
        : t('What the chain gains over these months is not known: its estimate was cut short, or found no plan.')}
    </Text>
  );
}
