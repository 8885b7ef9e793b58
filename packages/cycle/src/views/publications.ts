import { lookupBy } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import { chainTables, fillRow } from '@chainplan/tables';
import { chainItemId, localPart, ownedBy, ownerOf } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import { type AgreedItems, agreedItems, lanesOf, type Terms } from '../agreement/terms.js';
import { describeLine, lineKey } from './line.js';
import { type LoadRequest, namedLoads, roomAskedOf } from './load-requests.js';
import type { PlanLine, PlanView } from './view.js';

/** `LOADS` are the sizes that a shipper asks its carrier to take, and `ROOM` is the carrier's answer. */
export const PUBLICATION_KINDS = [
  'ORDERS',
  'CONFIRMATIONS',
  'FORECASTS',
  'STOCK',
  'CAPACITY',
  'LOADS',
  'ROOM',
] as const;

/** Quantities that one member shows another. It has no field for money. */
export interface PublishedLine {
  kind: (typeof PUBLICATION_KINDS)[number];
  label: string;
  unit: string | null;
  /** By period. Null is an unlimited capacity. */
  quantities: (number | null)[];
}

/**
 * What a member's approved local plan shows a partner: their lanes, in the chain's codes and units, the loads that the partner is to carry, and what the
 * definition discloses to that partner, in the member's own.
 */
export function publish(
  terms: Terms,
  snapshot: Snapshot,
  view: PlanView,
  owner: string,
  reader: string,
): PublishedLine[] {
  const disclosed = terms.tables.disclosures.find(({ member, partner }) => member === owner && partner === reader);
  const asIs = (kind: PublishedLine['kind'], line: PlanLine): PublishedLine => ({
    kind,
    label: describeLine(line),
    unit: line.unit,
    quantities: line.quantities,
  });
  const byKey = lookupBy(view.lines, ({ key }) => key);
  const items = agreedItems(terms);

  const onLanes = lanesOf(terms, reader).flatMap((lane) => {
    const { seller, from, buyer, to, item, mode, vendorManaged } = lane;
    if (seller !== owner && buyer !== owner) return [];
    const at = { from: ownedBy(seller, from), to: ownedBy(buyer, to), item: chainItemId(item), mode };
    const { name, label, unit } = namedLane(items, lane);
    const { factor } = itemKnownTo(snapshot, owner, at.item);
    const inChainUnits = (key: string): number[] => byKey.of(key).quantities.map((quantity) => tidy(quantity / factor));
    const lines: PublishedLine[] = [
      {
        kind: buyer === owner ? 'ORDERS' : 'CONFIRMATIONS',
        label,
        unit,
        quantities: inChainUnits(lineKey('INBOUND', at)),
      },
    ];
    if (vendorManaged && buyer === owner && !disclosed?.stock) {
      lines.push({
        kind: 'STOCK',
        label: `${name}: ${to}`,
        unit,
        quantities: inChainUnits(lineKey('STOCK', { site: at.to, item: at.item })),
      });
    }
    return lines;
  });
  return [
    ...onLanes,
    ...publishedLoads(snapshot, 'LOADS', roomAskedOf(reader, snapshot, view, owner)),
    ...(disclosed?.forecasts ? forecasts(snapshot, owner) : []),
    ...(disclosed?.stock ? view.lines.filter(({ kind }) => kind === 'STOCK').map((line) => asIs('STOCK', line)) : []),
    ...(disclosed?.capacity ? capacities(snapshot, view, owner) : []),
  ];
}

/** Requests or their answers, under the names that both their shipper and their carrier know them by. */
export function publishedLoads(
  snapshot: Snapshot,
  kind: 'LOADS' | 'ROOM',
  loads: readonly LoadRequest[],
): PublishedLine[] {
  const lines = namedLoads(
    snapshot,
    loads.map(({ at }) => at),
  );
  return loads.map(({ at, sizes }) => {
    const line = lines.of(lineKey('LOAD', at));
    return { kind, label: describeLine(line), unit: line.unit, quantities: sizes };
  });
}

export function namedLane(
  items: AgreedItems,
  { item, from, to, mode }: Terms['tables']['lanes'][number],
): { name: string; label: string; unit: string | null } {
  const { name = item, unit = null } = items.of(item);
  return { name, label: `${[name, mode].filter(Boolean).join(', ')}: ${from} → ${to}`, unit };
}

function forecasts(snapshot: Snapshot, owner: string): PublishedLine[] {
  const { chainCase } = snapshot;
  return chainCase.demands.map((row) => {
    const { name, unit, factor } = itemKnownTo(snapshot, owner, row.item);
    const quantities = fillRow(chainTables.demands, row, chainCase.periods.length).quantity.map((quantity) =>
      tidy(quantity * factor),
    );
    return {
      kind: 'FORECASTS',
      label: `${name}: ${localPart(row.customer)}${row.scenario ? ` (${row.scenario})` : ''}`,
      unit,
      quantities,
    };
  });
}

function capacities(snapshot: Snapshot, { loads }: PlanView, owner: string): PublishedLine[] {
  const { chainCase } = snapshot;
  const ofOperations = chainCase.operations
    .filter(({ site, capacity }) => ownerOf(site) === owner && capacity !== undefined)
    .map((row): PublishedLine => {
      const { name, unit, factor } = itemKnownTo(snapshot, owner, row.item);
      const quantities = fillRow(chainTables.operations, row, chainCase.periods.length).capacity.map((most) =>
        most === Infinity ? null : tidy(most * factor),
      );
      return {
        kind: 'CAPACITY',
        label: `${name}: ${[localPart(row.site), row.resource].filter(Boolean).join(', ')}`,
        unit,
        quantities,
      };
    });
  return [
    ...loads.map(({ site, resource, capacity }): PublishedLine => ({
      kind: 'CAPACITY',
      label: `${site}, ${resource}`,
      unit: null,
      quantities: capacity,
    })),
    ...ofOperations,
  ];
}
