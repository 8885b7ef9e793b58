import { Lookup, obtain, zip } from '@chainplan/lists';
import { type ChainSolution, type Evaluation, fromCents, type Plan, roundTogether } from '@chainplan/planning';
import { type ChainCase, keyOf } from '@chainplan/tables';
import { money, percent, quantity, table } from './format.js';

/** A longer table is no use on a terminal, and slow to lay out. */
export const MOST_ROWS = 200;

export function moreRows(rows: number): string {
  return rows > MOST_ROWS ? `\nand ${rows - MOST_ROWS} more rows; --json has them all.` : '';
}

export function statusLine(solution: ChainSolution): string {
  return profitLine(solution) + doubtOnPromises(solution) + (isIdle(solution) ? ` ${IDLE}` : '');
}

const IDLE = 'Time ran out, and this plan buys, makes and ships nothing. Give the search more time.';

function isIdle({ isCutShort, plan: { production, purchases, shipments } }: ChainSolution): boolean {
  return !!isCutShort && [production, purchases, shipments].every((rows) => rows.length === 0);
}

export function doubtOnPromises({ mayServeBetter }: ChainSolution): string {
  return mayServeBetter ? ' The search ended early, so another plan may serve the customer orders better.' : '';
}

function profitLine({ status, objective, bound, gap, risk }: ChainSolution): string {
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
    companies.map(({ statement: { sales = [], memberSales = [], freightEarned = [], shortfallEarned = [] } }) =>
      [...sales, ...memberSales, ...freightEarned, ...shortfallEarned].reduce((a, b) => a + b, 0),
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

interface Placed {
  site: string;
  item: string;
  resource?: string | null;
  recipe?: string | null;
  supplier?: string | null;
}

interface Entry {
  item?: string;
  period: string;
  /** Absent where a row holds for all scenarios. */
  scenario?: string | null;
}

function placeOf({ site, resource, recipe, supplier }: Omit<Placed, 'item'>): string {
  return [site, resource, recipe, supplier].filter(Boolean).join(', ');
}

function operationKey({ site, item, resource, recipe }: Placed): string {
  return keyOf(site, item, resource, recipe);
}

/** What is bought, made, shipped, delivered, held and missed, with periods as columns. A table without rows is left out. */
export function planTables(chainCase: ChainCase, { plan, stocks, unmet }: Evaluation): string[] {
  const items = new Lookup(chainCase.items.map(({ id, name = id, unit }) => [id, unit ? `${name} (${unit})` : name]));

  function byPeriod<Row extends Entry>(
    title: string,
    rows: Row[],
    place: (row: Row) => string,
    cell: (row: Row) => string,
  ): string[] {
    const [first] = rows;
    if (!first) return [];
    const lines = new Map<string, string[]>();
    const hasScenarios = chainCase.scenarios.length > 1 && first.scenario !== undefined;
    const head = [title, ...(first.item ? ['Item'] : []), ...(hasScenarios ? ['Scenario'] : [])];
    for (const row of rows) {
      const names = [
        place(row),
        ...(row.item ? [items.of(row.item)] : []),
        ...(hasScenarios ? [row.scenario ?? '–'] : []),
      ];
      const key = keyOf(...names, row.item);
      const cells = obtain(lines, key, () => [...names, ...chainCase.periods.map(() => '–')]);
      cells[head.length + chainCase.periods.indexOf(row.period)] = cell(row);
    }
    const more = moreRows(lines.size);
    return [table([...head, ...chainCase.periods], [...lines.values()].slice(0, MOST_ROWS), head.length) + more];
  }

  const amount = (row: { quantity: number }): string => quantity(row.quantity);
  const made = (title: string, time: 'regular' | 'overtime'): string[] =>
    byPeriod(
      title,
      plan.production.filter((row) => row[time] > 0),
      placeOf,
      (row) => quantity(row[time]),
    );
  const lotSizes = new Map(chainCase.operations.map((row) => [operationKey(row), row.lotSize]));
  const batches = plan.production.flatMap((row) => {
    const lot = lotSizes.get(operationKey(row));
    return lot
      ? { ...row, text: `${quantity(Math.round((row.regular + row.overtime) / lot))} × ${quantity(lot)}` }
      : [];
  });
  return [
    ...byPeriod('Buy', plan.purchases, placeOf, amount),
    ...made('Make', 'regular'),
    ...made('Make in overtime', 'overtime'),
    ...byPeriod('Batches', batches, placeOf, ({ text }) => text),
    ...byPeriod('Setups', keptSetups(chainCase, plan), placeOf, ({ text }) => text),
    ...byPeriod('Extra shifts', plan.shifts ?? [], placeOf, ({ count }) => quantity(count)),
    ...byPeriod('Ship', plan.shipments, ({ from, to, mode }) => `${from} → ${to}${mode ? `, ${mode}` : ''}`, amount),
    ...byPeriod('Deliver', plan.deliveries, ({ site, customer }) => `${site} → ${customer}`, amount),
    ...byPeriod('Scrap', plan.scrap ?? [], placeOf, amount),
    ...byPeriod('Closing stock', stocks, placeOf, amount),
    ...byPeriod('Unmet demand', unmet, ({ customer }) => customer, amount),
  ];
}

/** Only on a resource that keeps its setup is there more to say than that an operation runs. */
function keptSetups(
  { resources }: ChainCase,
  { setups, carryOvers = [] }: Plan,
): (Placed & Entry & { text: string })[] {
  const keeping = new Set(resources.flatMap(({ site, id, carriesSetup }) => (carriesSetup ? keyOf(site, id) : [])));
  const cellKey = (row: Placed & Entry): string => keyOf(operationKey(row), row.period);
  const carried = new Set(carryOvers.map(cellKey));
  return [
    ...carryOvers.map((row) => ({ ...row, text: 'carried' })),
    ...setups
      .filter(({ site, resource }) => keeping.has(keyOf(site, resource)))
      .map((row) => ({ ...row, text: carried.has(cellKey(row)) ? 'carried, new' : 'new' })),
  ];
}
