import { keyOf } from '@chainplan/tables';
import type { SharedMarket } from './terms.js';

// In a joint case every id starts with its owner, so that two members' "warehouse" or "A" stay apart.

export function ownedBy(code: string, id: string): string {
  return `${code}/${id}`;
}

export function chainItemId(item: string): string {
  return ownedBy('*', item);
}

export function sharedCustomerId({ shares, customer }: SharedMarket): string {
  return ownedBy(
    shares
      .map(({ member }) => member)
      .sort()
      .join('+'),
    customer,
  );
}

export function ownerOf(id: string): string {
  return id.slice(0, id.indexOf('/'));
}

/** The id as its owner wrote it. */
export function localPart(id: string): string {
  return id.slice(id.indexOf('/') + 1);
}

/** What the rows and lines about one market have in common. */
export function marketKey({ customer, item }: { customer: string | null; item: string }): string {
  return keyOf(customer, item);
}
