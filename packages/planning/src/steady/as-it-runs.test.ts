import { expect, test } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import { readPlan } from '../plan/plan.js';
import { widgetChain, widgetPlan } from '../testing/cases.js';
import { allowWhatStands } from './as-it-runs.js';

test.each([
  [0.35, 0.05],
  [0.33, 0],
])("a transfer of %d that breaks its lot leaves the lane in steps of %d, by its owner's pieces", (sent, step) => {
  const chain = buildChain(
    widgetChain({ sites: [{}, { company: 'maker' }], stocks: [{ wholeUnit: 0.05 }], lanes: [{ lotSize: 1 }] }),
  );
  const flow = [sent, 1];
  const replay = replayPlan(chain, readPlan(chain, widgetPlan({ make: flow, ship: flow, sell: flow })));
  allowWhatStands(replay, replay.breaches, () => 0);
  expect(chain.lanes[0].lotSize).toBe(step);
});
