import { last as lastOf, type Some, zip } from '@chainplan/lists';
import { Badge, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import type { IndicatorName } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Chart, COLOURS } from '../ui/chart';
import { DataTable, Section } from '../ui/layout';
import { closedPeriods, type Results } from './results';

/** `settled` is oldest first, and ends with the cycle whose indicators are shown. */
export function TrackRecord({ settled }: { settled: Some<Results> }): ReactNode {
  const { t, money, period } = useWords();
  const { currency } = useCycle();
  const last = lastOf(settled);
  const invented = settled.some(({ inventedActuals }) => inventedActuals) && (
    <Badge color="orange">{t('Invented actuals')}</Badge>
  );
  const series = (
    name: string,
    colour: string,
    pick: (results: Results) => string | undefined,
  ): { name: string; colour: string; values: number[] } => ({
    name,
    colour,
    values: settled.map((each) => Number(pick(each))),
  });
  return (
    <SimpleGrid cols={{ base: 1, lg: 2 }}>
      <Chart
        title={t('Did it come true?')}
        about={t(
          'The gain over planning alone in each settled cycle, in {currency}. Actual figures also move with demand.',
          { currency },
        )}
        actions={invented}
        categories={settled.map((each) => closedPeriods(each, period))}
        format={(value) => money(value, currency)}
        series={[
          series(t('Chain, planned'), COLOURS.quiet, ({ chainResults }) => chainResults.plannedGain),
          series(t('Chain, actual'), COLOURS.main, ({ chainResults }) => chainResults.actualGain),
          ...(last.settlement
            ? [
                series(t('Yours, planned'), '#96f2d7', ({ settlement }) => settlement?.share),
                series(t('Yours, actual'), COLOURS.good, ({ settlement }) => settlement?.actualGain),
              ]
            : []),
        ]}
      />
      <Indicators results={last} />
    </SimpleGrid>
  );
}

function Indicators({ results }: { results: Results }): ReactNode {
  const { t, percent, quantity, period } = useWords();
  const { ownResults, chainResults } = results;
  const names: Record<IndicatorName, string> = {
    FILL_RATE: t('Fill rate'),
    ON_TIME_IN_FULL: t('On time, in full'),
    FORECAST_ERROR: t('Forecast error'),
    FORECAST_BIAS: t('Forecast bias'),
    STOCK_TURNS: t('Stock turns a year'),
  };
  const shown = (value: number | null | undefined, isRatio: boolean): string =>
    typeof value !== 'number' ? '–' : isRatio ? quantity(value, 1) : percent(value);
  const rows = [
    [
      t('Profit'),
      ...[ownResults.plannedProfit, ownResults.actualProfit].map((profit) => quantity(Number(profit), 0)),
      '',
    ],
    ...(
      [
        [t('Unplanned stock, at cost'), ownResults.unplannedStock],
        [t('Corrections of earlier actuals'), ownResults.correctedProfit],
      ] as const
    ).flatMap(([label, value]) => (Number(value) === 0 ? [] : [[label, '', quantity(Number(value), 0), '']])),
    ...zip(ownResults.indicators, chainResults.indicators).map(([{ name, planned, actual }, ofChain]) => [
      names[name],
      ...[planned, actual, ofChain.actual].map((value) => shown(value, name === 'STOCK_TURNS')),
    ]),
    ...chainResults.bullwhip
      .filter(({ actual }) => typeof actual === 'number')
      .map(({ tier, actual }) => [t('Bullwhip ratio, tier {tier}', { tier }), '', '', shown(actual, true)]),
  ];
  const title = t('Indicators of {results}', { results: closedPeriods(results, period) });
  return (
    <Section title={title}>
      <DataTable label={title} head={['', t('Your plan'), t('Your actual'), t('Chain')]} rows={rows} />
    </Section>
  );
}
