import { afterEach, expect, test, vi } from 'vitest';
import { collaborate, solveChain } from '../index.js';
import { widgetChain } from '../testing/cases.js';
import { givingUpUnder } from './proposal.js';
import * as rank from './rank.js';

const order = (id, quantity, more = {}) => ({ id, customer: 'town', item: 'widget', quantity, due: 'p1', ...more });

/** In place of a clock: each ranking is solved, and then says that it has not finished. */
function leaveRankingsUnfinished() {
  const { rankOrders } = rank;
  vi.spyOn(rank, 'rankOrders').mockImplementation(async (...given) => {
    const ranking = await rankOrders(...given);
    return 'plan' in ranking ? { ...ranking, isProven: false } : ranking;
  });
}
afterEach(() => vi.restoreAllMocks());

test('an unfinished ranking is said, and the bound is of plans that serve the orders as well', async () => {
  // The order of 6 loses 11 a piece, and the second period earns 70.
  const chainCase = widgetChain({ operations: [{ unitCost: [20, 2], setupCost: 1 }], customerOrders: [order('A', 6)] });
  const finished = await solveChain(chainCase);
  expect(finished).toMatchObject({ status: 'optimal', objective: 2 });
  expect([finished.mayServeBetter, finished.isCutShort]).toEqual([undefined, undefined]);
  leaveRankingsUnfinished();
  expect(await solveChain(chainCase)).toMatchObject({
    ...{ status: 'feasible', mayServeBetter: true, isCutShort: true },
    bound: expect.closeTo(finished.objective),
  });
});

test.each([
  ['serves the order', {}, null],
  ['would lose the gain by serving it', { operations: [{ unitCost: [50, 2] }] }, 140],
])('a joint plan that %s keeps the doubt of an unfinished ranking', async (_, patch, bound) => {
  const chainCase = widgetChain({ lanes: [{ price: 1 }], customerOrders: [order('A', 10)], ...patch });
  const { baseline } = await collaborate(chainCase);
  leaveRankingsUnfinished();
  const joint = await solveChain(chainCase, { baseline: baseline.plan });
  expect(joint).toMatchObject({ status: 'feasible', mayServeBetter: true, objective: 140, bound });
});

test('a joint search gives up only once it has a plan, and a bound under what is of use', () => {
  const heard = [];
  const { enough, onProgress } = givingUpUnder(100, { onProgress: (progress) => heard.push(progress) });
  onProgress({ objective: null, bound: 90 });
  onProgress({ objective: 50, bound: null });
  onProgress({ objective: 50, bound: 100 });
  expect(enough.aborted).toBe(false);
  onProgress({ objective: 50, bound: 99 });
  expect([enough.aborted, heard.length]).toEqual([true, 4]);
  expect(givingUpUnder(100, { enough: AbortSignal.abort() }).enough.aborted).toBe(true);
});
