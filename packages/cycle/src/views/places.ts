import type { Breach } from '@chainplan/planning';
import { localPart, ownerOf } from '../agreement/ids.js';
import { glossaryOf, type Snapshot } from '../agreement/snapshot.js';

/** A row of the case, as one member knows it. */
export interface Place {
  /** As in "Mill (works) → store, Flour". */
  name: string;
  /** Own units in one of the case's. */
  factor: number;
  /** The name of the member at a lane's other end. */
  partner?: string;
}

/** Nothing for a row that is not the member's own, its lane or its market. */
export function placeOf(snapshot: Snapshot, code: string, at: Breach['at']): Place | undefined {
  const { chainCase } = snapshot;
  const { item: id, resource, recipe, supplier, site, from, to, customer } = at;
  const owners = site
    ? [ownerOf(site)]
    : customer
      ? ownerOf(customer).split('+')
      : [from, to].flatMap((end) => (end ? ownerOf(end) : []));
  if (!owners.includes(code)) return undefined;
  const other = from ? owners.find((owner) => owner !== code) : undefined;
  const partner = other && (chainCase.companies.find((company) => company.id === other)?.name ?? other);
  const ends = [site, from, to, customer].flatMap((end) =>
    !end
      ? []
      : ownerOf(end) === other && partner !== localPart(end)
        ? `${partner} (${localPart(end)})`
        : localPart(end),
  );
  const item = id ? glossaryOf(snapshot, code)[id] : undefined;
  return {
    name: [ends.join(' → '), item?.name, resource, recipe, supplier].filter(Boolean).join(', '),
    factor: item?.factor ?? 1,
    partner,
  };
}

/** For a row that was picked out for this member. */
export function ownPlaceOf(snapshot: Snapshot, code: string, at: Breach['at']): Place {
  const place = placeOf(snapshot, code, at);
  if (!place) throw new RangeError("A row that was picked out for a member is not that member's.");
  return place;
}
