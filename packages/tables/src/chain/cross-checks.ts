import { append, type Some } from '@chainplan/lists';
import { keyOf } from '../definition.js';
import type { Problem } from '../problem.js';
import { nearest, withSuggestion } from '../suggest.js';
import { msg, quote } from '../text.js';
import type { ChainCase, PartialTables } from './chain-case.js';
import { ordersOfPartUnits } from './customer-orders.js';
import { operationsWithoutRecipe, unusedRecipes } from './recipe-checks.js';
import { stepsAboveCapacity } from './step-checks.js';

const PROBABILITY_TOLERANCE = 0.001 + 1e-12;

/** What is wrong between rows rather than in one. */
export function crossCheck(tables: PartialTables): Problem[] {
  return [
    ...probabilities(tables),
    ...bomCycles(tables),
    ...loopedLanes('lanes', tables.lanes),
    ...marketsWithoutShares(tables),
  ];
}

export function probabilities({ scenarios }: Pick<PartialTables, 'scenarios'>): Problem[] {
  const given = scenarios.map(({ probability }) => probability);
  if (given.length === 0 || !given.every((probability) => probability !== undefined)) return [];
  const total = given.reduce((sum, probability) => sum + probability, 0);
  if (Math.abs(total - 1) <= PROBABILITY_TOLERANCE) return [];
  const shown = +total.toFixed(6);
  const cause = msg('The probabilities sum to {shown}, not 1.', { shown });
  return [{ table: 'scenarios', row: scenarios.length, field: 'probability', cause }];
}

export function bomCycles({ bom }: Pick<PartialTables, 'bom'>): Problem[] {
  const uses = new Map<string, Some<{ component: string; row: number }>>();
  bom.forEach(({ item, component }, i) => {
    if (item === undefined || component === undefined) return;
    append(uses, item, { component, row: i + 1 });
  });
  const problems: Problem[] = [];
  const done = new Set<string>();
  const path: string[] = [];
  const walk = (item: string): void => {
    if (done.has(item)) return;
    path.push(item);
    for (const { component, row } of uses.get(item) ?? []) {
      const start = path.indexOf(component);
      if (start < 0) {
        walk(component);
        continue;
      }
      const cycle = [...path.slice(start), component].map(quote).join(' → ');
      const cause = msg('The bill of material has a cycle: {cycle}.', { cycle });
      problems.push({ table: 'bom', row, field: 'component', cause });
    }
    path.pop();
    done.add(item);
  };
  for (const item of uses.keys()) walk(item);
  return problems;
}

export function loopedLanes(table: string, lanes: { from?: string; to?: string }[]): Problem[] {
  return lanes.flatMap(({ from, to }, i) => {
    if (from === undefined || from !== to) return [];
    const cause = msg('The lane leads from {from} to itself.', { from: quote(from) });
    return { table, row: i + 1, field: 'to', cause };
  });
}

function marketKey({ customer, item }: { customer?: string; item?: string }): string {
  return keyOf(customer, item);
}

export function marketsWithoutShares({ outlets }: Pick<PartialTables, 'outlets'>): Problem[] {
  const shared = new Set(outlets.filter(({ share }) => share !== 0).map(marketKey));
  const cause = msg('Every outlet of this market has a share of 0, so nobody would answer for it.');
  return outlets.flatMap((outlet, i) =>
    shared.has(marketKey(outlet)) ? [] : { table: 'outlets', row: i + 1, field: 'share', cause },
  );
}

/** Rows that are valid but can have no effect, which most often means a misspelt customer. */
export function chainWarnings({
  customerOrders = [],
  demands,
  markets,
  outlets,
  operations,
  purchases,
  scenarios,
  bom = [],
  byProducts = [],
  lanes = [],
  items = [],
}: Pick<ChainCase, 'scenarios' | 'customerOrders' | 'demands' | 'markets' | 'outlets' | 'operations' | 'purchases'> &
  Partial<Pick<ChainCase, 'bom' | 'byProducts' | 'lanes' | 'items'>>): Problem[] {
  const unmatched = (
    table: string,
    rows: { customer: string; item: string }[],
    others: typeof rows,
    cause: Problem['cause'],
  ): Problem[] => {
    const known = new Set(others.map(marketKey));
    const customers = new Set(others.map(({ customer }) => customer));
    return rows.flatMap((row, i) => {
      if (known.has(marketKey(row))) return [];
      const suggestion = customers.has(row.customer) ? undefined : nearest(row.customer, customers);
      return { table, row: i + 1, field: 'customer', cause: withSuggestion(cause, suggestion) };
    });
  };
  const noDemand = msg('This customer has no demand for this item, so nothing is sold.');
  const noOutlet = msg('No outlet serves this customer with this item, so nothing is sold.');
  const notMade = msg('The site does not make this item, so it can subcontract none.');
  const made = new Set(operations.map(({ site, item }) => keyOf(site, item)));
  return [
    ...scenarios.flatMap(({ probability }, i) =>
      probability > 0
        ? []
        : {
            table: 'scenarios',
            row: i + 1,
            field: 'probability',
            cause: msg('It is 0, so the plan for this scenario is feasible but arbitrary.'),
          },
    ),
    ...unmatched('markets', markets, [...demands, ...customerOrders], noDemand),
    ...unmatched('demands', demands, outlets, noOutlet),
    ...unmatched('outlets', outlets, [...demands, ...customerOrders], noDemand),
    ...ordersOfPartUnits(customerOrders, items),
    ...purchases.flatMap(({ site, item, maxShare }, i) =>
      maxShare === undefined || made.has(keyOf(site, item))
        ? []
        : { table: 'purchases', row: i + 1, field: 'maxShare', cause: notMade },
    ),
    ...unusedRecipes({ bom, byProducts, operations }),
    ...operationsWithoutRecipe({ bom, byProducts, operations }),
    ...stepsAboveCapacity('lanes', lanes),
  ];
}
