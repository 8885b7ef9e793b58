import type { ReactNode } from 'react';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { DataTable, Section } from '../ui/layout';

/** What every answer has. */
export interface Answer {
  status: 'optimal' | 'feasible';
  objective: number;
  bound: number | null;
  gap: number | null;
  costs: Record<string, number>;
}

/** A study may have no currency, its periods may be any labels, and its chances may be very small. */
export function useFigures(
  currency?: string,
): Words & { cost: (amount: number | string) => string; chance: (fraction: number) => string } {
  const words = useWords();
  return {
    ...words,
    cost: (amount) => (currency ? words.money(amount, currency) : words.amount(amount)),
    chance: (fraction) =>
      `${words.quantity(100 * fraction, fraction < 0.001 ? 4 : 2)}${words.language === 'es' ? '\u00a0' : ''}%`,
    period: (label) => (/^2\d{3}-(0[1-9]|1[0-2]|W\d\d)$/.test(label) ? words.period(label) : label),
  };
}

const lineNames = (t: Translate): Record<string, string> => ({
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

export function CostLines({ costs, currency }: { costs: Answer['costs']; currency?: string }): ReactNode {
  const { t, amount, cost } = useFigures(currency);
  const title = t('What it costs');
  return (
    <Section title={title}>
      <DataTable
        label={title}
        head={['', t('Amount')]}
        rows={Object.entries(lineNames(t)).flatMap(([line, name]) =>
          costs[line] ? [[name, amount(costs[line])]] : [],
        )}
        foot={[t('Total'), cost(Object.values(costs).reduce((sum, line) => sum + line, 0))]}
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
