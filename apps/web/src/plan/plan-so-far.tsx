import { Text } from '@mantine/core';
import { type ReactNode, useEffect } from 'react';
import { useRead } from '../api/hooks';
import { IN_GRID } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { sum } from '../lines/view';
import { Section } from '../ui/layout';
import { quantitiesOf } from './quantity-grid';

const SO_FAR = graphql(`
  query PlanSoFar($id: ID!, $first: Int!) {
    solve(id: $id) {
      planSoFar {
        periods
        statement {
          total
        }
        lines(having: QUANTITY, first: $first) {
          totalCount
          nodes {
            ...LineQuantities
          }
        }
      }
    }
  }
`);
const EVERY_MS = 2000;

/** The best plan of a local solve that still runs. */
export function PlanSoFar({ solveId }: { solveId: string }): ReactNode {
  const words = useWords();
  const { t, money, quantity } = words;
  const { currency } = useCycle();
  const { data, refetch } = useRead(SO_FAR, { id: solveId, first: IN_GRID });
  useEffect(() => {
    const timer = setInterval(refetch, EVERY_MS);
    return () => clearInterval(timer);
  }, [refetch]);
  const view = data?.solve.planSoFar;
  if (!view) return null;
  const profit = money(sum(view.statement.map(({ total }) => Number(total))), currency);
  const { nodes, totalCount } = view.lines;
  const title = t('The best plan so far');
  return (
    <Section title={title} about={t('It earns {profit}.', { profit })}>
      <Grid label={title} {...quantitiesOf(nodes, view.periods, words)} />
      {totalCount > nodes.length && (
        <Text size="sm" c="dimmed">
          {t('These are the first of {total} lines. The finished plan shows them all.', {
            total: quantity(totalCount),
          })}
        </Text>
      )}
    </Section>
  );
}
