import { expect, test, vi } from 'vitest';
import { findBaseline } from '../baseline/baseline.js';
import { buildChain } from '../chain/build-chain.js';
import { chainProfit } from '../evaluator/evaluate.js';
import { findPlan } from '../find-plan.js';
import { wholeChain } from '../model/scope.js';
import { widgetChain } from '../testing/cases.js';
import { forRandomChains } from '../testing/random-chain.js';
import { ChainGame, gapForGroup, timeForGroup } from './chain-game.js';
import { plansAsGroup, valueGroup } from './group-worth.js';

/** Alone, the two earn 65. Together they gain as much again. */
async function widgetGame(options) {
  const chain = buildChain(widgetChain({ lanes: [{ price: [10, 5] }], outlets: [{ deliveryCost: 0.5 }] }));
  return new ChainGame((await findBaseline(chain, {})).replay, 65, options);
}

test('a company that the baseline has planned as a group of one gains nothing as such', async () => {
  let checked = 0;
  await forRandomChains(4, async (chainCase) => {
    const chain = buildChain(chainCase);
    const { replay } = await findBaseline(chain, { gap: 0 });
    for (const { index } of chain.companies.filter((company) => plansAsGroup(chain, company))) {
      const { valuation } = await valueGroup(replay, [index], { gap: 0 });
      expect(valuation.worth).toBeLessThan(0.01 + 1e-6 * Math.abs(chainProfit(replay)));
      checked++;
    }
  });
  expect(checked).toBeGreaterThan(1);
});

test.each([
  [true, [[0, 1]]],
  [false, [[0], [1], [0, 1]]],
])('so with a baseline that is proven: %s, these are solved: %j', async (isBaselineProven, solved) => {
  const help = vi.fn(async () => ({ take: (_, value) => value() }));
  expect(await (await widgetGame({ isBaselineProven, help })).worthOf([[0], [1], [0, 1]])).toEqual([0, 0, 65]);
  expect(help.mock.calls[0][1]).toEqual(solved);
});

test('a group that was cut short goes on with the time that is left over', async () => {
  const game = await widgetGame({ timeLimit: 60 });
  const solve = vi.spyOn(game, 'solve').mockImplementationOnce((group) => game.solve(group, 0));
  expect([await game.worthOf([[0, 1]]), game.unproven]).toEqual([[65], 0]);
  expect(solve.mock.settledResults[0].value).toEqual({ worth: 0, proven: false });
});

test("under a time limit, a group starts from the joint plan's setups if it gains by them", async () => {
  // Alone, the shop orders in each period, and the maker sets up twice. Together they set up once.
  const chain = buildChain(
    widgetChain({ operations: [{ setupCost: 20 }], stocks: [{ holdingCost: 3 }, { holdingCost: 0.1 }] }),
  );
  const { replay: baseline } = await findBaseline(chain, {});
  const { replay: joint } = await findPlan({ chain, scope: wholeChain(chain) }, {});
  const gain = chainProfit(joint) - chainProfit(baseline);
  // So wide a gap is met by the first plan.
  const worthFrom = async (starts) =>
    (await valueGroup(baseline, [0, 1], { gap: 9, timeLimit: 60 }, starts)).valuation.worth;
  expect(gain).toBeGreaterThan(10);
  expect([await worthFrom({}), await worthFrom({ joint: joint.decisions })]).toEqual([0, gain]);
});

test('without time, nothing is solved or offered to others', async () => {
  const help = vi.fn();
  expect(await (await widgetGame({ timeLimit: 0, help })).worthOf([[0, 1]])).toEqual([undefined]);
  expect(help).not.toHaveBeenCalled();
  expect(timeForGroup(0.1, 50)).toBe(0.1);
});

test("a group's gap hides at most a quarter of the gain, unless that asks for more than the default", () => {
  expect([0, 0.01, 0.5].map((asked) => gapForGroup(40, -100, asked))).toEqual([0, 0.01, 0.1]);
  expect(gapForGroup(1, 1e9, 0.01)).toBe(1e-4);
});
