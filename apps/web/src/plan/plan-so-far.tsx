import { type ReactNode, useEffect } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { sum } from '../lines/view';
import { Section } from '../ui/layout';
import { QuantityGrid } from './quantity-grid';

const SO_FAR = graphql(`
  query PlanSoFar($id: ID!) {
    solve(id: $id) {
      planSoFar {
        periods
        statement {
          total
        }
        lines(first: 5000) {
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
  const { t, money } = useWords();
  const { currency } = useCycle();
  const { data, refetch } = useRead(SO_FAR, { id: solveId });
  useEffect(() => {
    const timer = setInterval(refetch, EVERY_MS);
    return () => clearInterval(timer);
  }, [refetch]);
  const view = data?.solve.planSoFar;
  if (!view) return null;
  const profit = money(sum(view.statement.map(({ total }) => Number(total))), currency);
  const title = t('The best plan so far');
  return (
    <Section title={title} about={t('It earns {profit}.', { profit })}>
      <QuantityGrid label={title} periods={view.periods} lines={view.lines.nodes} />
    </Section>
  );
}
