import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { Chart, COLOURS } from '../ui/chart';
import { DataTable, Figure, Section } from '../ui/layout';
import { type Answer, CostLines, proofOf, useFigures } from './figures';
import { type Case, nameIn } from './studies';

type Shares = { supplier: string; share: number }[];

export interface Split extends Answer {
  allocation: Shares;
  baseCost: number;
  shortfall: { units: number; probability: number }[];
  byCount: { count: number; cost: number; proven: boolean; allocation: Shares }[];
  singleSource: { supplier: string; cost: number; saving: number };
}

const BANDS = 5;

export function RiskAnswer({ study, answer }: { study: Case; answer: Split }): ReactNode {
  const words = useFigures(study.currency);
  const { t, cost, amount, quantity, percent, chance } = words;
  const { objective, allocation, shortfall, byCount, singleSource } = answer;
  const base = +answer.baseCost.toFixed(2);
  const name = (id: string): string => nameIn(study.suppliers, id);
  const short = shortfall.filter(({ units }) => units > 0);
  const chanceOf = (some: typeof short): number => some.reduce((sum, { probability }) => sum + probability, 0);
  const meanShort = quantity(short.reduce((sum, { units, probability }) => sum + units * probability, 0));
  const bands = Array.from({ length: BANDS }, (_, band) => band);
  const edge = (band: number): string => quantity((band * study.demand) / BANDS, 1);
  const bandOf = (units: number): number => Math.max(0, Math.ceil((BANDS * units) / study.demand - 1e-9) - 1);
  const [shares, counts] = [t('Shares'), t('The best plan for each number of suppliers')];
  return (
    <>
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        <Figure label={t('Expected cost')} value={cost(base + objective)} note={proofOf(answer, words)} />
        <Figure
          label={t('Saving')}
          value={cost(singleSource.saving)}
          good={singleSource.saving > 0}
          note={t('Against the best single source, {supplier}', { supplier: name(singleSource.supplier) })}
        />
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
              quantity(share * study.demand),
            ])}
          />
        </Section>
        <CostLines costs={{ ...answer.costs, base }} currency={study.currency} />
        <Chart
          title={t('Cost by number of suppliers')}
          about={t('Expected, on top of the demand at the cheapest offer.')}
          categories={byCount.map(({ count }) => quantity(count))}
          series={[{ name: t('Expected cost'), values: byCount.map((plan) => plan.cost) }]}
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
          head={[t('Suppliers'), shares, t('Expected cost')]}
          rows={byCount.map((plan) => [
            plan.proven ? quantity(plan.count) : t('{count} (not proven)', { count: plan.count }),
            plan.allocation.map(({ supplier, share }) => `${name(supplier)} ${percent(share)}`).join(' · '),
            amount(base + plan.cost),
          ])}
        />
      </Section>
    </>
  );
}
