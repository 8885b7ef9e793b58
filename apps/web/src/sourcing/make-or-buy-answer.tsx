import { at } from '@chainplan/lists';
import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { Chart } from '../ui/chart';
import { DataTable, Figure, Section } from '../ui/layout';
import { type Answer, CostLines, proofOf, useFigures } from './figures';
import { type Case, nameIn } from './studies';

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

export function MakeOrBuyAnswer({ study, answer }: { study: Case; answer: Outsourcing }): ReactNode {
  const words = useFigures(study.currency);
  const { t, cost, amount, quantity, percent } = words;
  const { objective, allocation, outputs, costs, base } = answer;
  const [best, obvious] = [t('Best plan'), t('Base decision')];
  const rows = study.stages.flatMap(({ id: stage }) =>
    study.sources.flatMap(({ id, name = id, stage: its }) => {
      const shares = [allocation, base.allocation].map((plan) =>
        plan.find((row) => row.stage === stage && row.source === id),
      );
      if (its !== stage || !shares.some(Boolean)) return [];
      return [[nameIn(study.stages, stage), name, ...shares.map((row) => (row ? percent(row.share) : '–'))]];
    }),
  );
  const stacked = (name: string, ...lines: CostLine[]): { name: string; stack: string; values: number[] } => ({
    name,
    stack: 'all',
    values: [costs, base.costs].map((plan) => lines.reduce((sum, line) => sum + plan[line], 0)),
  });
  const [title, delivered] = [t('Who does each stage'), quantity(at(outputs, outputs.length - 1).units, 1)];
  return (
    <>
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        <Figure label={t('Expected cost')} value={cost(objective)} note={proofOf(answer, words)} />
        <Figure
          label={obvious}
          value={cost(base.cost)}
          note={t('The cheapest sources, failures ignored. It seems to cost {plannedCost}', {
            plannedCost: amount(base.plannedCost),
          })}
        />
        <Figure
          label={t('Saving')}
          value={cost(Math.max(0, base.cost - objective))}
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
        <DataTable label={title} head={[t('Stage'), t('Source'), best, obvious]} rows={rows} textColumns={2} />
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
        <CostLines costs={costs} currency={study.currency} />
      </SimpleGrid>
    </>
  );
}
