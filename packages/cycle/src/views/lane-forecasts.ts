import { sumOf, tidy } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { chainItemId, ownedBy } from '../agreement/ids.js';
import { ItemCodes } from '../agreement/item-codes.js';
import { lanesOf, type Terms } from '../agreement/terms.js';
import { lineKey } from './lines.js';
import { namedLane, type PublishedLine } from './publications.js';
import type { PlanView } from './view.js';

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
  const factors = new Map(new ItemCodes(terms, code).traded.map(({ item, factor }) => [item, factor]));
  const [planned, moved] = [agreed, actual].map((view) => new Map(view?.lines.map((line) => [line.key, line])));
  return lanesOf(terms, code).map((lane) => {
    const { seller, from, buyer, to, item } = lane;
    const { label, unit } = namedLane(terms, lane);
    const key = lineKey('INBOUND', { from: ownedBy(seller, from), to: ownedBy(buyer, to), item: chainItemId(item) });
    const inChainUnits = (lines: typeof planned): number[] | null =>
      lines!.get(key)?.quantities.map((quantity) => tidy(quantity / factors.get(item)!)) ?? null;
    const ordered = published.get(keyOf(buyer, seller, 'ORDERS', label)) ?? null;
    const offered = published.get(keyOf(seller, buyer, 'CONFIRMATIONS', label)) ?? null;
    const dispatched = inChainUnits(moved);
    const missOf = (forecast: number[]): number =>
      sumOf(dispatched!.entries(), ([t, quantity]) => Math.abs(forecast[t]! - quantity));
    const lead = ordered && offered && dispatched ? tidy(missOf(offered) - missOf(ordered)) : 0;
    const closer = lead > 0 ? buyer : lead < 0 ? seller : null;
    return { key, seller, buyer, label, unit, ordered, offered, agreed: inChainUnits(planned), dispatched, closer };
  });
}
