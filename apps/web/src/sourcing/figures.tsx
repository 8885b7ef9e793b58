import type { ReactNode } from 'react';
import type { SheetInput } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { DataTable, Figure, Section } from '../ui/layout';
import { inCents } from './cents';

/** What every answer has. */
export interface Answer {
  status: 'optimal' | 'feasible';
  objective: number;
  bound: number | null;
  gap: number | null;
  costs: Record<string, number>;
  /** What every plan pays beside its objective. */
  baseCost?: number;
}

export function totalOf({ objective, baseCost = 0 }: Pick<Answer, 'objective' | 'baseCost'>): number {
  return inCents(inCents(objective) + inCents(baseCost));
}

/** A study may have no currency, its periods may be any labels, and its chances may be very small. */
export function useFigures(
  currency = '',
): Words & { cost: (amount: number | string) => string; chance: (fraction: number, decimals?: number) => string } {
  const words = useWords();
  return {
    ...words,
    cost: (amount) => words.exactMoney(amount, currency),
    chance: (fraction, decimals = fraction < 0.001 ? 4 : 2) =>
      `${words.quantity(100 * fraction, decimals)}${words.language === 'es' ? '\u00a0' : ''}%`,
    period: (label) => (/^2\d{3}-(0[1-9]|1[0-2]|W\d\d)$/.test(label) ? words.period(label) : label),
  };
}

export const lineNames = (t: Translate): Record<string, string> => ({
  base: t('The demand at the cheapest offer'),
  purchases: t('Purchases at list prices'),
  discounts: t('Discounts'),
  ordering: t('Order costs'),
  holding: t('Holding stock##figures'),
  backorders: t('Backorders'),
  defectPenalties: t('Penalties for defects'),
  latePenalties: t('Penalties for lateness'),
  premiums: t('Premiums over the cheapest offer'),
  work: t('Work'),
  fixed: t('Fixed costs'),
  emergency: t('Emergency units'),
  loss: t('Lost units'),
  administration: t('Administration'),
});

export function CostFigure({
  currency = '',
  ...props
}: {
  label: string;
  amount: number;
  currency?: string;
  note?: ReactNode;
  good?: boolean;
}): ReactNode {
  return <Figure {...props} currency={currency} />;
}

/** A name and an amount. */
export type CostLine = [string, number];

export function costLinesOf(costs: Answer['costs'], names: Record<string, string>): CostLine[] {
  return Object.entries(names).flatMap(([line, name]): CostLine[] => (costs[line] ? [[name, costs[line]]] : []));
}

const sumOf = (lines: CostLine[]): number => inCents(lines.reduce((sum, [, amount]) => sum + amount, 0));

export function costSheet(lines: CostLine[], t: Translate): SheetInput {
  return { name: t('What it costs'), rows: [[t('Cost'), t('Amount')], ...lines, [t('Total'), sumOf(lines)]] };
}

export function CostLines({
  lines,
  currency,
  about,
}: {
  lines: CostLine[];
  currency?: string;
  about?: string;
}): ReactNode {
  const { t, amount, cost } = useFigures(currency);
  const title = t('What it costs');
  return (
    <Section title={title} about={about}>
      <DataTable
        label={title}
        head={['', t('Amount')]}
        rows={lines.map(([name, value]) => [name, amount(value)])}
        foot={[t('Total'), cost(sumOf(lines))]}
      />
    </Section>
  );
}

export function proofOf({ status, gap }: Answer, { t, quantity }: Words): string {
  if (status === 'optimal') return t('Proven optimal');
  const distance = gap === null ? '' : quantity(100 * gap, 2);
  return gap === null
    ? t('The best found in the time. Not proven optimal.')
    : t('The best found in the time: at most {distance}% from the optimum.', { distance });
}
