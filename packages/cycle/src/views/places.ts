import type { Breach } from '@chainplan/planning';
import { rowsIn } from '@chainplan/tables';
import { localPart, ownerOf } from '../agreement/ids.js';
import { glossaryOf, type Snapshot } from '../agreement/snapshot.js';

/** A row of the case, as one member knows it. */
export interface Place {
  /** As in "Mill (works) → store, Flour". */
  name: string;
  /** Own units in one of the case's. */
  factor: number;
  /** The name of the member at a lane's other end, or of the other party to freight or a commitment. */
  partner?: string;
}

/** Nothing for a row that is not the member's own, its lane, its market, its freight or its commitment. */
export function placeOf(snapshot: Snapshot, code: string, at: Breach['at']): Place | undefined {
  const { item: id, resource, recipe, supplier, mode, site, from, to, customer, route, fleet, commitment } = at;
  if (route) return onRoute(snapshot, code, route, at);
  if (fleet) return at['company'] === code ? { name: fleet, factor: 1 } : undefined;
  if (commitment) return underCommitment(snapshot, code, commitment);
  const owners = site
    ? [ownerOf(site)]
    : customer
      ? ownerOf(customer).split('+')
      : [from, to].flatMap((end) => (end ? ownerOf(end) : []));
  if (!owners.includes(code)) return undefined;
  const other = from ? owners.find((owner) => owner !== code) : undefined;
  const partner = other && nameOf(snapshot, other);
  const ends = [site, from, to, customer].flatMap((end) =>
    !end
      ? []
      : ownerOf(end) === other && partner !== localPart(end)
        ? `${partner} (${localPart(end)})`
        : localPart(end),
  );
  const item = id ? glossaryOf(snapshot, code)[id] : undefined;
  return {
    name: [ends.join(' → '), item?.name, resource, recipe, supplier, mode].filter(Boolean).join(', '),
    factor: item?.factor ?? 1,
    partner,
  };
}

/** A route and its legs are the runner's alone. A shipper knows only its own load there, which names no item. */
function onRoute(
  snapshot: Snapshot,
  code: string,
  route: string,
  { leg, from, shipper }: Breach['at'],
): Place | undefined {
  const parties = [ownerOf(route), ...(shipper ? [shipper] : from ? [ownerOf(from)] : [])];
  if (!parties.includes(code)) return undefined;
  const other = parties.find((party) => party !== code);
  const partner = other && nameOf(snapshot, other);
  return { name: [localPart(route), leg, partner].filter(Boolean).join(', '), factor: 1, partner };
}

/** A commitment of several items counts in the chain's units. */
function underCommitment(snapshot: Snapshot, code: string, id: string): Place | undefined {
  const row = rowsIn(snapshot.chainCase, 'commitments').find((each) => each.id === id);
  if (!row || (row.seller !== code && row.buyer !== code)) return undefined;
  const partner = nameOf(snapshot, row.seller === code ? row.buyer : row.seller);
  const item = row.item === undefined ? undefined : glossaryOf(snapshot, code)[row.item];
  return { name: [localPart(id), partner, item?.name].filter(Boolean).join(', '), factor: item?.factor ?? 1, partner };
}

export function nameOf({ chainCase }: Snapshot, code: string): string {
  return chainCase.companies.find(({ id }) => id === code)?.name ?? code;
}

/** For a row that was picked out for this member. */
export function ownPlaceOf(snapshot: Snapshot, code: string, at: Breach['at']): Place {
  const place = placeOf(snapshot, code, at);
  if (!place) throw new RangeError("A row that was picked out for a member is not that member's.");
  return place;
}
