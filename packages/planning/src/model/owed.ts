import type { Chain, DecisionPoint, Lane, Scenario } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import { sumOf } from '../numbers.js';
import { rangeOn, type Scope, type Setting } from './scope.js';

/** A lane at the time of a departure. */
export interface Departure {
  lane: Lane;
  when: DecisionPoint;
}

/** Those that count towards a commitment in one scenario. */
export function departuresOf({ lanes, first, last }: Commitment, { moments }: Scenario): Departure[] {
  return moments.slice(first, last + 1).flatMap(({ point }) => lanes.map((lane) => ({ lane, when: point })));
}

export function isOneEndAlone({ alone, members }: Scope, { seller, buyer }: Commitment): boolean {
  return !!alone && members.has(seller) !== members.has(buyer);
}

/**
 * What has to leave under a commitment. One end alone owes no more than the other has ordered or will confirm. A seller
 * has reserved the least, so it confirms orders up to that even where a shortfall has a price, which it would be paid.
 */
export function owedUnder(commitment: Commitment, scenario: Scenario, scope: Scope): number {
  const { buyer, least, shortfallPrice } = commitment;
  if (!isOneEndAlone(scope, commitment)) return shortfallPrice === undefined ? least : 0;
  if (shortfallPrice !== undefined && scope.members.has(buyer)) return 0;
  const allowed = sumOf(departuresOf(commitment, scenario), ({ lane, when }) => rangeOn(scope, lane, when).most);
  return Math.min(least, allowed, scope.mostOwed?.(commitment, scenario) ?? Infinity);
}

/** Whether the members have to ship or take anything under a commitment. */
export function owesAny({ chain, scope }: Setting): boolean {
  return chain.commitments
    .filter(({ owners }) => owners.some((owner) => scope.members.has(owner)))
    .some((commitment) => chain.scenarios.some((scenario) => owedUnder(commitment, scenario, scope) > 0));
}

/** The most that commitments could have a lane carry for their own sake, to keep a floor or to save a shortfall's price. */
export function committedOn({ commitments }: Chain, { alone }: Scope, lane: Lane): number {
  return sumOf(commitments, ({ lanes, least, shortfallPrice }) =>
    (alone || shortfallPrice === undefined) && lanes.includes(lane) ? least : 0,
  );
}
