import { at } from '@chainplan/lists';
import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SheetInput } from '../generated/graphql';
import { Chart } from '../ui/chart';
import { DataTable, Section } from '../ui/layout';
import { AnswerExport, type AnswerProps } from './answer-export';
import { inCents } from './cents';
import { type Answer, CostFigure, CostLines, costLinesOf, costSheet, lineNames, proofOf, useFigures } from './figures';
import { nameIn, unitsOf } from './studies';

type Shares = { stage: string; source: string; share: number }[];

type CostLine = 'work' | 'fixed' | 'emergency' | 'loss';

export interface Outsourcing extends Answer {
  costs: Record<CostLine, number>;
  allocation: Shares;
  outputs: { stage: string; units: number }[];
  base: {
    cost: number;
    plannedCost: number;
    error: number | null;
    allocation: Shares;
    costs: Record<CostLine, number>;
  };
}

export function MakeOrBuyAnswer({ study, answer, outdated }: AnswerProps<Outsourcing>): ReactNode {
  const words = useFigures();
  const { t, amount, quantity, percent } = words;
  const { objective, allocation, outputs, costs, base } = answer;
  const [best, obvious] = [t('Best plan'), t('Base decision')];
  const rows = study.stages.flatMap(({ id: stage }) =>
    study.sources.flatMap(({ id, stage: its }) => {
      const shares = [allocation, base.allocation].map((plan) =>
        plan.find((row) => row.stage === stage && row.source === id),
      );
      if (its !== stage || !shares.some(Boolean)) return [];
      const names = [nameIn(study.stages, stage), nameIn(study.sources, id, stage)];
      const units = study.whole ? [unitsOf(study, shares[0]?.share ?? 0)] : [];
      return { names, units, shares: shares.map((row) => row?.share ?? 0) };
    }),
  );
  const stacked = (name: string, ...lines: CostLine[]): { name: string; stack: string; values: number[] } => ({
    name,
    stack: 'all',
    values: [costs, base.costs].map((plan) => lines.reduce((sum, line) => sum + plan[line], 0)),
  });
  const [title, delivered] = [t('Who does each stage'), quantity(at(outputs, outputs.length - 1).units, 1)];
  const { currency } = study;
  const lines = costLinesOf(costs, lineNames(t));
  const saving = inCents(Math.max(0, inCents(base.cost) - objective));
  const head = [t('Stage'), t('Source'), ...(study.whole ? [t('Units')] : []), best, obvious];
  const headlines = [
    [t('Expected cost'), objective],
    [obvious, inCents(base.cost)],
    [t('Saving'), saving],
  ];
  const sheets = (): SheetInput[] => [
    { name: t('Shares'), rows: [head, ...rows.map(({ names, units, shares }) => [...names, ...units, ...shares])] },
    costSheet(lines, t),
    {
      name: t('Stages'),
      rows: [
        [t('Stage'), t('Units passed on')],
        ...outputs.map(({ stage, units }) => [nameIn(study.stages, stage), units]),
      ],
    },
  ];
  return (
    <>
      <AnswerExport study={study} answer={answer} outdated={outdated} headlines={headlines} sheets={sheets} />
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        <CostFigure label={t('Expected cost')} amount={objective} currency={currency} note={proofOf(answer, words)} />
        <CostFigure
          label={obvious}
          amount={base.cost}
          currency={currency}
          note={t('The cheapest sources, failures ignored. It seems to cost {plannedCost}', {
            plannedCost: amount(base.plannedCost),
          })}
        />
        <CostFigure
          label={t('Saving')}
          amount={saving}
          currency={currency}
          good={base.error !== 0}
          note={base.error !== null && t('Ignoring failures costs {error} more', { error: percent(base.error) })}
        />
      </SimpleGrid>
      <Section
        title={title}
        about={t('On average, {delivered} of {demand} units leave the last stage.', {
          delivered,
          demand: quantity(study.demand),
        })}
      >
        <DataTable
          label={title}
          head={head}
          rows={rows.map(({ names, units, shares }) => [
            ...names,
            ...units.map((each) => quantity(each)),
            ...shares.map((share) => (share ? percent(share) : '–')),
          ])}
          textColumns={2}
        />
      </Section>
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Chart
          title={t('Against the base decision')}
          categories={[best, obvious]}
          series={[
            stacked(t('Work and fixed costs'), 'work', 'fixed'),
            stacked(t('Emergency units'), 'emergency'),
            stacked(t('Lost units'), 'loss'),
          ]}
          format={amount}
        />
        <CostLines lines={lines} currency={currency} />
      </SimpleGrid>
    </>
  );
}
