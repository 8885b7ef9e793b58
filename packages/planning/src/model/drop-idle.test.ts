import { expect, test } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import { Decisions } from '../plan/decisions.js';
import { widgetChain } from '../testing/cases.js';
import { dropIdle } from './drop-idle.js';

const line = { site: 'works', resource: 'line', setupTime: 1 };
const chain = buildChain(
  widgetChain({
    periods: ['p1', 'p2', 'p3', 'p4'],
    resources: [{ capacity: 10, carriesSetup: true, shifts: 3, shiftSize: 5 }],
    operations: [line, { ...line, item: 'part' }],
  }),
);
const [part, widget] = chain.operations;

/** A letter for each period: `s` is set up, `c` carried in, `b` both. A capital makes 4. */
function planOf(byOperation, shifts = '0000') {
  const plan = new Decisions(chain);
  [widget, part].forEach((operation, i) =>
    [...byOperation[i]].forEach((letter, period) => {
      plan.setups.set(operation, period, +/[sb]/i.test(letter));
      plan.carryOvers.set(operation, period, +/[cb]/i.test(letter));
      plan.regular.set(operation, period, /[A-Z]/.test(letter) ? 4 : 0);
    }),
  );
  [...shifts].forEach((count, period) => plan.shifts.set(chain.resources[0], period, +count));
  return plan;
}

test.each([
  ['a carry-over that leads to no run', ['Sccc', '....'], ['S...', '....']],
  ['nothing that leads to one', ['scC.', '..S.'], ['scC.', '..S.']],
  ['a setup of what was carried in', ['SBbC', '....'], ['SCcC', '....']],
  ['a carry-over into a period that needs a setup anyway', ['sBC.', '.S..'], ['.SC.', '.S..']],
  ['a second setup that only an idle one called for', ['SbC.', '.s..'], ['ScC.', '....']],
])('a plan loses %s', (_, before, after) => {
  const plan = planOf(before);
  dropIdle(chain, plan);
  expect(plan).toEqual(planOf(after));
  expect(replayPlan(chain, plan).breaches).toEqual([]);
});

test('a plan keeps just the free shifts that it works in', () => {
  const plan = planOf(['S...', '....'], '3200');
  plan.regular.set(widget, 0, 14);
  dropIdle(chain, plan);
  expect([0, 1].map((period) => plan.shifts.get(chain.resources[0], period))).toEqual([1, 0]);
});
