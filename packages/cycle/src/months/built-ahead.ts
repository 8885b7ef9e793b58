import { groupBy, zip } from '@chainplan/lists';
import {
  type BaselinePlan,
  type Cents,
  fromCents,
  isNoPlan,
  planBaseline,
  type PlanOptions,
  profitsInCents,
  sumCents,
  sumOf,
  tidy,
} from '@chainplan/planning';
import { type ChainCase, chainTables, fillRow, keyOf } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import type { Position } from '../execution/position.js';
import { restOfHorizon } from '../execution/roll.js';

// Stock that is built for a peak beyond the horizon is carried forward at little more than its cost. Once the peak
// comes into view, the same stock raises the baseline by all that it earns there, and that gain would never be
// shared. So such stock is marked, and each cycle shares what its worth has risen or fallen by.

/** In the case's ids and units. Goods on their way have `after`, as in a position. */
export interface Goods {
  site: string;
  item: string;
  after?: number;
  quantity: number;
}

/** Where a cycle's agreed plan left the chain, and where planning alone all along would have. */
export interface Lead {
  snapshot: Snapshot;
  planned: Position;
  alone: Position;
}

export interface Revaluation {
  /** By member: what the stock adds to its baseline now, less what the last settlement counted. */
  amounts: Map<string, Cents>;
  /** The baseline without that stock. */
  alone: BaselinePlan;
}

const keyOfGoods = ({ site, item, after }: Goods): string => keyOf(site, item, String(after));

/** What one position holds beyond another. */
export function builtAhead(planned: Position, alone: Position): Goods[] {
  const goodsIn = ({ stocks, inTransit }: Position): Goods[] => [...stocks, ...inTransit];
  const signed = [...goodsIn(planned), ...goodsIn(alone).map((row) => ({ ...row, quantity: -row.quantity }))];
  return [...groupBy(signed, keyOfGoods).values()]
    .map((rows) => ({ ...rows[0], quantity: tidy(sumOf(rows, ({ quantity }) => quantity)) }))
    .filter(({ quantity }) => quantity > 0);
}

/**
 * Goods that were never made, or are gone, are left out: their owner bears that, as it does any other actual.
 * Nothing if a baseline fails, or is cut so short that it may be off by the whole amount.
 */
export async function revalue(
  lead: Lead,
  { chainCase, loadLimits }: Snapshot,
  baseline: BaselinePlan,
  options: PlanOptions = {},
): Promise<Revaluation | undefined> {
  const goods = presentIn(chainCase, builtAhead(lead.planned, lead.alone));
  if (goods.length === 0) return { amounts: new Map(), alone: baseline };
  const before = restOfHorizon(lead.snapshot, lead.planned).chainCase;
  const [alone, counted, uncounted] = await Promise.all([
    planBaseline(without(chainCase, goods), { ...options, loadLimits }),
    planBaseline(before, options),
    planBaseline(without(before, goods), options),
  ]);
  if (isNoPlan(alone) || isNoPlan(counted) || isNoPlan(uncounted)) return undefined;
  const [now, then] = [differences(baseline, alone), differences(counted, uncounted)];
  const amounts = new Map([...now].map(([code, amount]) => [code, amount - (then.get(code) ?? 0n)]));
  const doubt = sumOf([baseline, alone, counted, uncounted], (each) => (each.proven ? 0 : (each.doubt ?? Infinity)));
  return doubt > Math.abs(fromCents(sumCents([...amounts.values()]))) ? undefined : { amounts, alone };
}

function differences(one: BaselinePlan, other: BaselinePlan): Map<string, Cents> {
  const rows = zip(one.companies, profitsInCents(one), profitsInCents(other));
  return new Map(rows.map(([{ id }, more, less]) => [id, more - less]));
}

function presentIn({ stocks, periods }: ChainCase, goods: readonly Goods[]): Goods[] {
  const byStock = groupBy(goods, ({ site, item }) => keyOf(site, item));
  return stocks.flatMap((row) => {
    const { initial, receipts } = fillRow(chainTables.stocks, row, periods.length);
    return (byStock.get(keyOf(row.site, row.item)) ?? []).flatMap((each) => {
      const quantity = Math.min(each.quantity, each.after === undefined ? initial : (receipts[each.after] ?? 0));
      return quantity > 0 ? { ...each, quantity } : [];
    });
  });
}

function without(chainCase: ChainCase, goods: readonly Goods[]): ChainCase {
  const quantities = new Map(goods.map((each) => [keyOfGoods(each), each.quantity]));
  const stocks = chainCase.stocks.map((row) => {
    const filled = fillRow(chainTables.stocks, row, chainCase.periods.length);
    const less = (quantity: number, after?: number): number =>
      tidy(quantity - (quantities.get(keyOfGoods({ site: row.site, item: row.item, after, quantity })) ?? 0));
    const initial = less(filled.initial);
    // What was built ahead is the freshest.
    let older = initial;
    const expiring = filled.expiring.map((quantity) => Math.max(0, quantity + Math.min(0, (older -= quantity))));
    return { ...row, initial, receipts: filled.receipts.map(less), ...(row.expiring !== undefined && { expiring }) };
  });
  return { ...chainCase, stocks };
}
