import { at, groupBy } from '@chainplan/lists';
import { type Evaluation, sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow } from '@chainplan/tables';
import { takenWhileFirm } from '../agreement/commitments.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { lineKey, type LineKind } from '../views/line.js';
import { Quantities } from '../views/quantities.js';
import { type Portion, Recipes } from '../views/recipes.js';
import { Setups } from './setups.js';
import type { Sale } from './customer-orders.js';

/** Where the firm periods leave the chain, in the case's ids and units. */
export interface Position {
  stocks: { site: string; item: string; quantity: number }[];
  /** Dispatched, ordered or started, and not yet there. `after` counts periods from the first open one. */
  inTransit: { site: string; item: string; after: number; quantity: number; isByLane?: true }[];
  backlogs: { customer: string; item: string; quantity: number }[];
  /** The operations that they leave set up. */
  running?: { site: string; item: string; resource: string | null; recipe?: string | null }[];
  /** What came into each stock with a shelf life, by firm period. The ages of its goods follow from that. */
  entered?: { site: string; item: string; quantities: number[] }[];
  /** What was sold in them, for the customer orders that it counts against. */
  sold?: Sale[];
  /** What they shipped under each commitment, by its id. */
  taken?: Record<string, number>;
}

/** Where a plan expects the firm periods to end. */
export function plannedPosition({ chainCase, outlined = [] }: Snapshot, evaluation: Evaluation): Position {
  const { sites, stocks, periods, firmPeriods = 1 } = chainCase;
  const count = Math.min(firmPeriods, periods.length);
  const [quantities, recipes] = [new Quantities(chainCase, evaluation), new Recipes(chainCase)];
  const firm = (kind: LineKind, row: object): number[] => quantities.expectedOf(kind, row).slice(0, count).map(tidy);
  const atEnd = (kind: LineKind, row: object): number => at(firm(kind, row), count - 1);
  const unknown = new Set(sites.flatMap(({ id, company }) => (outlined.includes(company) ? id : [])));
  const supplies = (kind: LineKind, row: { leadTime?: number }, outputs: Portion[]): Position['inTransit'] =>
    firm(kind, row).flatMap((quantity, period) =>
      outputs.map(({ perUnit, ...stock }) => ({
        ...stock,
        after: period + (row.leadTime ?? 0) - count,
        quantity: quantity * perUnit,
        ...(kind === 'TRANSFER' && { isByLane: true as const }),
      })),
    );
  const begun = [
    ...chainCase.purchases.flatMap((row) =>
      supplies('PURCHASE', row, [{ site: row.site, item: row.item, perUnit: 1 }]),
    ),
    ...chainCase.lanes.flatMap((row) => supplies('TRANSFER', row, [{ site: row.to, item: row.item, perUnit: 1 }])),
    ...chainCase.operations.flatMap((row) => supplies('PRODUCTION', row, recipes.outputs(row))),
  ];
  const arrived = begun.filter(({ after }) => after < 0);
  const position: Position = {
    stocks: stocks
      .filter(({ site }) => !unknown.has(site))
      .map(({ site, item }) => ({ site, item, quantity: atEnd('STOCK', { site, item }) })),
    inTransit: begun.filter(({ after }) => after >= 0),
    backlogs: chainCase.markets
      .filter(({ unmet }) => unmet === 'backorder')
      .map(({ customer, item }) => ({ customer, item, quantity: atEnd('UNMET', { customer, item }) })),
  };
  if (chainCase.customerOrders?.length)
    position.sold = chainCase.outlets.flatMap(({ site, customer, item }) =>
      firm('SALE', { site, customer, item }).map((quantity, t) => ({
        site,
        customer,
        item,
        period: at(periods, t),
        quantity,
      })),
    );
  const arrivedAt = groupBy(arrived, (row) => lineKey('STOCK', row));
  const entered = stocks
    .filter(({ maxAge }) => maxAge !== undefined)
    .map((row) => {
      const { site, item, receipts } = fillRow(chainTables.stocks, row, periods.length);
      const came = (t: number): number =>
        sumOf(arrivedAt.get(lineKey('STOCK', row)) ?? [], ({ after, quantity }) =>
          after + count === t ? quantity : 0,
        );
      return { site, item, quantities: receipts.slice(0, count).map((given, t) => tidy(Math.max(0, given) + came(t))) };
    });
  const { plan } = evaluation;
  if (chainCase.commitments?.length) position.taken = takenWhileFirm(chainCase, plan);
  return { ...position, running: new Setups(chainCase, plan).runningAfter(count, plan.setups), entered };
}
