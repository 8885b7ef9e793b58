import { at, groupBy } from '@chainplan/lists';
import { type Evaluation, sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow } from '@chainplan/tables';
import { takenWhileFirm } from '../agreement/commitments.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { lineKey, type LineKind } from '../views/line.js';
import { backorderedLines, linesOf } from '../views/lines.js';
import { Quantities } from '../views/quantities.js';
import { Recipes } from '../views/recipes.js';
import { Setups } from './setups.js';
import type { Sale } from './customer-orders.js';

/** Where the firm periods leave the chain, in the case's ids and units. */
export interface Position {
  stocks: { site: string; item: string; quantity: number }[];
  /** Dispatched, ordered or started, and not yet there. `after` counts periods from the first open one. */
  inTransit: { site: string; item: string; after: number; quantity: number }[];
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

const SOURCES: readonly LineKind[] = ['INBOUND', 'TRANSFER', 'PURCHASE', 'PRODUCTION'];

/** Where a plan expects the firm periods to end. */
export function plannedPosition(snapshot: Snapshot, evaluation: Evaluation): Position {
  const { chainCase } = snapshot;
  const { companies, stocks, periods, firmPeriods = 1 } = chainCase;
  const count = Math.min(firmPeriods, periods.length);
  const [quantities, recipes] = [new Quantities(chainCase, evaluation), new Recipes(chainCase)];
  const backordered = backorderedLines(snapshot);
  const position: Position = { stocks: [], inTransit: [], backlogs: [] };
  const arrived: Position['inTransit'] = [];
  for (const { id } of companies) {
    for (const each of linesOf(snapshot, id)) {
      const { kind, key } = each.line;
      const { site, to, item, customer } = each.at as Record<'site' | 'to' | 'item' | 'customer', string>;
      const firm = quantities.expected(each, id).slice(0, count).map(tidy);
      const last = at(firm, count - 1);
      if (kind === 'SALE' && snapshot.chainCase.customerOrders?.length)
        (position.sold ??= []).push(
          ...firm.map((quantity, t) => ({ site, customer, item, period: at(periods, t), quantity })),
        );
      if (kind === 'STOCK') position.stocks.push({ site, item, quantity: last });
      if (kind === 'UNMET' && backordered.has(key)) position.backlogs.push({ customer, item, quantity: last });
      if (!SOURCES.includes(kind)) continue;
      const outputs = kind === 'PRODUCTION' ? recipes.outputs(each.at) : [{ site: to ?? site, item, perUnit: 1 }];
      firm.forEach((quantity, period) => {
        const after = period + each.leadTime - count;
        for (const { perUnit, ...stock } of outputs)
          (after < 0 ? arrived : position.inTransit).push({ ...stock, after, quantity: quantity * perUnit });
      });
    }
  }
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
