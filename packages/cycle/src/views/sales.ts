import { groupBy, remembered } from '@chainplan/lists';
import { marketKey } from '../agreement/ids.js';
import type { Line } from './line.js';
import type { PlanLine } from './view.js';

const byMarket = remembered((lines: readonly PlanLine[]) =>
  groupBy(
    lines.filter(({ kind }) => kind === 'SALE'),
    marketKey,
  ),
);

/** A member's sales in one market. Its lines are gone through once, for all markets. */
export function salesIn(lines: readonly PlanLine[], market: Pick<Line, 'customer' | 'item'>): readonly PlanLine[] {
  return byMarket(lines).get(marketKey(market)) ?? [];
}
