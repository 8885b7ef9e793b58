import { expect, test } from 'vitest';
import { evaluatePlan, generateChain, planAlone, solveChain } from './index.js';

const chainCase = generateChain({ seed: 5, companies: 6, products: 2, periods: 4, scenarios: 1 });
const stopped = { enough: AbortSignal.abort() };

test.each(['highs', 'glpk'])(
  'a search on %s that ends at once gives the plan of doing nothing, and says that it is cut short',
  async (solver) => {
    const found = await solveChain(chainCase, { ...stopped, solver });
    expect(found).toMatchObject({ status: 'feasible', isCutShort: true, bound: null, gap: null });
    expect(evaluatePlan(chainCase, found.plan)).toMatchObject({ breaches: [], objective: found.objective });
    expect(found.objective).toBe(evaluatePlan(chainCase, {}).objective);
    expect(await planAlone(chainCase, 'R1', [], { ...stopped, solver })).toMatchObject({
      status: 'feasible',
      isCutShort: true,
    });
  },
);

test('there is no such plan where demand must be met, or a limit asks for a shipment', async () => {
  const forbidding = { ...chainCase, markets: chainCase.markets.map((market) => ({ ...market, unmet: 'forbidden' })) };
  expect((await solveChain(forbidding, stopped)).status).toBe('unknown');
  const [{ from, to, item }] = chainCase.lanes;
  const limits = [{ decision: 'shipments', at: { from, to, item }, period: chainCase.periods[0], least: 1 }];
  expect((await solveChain(chainCase, { ...stopped, limits })).status).toBe('unknown');
});
