import { Button, Text } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { describePeriods } from './periods';

const SHORTAGES = graphql(`
  query Shortages($id: ID!) {
    plan(id: $id) {
      shortages {
        place
        period
        quantity
        value
        causes {
          message
          periods
        }
      }
    }
  }
`);
const FIRST_SHOWN = 5;

export function Shortages({ planId }: { planId: string }): ReactNode {
  const words = useWords();
  const { t, period, quantity, amount } = words;
  const { currency, periods } = useCycle();
  const [all, toggle] = useToggle();
  const title = t('Why demand is short');
  const head = [t('Customer and item'), t('Period'), t('Why'), t('Short'), t('Sales value')];
  return (
    <Loaded reading={useRead(SHORTAGES, { id: planId }, { fixed: true })}>
      {({ plan: { shortages } }) =>
        shortages.length > 0 && (
          <Section
            title={title}
            about={t(
              'Largest first, by what it would sell for in {currency}. A partner’s limit shows only as your lane from it.',
              { currency },
            )}
            actions={
              shortages.length > FIRST_SHOWN && (
                <Button variant="subtle" size="compact-sm" onClick={() => toggle()}>
                  {all ? t('Show fewer') : t('Show {count}', { count: shortages.length })}
                </Button>
              )
            }
          >
            <DataTable
              label={title}
              textColumns={3}
              head={head}
              rows={shortages.slice(0, all ? undefined : FIRST_SHOWN).map((shortage) => [
                shortage.place,
                period(shortage.period),
                shortage.causes.map((cause) => (
                  <Text key={cause.message} size="sm" miw={260} style={{ whiteSpace: 'normal' }}>
                    {cause.message}{' '}
                    <Text span inherit c="dimmed">
                      · {describePeriods(cause.periods, periods, words)}
                    </Text>
                  </Text>
                )),
                quantity(shortage.quantity),
                amount(shortage.value),
              ])}
            />
          </Section>
        )
      }
    </Loaded>
  );
}
