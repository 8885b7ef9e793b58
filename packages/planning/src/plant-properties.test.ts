import { solve } from '@chainplan/solver';
import { chainTables, rowsIn } from '@chainplan/tables';
import { afterEach, expect, test, vi } from 'vitest';
import { buildChain } from './chain/build-chain.js';
import { evaluatePlan, solveChain } from './index.js';
import { Ceilings } from './model/ceilings.js';
import { formulate } from './model/formulate.js';
import { wholeChain } from './model/scope.js';
import { dice, shuffleRows } from './testing/random-chain.js';
import { forRandomPlants, randomPlant } from './testing/random-plant.js';
import { inOtherUnits } from './testing/units.js';

const RUNS = import.meta.env.MODE === 'long' ? 6 : 1;
const EXACT = { gap: 0 };

afterEach(() => vi.restoreAllMocks());

test('every field of a real plant turns up in the random ones', () => {
  const plants = Array.from({ length: 20 }, (_, seed) => randomPlant(seed));
  const features = ['suppliers', 'batches', 'recipes', 'crews', 'shelfLife'];
  const tables = [
    'items',
    'stocks',
    'bom',
    'byProducts',
    'operations',
    'resources',
    'loads',
    'purchases',
    'purchaseTiers',
  ];
  const missing = tables.flatMap((table) =>
    Object.entries(chainTables[table].fields)
      .filter(
        ([, field]) => features.includes(field.feature ?? chainTables[table].feature) && field.enteredBy !== 'platform',
      )
      .filter(([name]) => !plants.some((plant) => rowsIn(plant, table).some((row) => row[name])))
      .map(([name]) => `${table}.${name}`),
  );
  expect(missing).toEqual([]);
});

test("the evaluator accepts the solver's plan at the solver's value, and no ceiling cuts off a better one", () =>
  forRandomPlants(10 * RUNS, async (plant) => {
    const found = await solveChain(plant, EXACT);
    const replayed = evaluatePlan(plant, found.plan);
    for (const ceiling of ['started', 'bought', 'shipped'])
      vi.spyOn(Ceilings.prototype, ceiling).mockReturnValue({ most: 8000, isGuess: false });
    const chain = buildChain(plant);
    const loose = await solve(formulate(chain, wholeChain(chain)).model, EXACT);
    vi.restoreAllMocks();
    expect(replayed.breaches).toEqual([]);
    expect(replayed.objective).toBeCloseTo(loose.objective, 3);
    expect(found.bound).toBeGreaterThanOrEqual(loose.objective - 1e-3);
  }));

test('the optimum is the same on both solvers, in any order of rows and in any units', () =>
  forRandomPlants(4 * RUNS, async (plant, seed) => {
    const between = dice(seed + 2);
    const factors = Object.fromEntries(plant.items.map(({ id }) => [id, 10 ** between(-3, 5) * between(1, 9)]));
    const money = 10 ** between(-2, 5);
    const { objective } = await solveChain(plant, EXACT);
    const other = inOtherUnits(plant, (item) => factors[item], money);
    expect((await solveChain(other, EXACT)).objective / money).toBeCloseTo(objective, 3);
    const byGlpk = await solveChain(shuffleRows(plant, seed), { ...EXACT, solver: 'glpk' });
    expect(byGlpk.objective).toBeCloseTo(objective, 3);
  }));
