import { SOLVERS } from '@chainplan/solver';
import { expect, test, vi } from 'vitest';
import { analyse, collaborate, solveChain } from './index.js';
import { Needs } from './model/needs.js';
import { widgetChain } from './testing/cases.js';
import { dice, forRandomChains } from './testing/random-chain.js';

// A widget costs 2 to make, and 20 are sold at 9.
const valued = (stock, patch) =>
  widgetChain({ stocks: [{ holdingCost: 0.5, ...stock }, { holdingCost: 9 }], ...patch });

test.each(SOLVERS)('on %s, stock is made up to the limit when its value pays, even past a setup', async (solver) => {
  const chainCase = valued({ closingValue: 3, closingLimit: 500 }, { operations: [{ setupCost: 1 }] });
  const { status, objective, companies, stocks } = await solveChain(chainCase, { solver });
  expect([status, objective]).toEqual(['optimal', 140 - 2 + 500 * (3 - 2 - 0.5)]);
  expect(companies[0].statement.closingValue).toEqual([0, 1500]);
  expect(stocks).toMatchObject([{ site: 'works', period: 'p2', quantity: 500 }]);
});

test('none is made when it does not, and what is left beyond the limit counts for nothing', async () => {
  expect((await solveChain(valued({ closingValue: 2, closingLimit: 500 }))).objective).toBe(140);
  const left = await solveChain(valued({ initial: 50, closingValue: 2, closingLimit: 4 }));
  expect(left.objective).toBe(180 - 0.5 * (40 + 30) + 2 * 4);
});

test('each scenario has its own last stock', async () => {
  const scenarios = ['low', 'high'].map((id) => ({ id, probability: 0.5 }));
  const demands = [{ quantity: 0 }, { customer: 'town', item: 'widget', scenario: 'high', quantity: [0, 10] }];
  const patch = { scenarios, demands, operations: [{ capacity: 0 }] };
  const { companies } = await solveChain(valued({ initial: 10, closingValue: 3, closingLimit: 10 }, patch));
  expect(companies[0].statement.closingValue).toEqual([0, 15]);
});

test('a sale for less than the value is said not to be worth it', async () => {
  const chainCase = valued({ initial: 20, closingValue: 30, closingLimit: 20 }, { operations: [{ unitCost: 50 }] });
  const { shortages } = await analyse(chainCase);
  expect(shortages.map(({ causes }) => causes[0].rule)).toEqual(['notWorthServing', 'notWorthServing']);
});

test('it is no operating cost, and no gain', async () => {
  const patch = { lanes: [{ price: [10, 5] }], outlets: [{ deliveryCost: 0.5 }] };
  const { gain, companies } = await collaborate(valued({ closingValue: 3, closingLimit: 10 }, patch), {
    rule: 'proportional',
  });
  // Alone, the maker spends 20 on what it sells, and 25 on what it keeps. The shop spends 5.
  expect([gain, ...companies.map(({ share }) => share)]).toEqual([65, 58.5, 6.5]);
});

test('on random chains, the evaluator agrees with the proof, and no bound on a setup cuts off a better plan', () =>
  forRandomChains(15, async (plain, seed) => {
    const between = dice(seed + 1);
    const stocks = plain.stocks.map((row) => ({ ...row, closingValue: between(0, 40), closingLimit: between(0, 300) }));
    const found = await solveChain({ ...plain, stocks }, { gap: 0 });
    const spies = ['toStart', 'toShip'].map((bound) => vi.spyOn(Needs.prototype, bound).mockReturnValue(20_000));
    const loose = await solveChain({ ...plain, stocks }, { gap: 0 });
    for (const spy of spies) spy.mockRestore();
    expect(found).toMatchObject({ status: 'optimal', objective: expect.closeTo(loose.objective, 2) });
  }));

test('the value needs the limit', () => {
  expect(() => valued({ closingValue: 3 })).toThrow(/stocks, row 1, field closingLimit: "Closing value" is given/);
});
