import { expect, test } from 'vitest';
import { LinearModel, solve, sum } from './index.js';

/** Fifteen tables are due. A day's two saws fit 7.5 of them; a third day costs more, and a hired shop most. */
function tables() {
  const model = new LinearModel();
  const sources = [1, 1, 5, 100].map((setupCost) => {
    const [made, open, count] = [model.variable(), model.binary(), model.variable({ integer: true, fine: true })];
    model.equal(made, count, 'whole');
    model.atMost(made, open.times(15), 'setup');
    if (setupCost < 100) model.atMost(made.times(2), 15, 'saws');
    model.spend(open.times(setupCost));
    return { made, open, count };
  });
  model.equal(sum(sources.map(({ made }) => made)), 15, 'due');
  const startWith = (...quantities) =>
    new Map(
      sources.flatMap(({ open, count }, i) => [
        [open, Math.sign(quantities[i])],
        [count, quantities[i]],
      ]),
    );
  return { model, startWith };
}

test.each([
  ['has no time', { timeLimit: 0 }],
  ['is stopped at once', { signal: AbortSignal.abort() }],
])('a search in fractions that %s gives no less than its valid start', async (_, options) => {
  const { model, startWith } = tables();
  const { objective } = await solve(model, { ...options, start: startWith(7, 7, 1, 0) });
  expect(objective).toBeCloseTo(-7);
});

test('a start that breaks a row is no answer', async () => {
  const { model, startWith } = tables();
  const { status } = await solve(model, { signal: AbortSignal.abort(), start: startWith(8, 7, 0, 0) });
  expect(status).toBe('unknown');
});

test('setups that suit only fractions give way to the best whole plan', async () => {
  const { model, startWith } = tables();
  expect(await solve(model, { start: startWith(0, 0, 0, 15) })).toMatchObject({ status: 'optimal', objective: -7 });
});
