import { List, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { Chart } from '../ui/chart';
import { Section, WholeTable } from '../ui/layout';
import { Problems } from '../ui/states';
import { comparison, gainCharts, Headlines, methodOf, reasonsForLoss } from './figures';
import type { Year } from './shadow-year';

export function Report({ year }: { year: Year }): ReactNode {
  const words = useWords();
  const { t, money, period } = words;
  const { currency, firmPeriods } = useCycle();
  const reasons = reasonsForLoss(year, words);
  const title = t('Alone and together');
  return (
    <>
      {year.outdated && <Problems color="yellow" title={t('This result is outdated')} lines={[year.outdated]} />}
      <Problems color="yellow" lines={year.warnings} />
      <Text size="sm">{methodOf(year, firmPeriods, words)}</Text>
      <SimpleGrid cols={{ base: 1, xs: 2, lg: 4 }} spacing="sm">
        <Headlines year={year} currency={currency} words={words} />
      </SimpleGrid>
      {reasons.length > 0 && (
        <Problems color="gray" title={t('Your gain is negative. There are two possible reasons.')} lines={reasons} />
      )}
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        {gainCharts(year, words).map((chart) => (
          <Chart
            key={chart.title}
            {...chart}
            about={t(
              'Together less alone, added up period by period, in {currency}. It dips while stock is built that sells later.',
              { currency },
            )}
            categories={year.periods.map(period)}
            format={(value) => money(value, currency)}
          />
        ))}
      </SimpleGrid>
      <Section title={title} about={year.runs > 1 && t('Means over the runs.')}>
        <WholeTable label={title} {...comparison(year, currency, words)} />
      </Section>
      {year.notes.length > 0 && (
        <Section title={t('What was assumed for your markets')} about={t('Only your company sees this.')}>
          <List size="sm" listStyleType="disc">
            {year.notes.map((note, i) => (
              <List.Item key={i}>{note}</List.Item>
            ))}
          </List>
        </Section>
      )}
    </>
  );
}
