import type { Rule } from '../breach.js';
import { type Chain, during, type Lane, type Moment, type Operation, type Purchase } from '../chain/chain.js';
import { negligible } from '../numbers.js';
import type { Grid } from '../plan/decisions.js';
import type { Replay } from './replay.js';

/** A quantity is a whole number of its subject's lots, and nothing or at least its minimum. */
export function checkSteps(
  replay: Replay,
  subject: Lane | Operation | Purchase,
  when: Moment,
  quantity: number,
  rules: { lot: Rule; minimum: Rule },
): void {
  if ('offSteps' in subject && subject.offSteps?.has(when.period)) return;
  const { lotSize, minimum } = subject;
  if (minimum > 0 && quantity > negligible(subject))
    replay.within(minimum, quantity, { rule: rules.minimum, subject, when });
  if (lotSize === 0) return;
  const offLots = Math.abs(quantity - Math.round(quantity / lotSize) * lotSize);
  replay.within(offLots, 0, { rule: rules.lot, subject, when }, quantity);
}

/** A fixed cost is decided once, so every scenario pays it if one needs it. */
export function isUsedInAnyScenario<S extends Lane | Purchase>(
  chain: Chain,
  grid: Grid<S>,
  subject: S,
  when: Moment,
): boolean {
  return chain.scenarios.some(({ moments }) => grid.get(subject, during(moments, when).index) > negligible(subject));
}
