import { type DecisionPoint, joinsCompanies, type Lane } from '../chain/chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { type Range, rangeOn, type Scope } from '../model/scope.js';
import type { Decisions } from '../plan/decisions.js';

/** Whether a lane ships as in the baseline, where of the lanes between members only the `free` ones may change. */
export function isHeld(lane: Lane, free?: ReadonlySet<Lane>): boolean {
  return !!free && !free.has(lane) && joinsCompanies(lane);
}

/** The scope in which only those lanes may change. */
export function changingOnly(scope: Scope, baseline: Decisions, free: ReadonlySet<Lane>): Scope {
  const shipped = (lane: Lane, when: DecisionPoint): Range => {
    const { least, most } = rangeOn(scope, lane, when);
    if (!isHeld(lane, free)) return { least, most };
    const before = baseline.shipped(lane, when);
    return { least: Math.max(least, before), most: Math.min(most, before) };
  };
  return { ...scope, shipped };
}

/** The plan with the baseline's shipments, to the last digit, on the lanes that are held. Nothing if that breaks a rule. */
export function heldExactly(
  { chain, decisions }: Replay,
  baseline: Decisions,
  free: ReadonlySet<Lane>,
): Replay | undefined {
  const held = decisions.copy();
  for (const lane of chain.lanes.filter((each) => isHeld(each, free)))
    for (const { index } of chain.moments) held.shipments.set(lane, index, baseline.shipments.get(lane, index));
  const replay = replayPlan(chain, held);
  return replay.breaches.length === 0 ? replay : undefined;
}
