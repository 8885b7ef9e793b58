import { at, lookupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { chainItemId, ownedBy } from '../agreement/ids.js';
import { ItemCodes } from '../agreement/item-codes.js';
import { agreedItems, lanesOf, type Terms } from '../agreement/terms.js';
import { lineKey } from './line.js';
import { namedLane, type PublishedLine } from './publications.js';
import type { PlanLine, PlanView } from './view.js';

/** What is expected on a lane, and what came. By period, in the chain's unit; null until it is known. */
export interface LaneForecast {
  key: string;
  seller: string;
  buyer: string;
  label: string;
  unit: string | null;
  ordered: number[] | null;
  offered: number[] | null;
  agreed: number[] | null;
  /** The firm periods only. */
  dispatched: number[] | null;
  /** The member whose published figures missed by less. Null if they tie. */
  closer: string | null;
}

interface Known {
  publications: readonly { from: string; to: string; lines: PublishedLine[] }[];
  agreed?: PlanView;
  actual?: PlanView;
}

/** A member's lanes, from what it may know already: the publications from and to it, and its own views. */
export function laneForecasts(terms: Terms, code: string, { publications, agreed, actual }: Known): LaneForecast[] {
  const published = new Map(
    publications.flatMap(({ from, to, lines }) =>
      lines.map(({ kind, label, quantities }) => [keyOf(from, to, kind, label), quantities as number[]]),
    ),
  );
  const traded = lookupBy(new ItemCodes(terms, code).traded, ({ item }) => item);
  const [planned, moved] = [linesByKey(agreed), linesByKey(actual)];
  const items = agreedItems(terms);
  return lanesOf(terms, code).map((lane) => {
    const { seller, from, buyer, to, item, mode } = lane;
    const { label, unit } = namedLane(items, lane);
    const ends = { from: ownedBy(seller, from), to: ownedBy(buyer, to) };
    const key = lineKey('INBOUND', { ...ends, item: chainItemId(item), mode });
    const inChainUnits = (lines: Map<string, PlanLine>): number[] | null =>
      lines.get(key)?.quantities.map((quantity) => tidy(quantity / traded.of(item).factor)) ?? null;
    const ordered = published.get(keyOf(buyer, seller, 'ORDERS', label)) ?? null;
    const offered = published.get(keyOf(seller, buyer, 'CONFIRMATIONS', label)) ?? null;
    const dispatched = inChainUnits(moved);
    const lead = ordered && offered && dispatched ? tidy(missOf(offered, dispatched) - missOf(ordered, dispatched)) : 0;
    const closer = lead > 0 ? buyer : lead < 0 ? seller : null;
    return { key, seller, buyer, label, unit, ordered, offered, agreed: inChainUnits(planned), dispatched, closer };
  });
}

function linesByKey(view: PlanView | undefined): Map<string, PlanLine> {
  return new Map(view?.lines.map((line) => [line.key, line]));
}

/** Over the periods that have been dispatched. */
function missOf(forecast: readonly number[], dispatched: readonly number[]): number {
  return sumOf(dispatched.entries(), ([period, quantity]) => Math.abs(at(forecast, period) - quantity));
}
