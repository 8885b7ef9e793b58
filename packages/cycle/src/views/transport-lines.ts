import { groupBy, lookupBy } from '@chainplan/lists';
import { type ChainCase, chainTables, fillRow, keyOf, rowsIn } from '@chainplan/tables';
import { tariffOf } from '../agreement/carriage.js';
import { localPart, ownerOf } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, type Line, lineKey } from './line.js';

const NOTHING_NAMED = {
  site: null,
  item: '',
  itemName: '',
  unit: null,
  resource: null,
  customer: null,
  partner: null,
  partnerName: null,
  partnerSite: null,
};

/**
 * The trips that a member runs, and the loads that it ships or carries. A load is a size, and names no item. Its value
 * is the rate of its tariff's lowest band.
 */
export function transportLinesOf(
  { chainCase, measures = [] }: Pick<Snapshot, 'chainCase' | 'measures'>,
  code: string,
): CaseLine[] {
  const { periods, companies } = chainCase;
  const routes = rowsIn(chainCase, 'routes').map((row) => fillRow(chainTables.routes, row, periods.length));
  const routesById = lookupBy(routes, ({ id }) => id);
  const nameOf = (member: string): string => companies.find(({ id }) => id === member)?.name ?? member;
  const caseLine = (
    kind: 'TRIPS' | 'LOAD',
    at: CaseLine['at'],
    words: Partial<Line>,
    values: readonly number[],
  ): CaseLine => ({
    line: { key: lineKey(kind, at), kind, ...NOTHING_NAMED, ...words },
    at,
    factor: 1,
    values,
    leadTime: 0,
  });

  const rateOf = (route: string, shipper: string): readonly number[] => {
    const { company, haulier, rate } = routesById.of(route);
    if (company === shipper && haulier === undefined) return periods.map(() => 0);
    const lowest = tariffOf(chainCase, route, shipper).find(({ from }) => from === 0);
    return lowest ? fillRow(chainTables.tariffs, lowest, periods.length).rate : rate;
  };

  const riding = groupBy(chainCase.lanes, (lane) => lane.route && lineKey('LOAD', lane));
  const loads = [...riding.values()].flatMap(([{ route, leg = null, from, to }]) => {
    if (route === undefined) return [];
    const [shipper, { company: runner }] = [ownerOf(from), routesById.of(route)];
    if (code !== shipper && code !== runner) return [];
    const partner = code === shipper ? runner : shipper;
    const words = {
      route: localPart(route),
      ...(leg !== null && { leg }),
      unit: measures.find((row) => row.route === route && row.shipper === shipper)?.measure ?? null,
      site: localPart(from),
      partnerSite: localPart(to),
      ...(partner !== code && { partner, partnerName: nameOf(partner) }),
      ...(shipper !== code && { fromName: nameOf(shipper) }),
      ...(ownerOf(to) !== code && { toName: nameOf(ownerOf(to)) }),
    };
    return caseLine('LOAD', { route, leg, from, to }, words, rateOf(route, shipper));
  });
  return [
    ...loads,
    ...routes
      .filter(({ company, haulier }) => company === code && haulier === undefined)
      .map(({ id, tripCost }) => caseLine('TRIPS', { route: id }, { route: localPart(id) }, tripCost)),
  ];
}

/** Whose routes carry any of these lanes, by their lines' keys. */
export function runnersOf(chainCase: ChainCase, keys: readonly string[]): string[] {
  const rides = ridesIn(chainCase);
  return [...new Set(keys.flatMap((key) => rides.get(key)?.at['route'] ?? []).map(ownerOf))];
}

/** What one unit takes of a vehicle: the lane's size, or else that of its stock, or else its item's. */
export function sizesIn({
  items,
  stocks = [],
}: {
  items: readonly { id: string; size?: number }[];
  stocks?: readonly { site: string; item: string; size?: number }[];
}): (lane: { from?: string; item: string; size?: number }) => number {
  const ofStocks = new Map(
    stocks.flatMap(({ site, item, size }) => (size === undefined ? [] : [[keyOf(site, item), size]])),
  );
  const ofItems = new Map(items.map(({ id, size }) => [id, size]));
  return ({ from, item, size }) =>
    size ?? ofStocks.get(keyOf(from, item)) ?? ofItems.get(item) ?? chainTables.items.fields.size.default;
}

/** For each lane on a route, by its line's key: where it rides, and what one of the case's units takes there. */
export function ridesIn(chainCase: ChainCase): Map<string, { at: CaseLine['at']; size: number }> {
  const sizeOf = sizesIn(chainCase);
  return new Map(
    chainCase.lanes.flatMap((lane) => {
      const { route, leg = null, from, to } = lane;
      return route === undefined
        ? []
        : [[lineKey('TRANSFER', lane), { at: { route, leg, from, to }, size: sizeOf(lane) }]];
    }),
  );
}
