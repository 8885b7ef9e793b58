import { Lookup, obtain, zip } from '@chainplan/lists';
import { type ChainSolution, type Evaluation, fromCents, roundTogether } from '@chainplan/planning';
import { type ChainCase, keyOf } from '@chainplan/tables';
import { money, percent, quantity, table } from './format.js';

/** A longer table is no use on a terminal, and slow to lay out. */
const MOST_ROWS = 200;

export function statusLine({ status, objective, bound, gap, risk }: ChainSolution): string {
  if (risk) {
    const proof = status === 'optimal' ? 'optimal' : 'the best plan found, not proven optimal,';
    return `Profit ${money(objective)}: ${proof} with a weight of ${percent(risk.weight)} on the worst case, which is ${money(risk.worstCase)}.`;
  }
  const distance =
    bound === null || gap === null
      ? 'how far from the best is not known'
      : `no plan earns more than ${money(bound)} (gap ${percent(gap)})`;
  if (status === 'feasible') return `Profit ${money(objective)}: the best plan found, not proven optimal; ${distance}.`;
  return `Profit ${money(objective)}: optimal${money(bound ?? objective) === money(objective) ? '' : `; ${distance}`}.`;
}

export function profitTable({ companies, objective }: Evaluation): string {
  const profits = roundTogether(companies.map(({ profit }) => profit)).map(fromCents);
  const revenues = roundTogether(
    companies.map(({ statement: { sales = [], memberSales = [] } }) =>
      [...sales, ...memberSales].reduce((a, b) => a + b, 0),
    ),
  ).map(fromCents);
  const rows = zip(companies, revenues, profits).map(([{ name }, revenue, profit]) => [
    name,
    money(revenue),
    money(revenue - profit),
    money(profit),
  ]);
  return table(['Company', 'Revenue', 'Costs', 'Profit'], [...rows, ['Chain', '', '', money(objective)]]);
}

interface Quantity {
  item: string;
  period: string;
  scenario: string | null;
  quantity: number;
}

/** What is bought, made, shipped, delivered, held and missed, with periods as columns. */
export function planTables(chainCase: ChainCase, { plan, stocks, unmet }: Evaluation): string[] {
  const items = new Lookup(chainCase.items.map(({ id, name = id, unit }) => [id, unit ? `${name} (${unit})` : name]));

  function byPeriod<Row extends Quantity>(title: string, rows: Row[], place: (row: Row) => string): string[] {
    const lines = new Map<string, string[]>();
    const hasScenarios = chainCase.scenarios.length > 1;
    const head = [title, 'Item', ...(hasScenarios ? ['Scenario'] : [])];
    for (const row of rows) {
      const names = [place(row), items.of(row.item), ...(hasScenarios ? [row.scenario ?? '–'] : [])];
      const key = keyOf(...names, row.item);
      const cells = obtain(lines, key, () => [...names, ...chainCase.periods.map(() => '–')]);
      cells[head.length + chainCase.periods.indexOf(row.period)] = quantity(row.quantity);
    }
    if (lines.size === 0) return [];
    const more = lines.size > MOST_ROWS ? `\nand ${lines.size - MOST_ROWS} more rows; --json has them all.` : '';
    return [table([...head, ...chainCase.periods], [...lines.values()].slice(0, MOST_ROWS), head.length) + more];
  }

  const made = (time: 'regular' | 'overtime'): (Quantity & { site: string; resource: string | null })[] =>
    plan.production.filter((row) => row[time] > 0).map((row) => ({ ...row, quantity: row[time] }));
  const line = ({ site, resource }: { site: string; resource: string | null }): string =>
    resource === null ? site : `${site}, ${resource}`;
  return [
    ...byPeriod('Buy', plan.purchases, ({ site }) => site),
    ...byPeriod('Make', made('regular'), line),
    ...byPeriod('Make in overtime', made('overtime'), line),
    ...byPeriod('Ship', plan.shipments, ({ from, to }) => `${from} → ${to}`),
    ...byPeriod('Deliver', plan.deliveries, ({ site, customer }) => `${site} → ${customer}`),
    ...byPeriod('Closing stock', stocks, ({ site }) => site),
    ...byPeriod('Unmet demand', unmet, ({ customer }) => customer),
  ];
}
