import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SheetInput } from '../generated/graphql';
import { Chart, COLOURS } from '../ui/chart';
import { DataTable, Figure, Section } from '../ui/layout';
import { AnswerExport, type AnswerProps } from './answer-export';
import { inCents } from './cents';
import {
  type Answer,
  CostFigure,
  CostLines,
  costLinesOf,
  costSheet,
  lineNames,
  proofOf,
  totalOf,
  useFigures,
} from './figures';
import { nameIn, unitsOf } from './studies';

type Shares = { supplier: string; share: number }[];

export interface Split extends Answer {
  allocation: Shares;
  baseCost: number;
  shortfall: { units: number; probability: number }[];
  byCount: { count: number; cost: number; proven: boolean; allocation: Shares }[];
  singleSource: { supplier: string; cost: number; saving: number };
}

const BANDS = 5;

export function RiskAnswer({ study, answer, outdated }: AnswerProps<Split>): ReactNode {
  const words = useFigures(study.currency);
  const { t, cost, amount, quantity, percent, chance } = words;
  const { allocation, shortfall, byCount, singleSource } = answer;
  const base = inCents(answer.baseCost);
  const name = (id: string): string => nameIn(study.suppliers, id);
  const short = shortfall.filter(({ units }) => units > 0);
  const chanceOf = (some: typeof short): number => some.reduce((sum, { probability }) => sum + probability, 0);
  const lostUnits = short.reduce((sum, { units, probability }) => sum + units * probability, 0);
  const meanShort = quantity(lostUnits);
  const bands = Array.from({ length: BANDS }, (_, band) => band);
  const edge = (band: number): string => quantity((band * study.demand) / BANDS, 1);
  const bandOf = (units: number): number => Math.max(0, Math.ceil((BANDS * units) / study.demand - 1e-9) - 1);
  const [shares, counts] = [t('Shares'), t('The best plan for each number of suppliers')];
  const { currency } = study;
  const lines = costLinesOf(
    { ...answer.costs, base },
    {
      ...lineNames(t),
      emergency: t('Emergency units, net of the cheapest price'),
      loss: t('Lost units, net of the cheapest price'),
    },
  );
  const netOf =
    base > 0
      ? t(
          'The first line pays the cheapest price, {price}, for every unit. So an emergency unit or a lost one adds only what it costs beyond that.',
          { price: cost(answer.baseCost / study.demand) },
        )
      : t('Every figure is on top of the demand at the cheapest offer. With full prices, the study includes that too.');
  const extra = base > 0 ? t('Extra over the cheapest offer') : t('Expected cost');
  const costHead = [...(base > 0 ? [t('The demand at the cheapest offer'), extra] : []), t('Expected cost')];
  const costsOf = ({ cost: objective }: { cost: number }): number[] => [
    ...(base > 0 ? [base, inCents(objective)] : []),
    totalOf({ objective, baseCost: base }),
  ];
  const plans = byCount.map((plan) => ({
    words: [
      plan.proven ? quantity(plan.count) : t('{count} (not proven)', { count: plan.count }),
      plan.allocation.map(({ supplier, share }) => `${name(supplier)}: ${percent(share)}`).join(' · '),
    ],
    costs: costsOf(plan),
  }));
  const saving = inCents(Math.max(0, inCents(singleSource.cost) - answer.objective));
  const against = t('Against the best single source, {supplier}', { supplier: name(singleSource.supplier) });
  const headlines = [
    [t('Expected cost'), totalOf(answer)],
    [t('Saving'), saving, against],
    [t('Chance of a shortfall'), chanceOf(short)],
    [t('Lost units'), lostUnits],
    [t('Note'), netOf],
  ];
  const sheets = (): SheetInput[] => [
    {
      name: shares,
      rows: [
        [t('Code'), t('Supplier'), t('Share'), t('Units')],
        ...allocation.map(({ supplier, share }) => [supplier, name(supplier), share, unitsOf(study, share)]),
      ],
    },
    costSheet(lines, t),
    {
      name: t('Suppliers'),
      rows: [[t('Suppliers'), shares, ...costHead], ...plans.map((plan) => [...plan.words, ...plan.costs])],
    },
    {
      name: t('Lost units'),
      rows: [[t('Units'), t('Chance')], ...shortfall.map(({ units, probability }) => [units, probability])],
    },
  ];
  return (
    <>
      <AnswerExport study={study} answer={answer} outdated={outdated} headlines={headlines} sheets={sheets} />
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        <CostFigure
          label={t('Expected cost')}
          amount={totalOf(answer)}
          currency={currency}
          note={proofOf(answer, words)}
        />
        <CostFigure label={t('Saving')} amount={saving} currency={currency} good={saving > 0} note={against} />
        <Figure
          label={t('Chance of a shortfall')}
          value={chance(chanceOf(short))}
          note={t('On average, {meanShort} units are not received', { meanShort })}
        />
      </SimpleGrid>
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Section title={shares}>
          <DataTable
            label={shares}
            head={[t('Supplier'), t('Share'), t('Units')]}
            rows={allocation.map(({ supplier, share }) => [
              name(supplier),
              percent(share),
              quantity(unitsOf(study, share)),
            ])}
          />
        </Section>
        <CostLines lines={lines} currency={currency} about={netOf} />
        <Chart
          title={t('Cost by number of suppliers')}
          about={t('Expected, on top of the demand at the cheapest offer.')}
          categories={byCount.map(({ count }) => quantity(count))}
          series={[{ name: extra, values: byCount.map((plan) => plan.cost) }]}
          format={amount}
        />
        {short.length > 0 && (
          <Chart
            title={t('Distribution of the shortfall')}
            about={t('The chance, in percent, that so many units are not received.')}
            categories={bands.map((band) => `${edge(band)}–${edge(band + 1)}`)}
            series={[
              {
                name: t('Chance'),
                colour: COLOURS.bad,
                values: bands.map((band) => 100 * chanceOf(short.filter(({ units }) => bandOf(units) === band))),
              },
            ]}
            format={(value) => chance(value / 100)}
          />
        )}
      </SimpleGrid>
      <Section
        title={counts}
        about={
          byCount.some((plan) => plan.allocation.some(({ share }) => share === 0)) &&
          t('A supplier at 0% only makes up the number, and still costs its administration.')
        }
      >
        <DataTable
          label={counts}
          textColumns={2}
          head={[t('Suppliers'), shares, ...costHead]}
          rows={plans.map((plan) => [...plan.words, ...plan.costs.map(amount)])}
        />
      </Section>
    </>
  );
}
