import fs from 'node:fs';
import { evaluatePlan, monthsOf, planTwoLevels, solveChain, sumOf } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { firstMonths, roll } from '../../packages/planning/dist/levels/two-levels.js';
import { besideProject } from '../support/command.js';
import { seconds } from './measure.js';
import { seasonalChain } from './seasonal-chain.js';

const [GAP, SECONDS, WINDOW] = [0.001, 20, 3];
/** A round is asked to stop a little before a fifth of the single solve's time. */
const PART = 0.17;
const percent = (fraction) => `${(100 * fraction).toFixed(2)}%`;
const tablets = besideProject('cases/public/tablets-2-companies.json');

/** The year in one solve, against the year as two levels carry it out. */
async function compare(name, year) {
  let whole, first, rolled;
  const once = await seconds(async () => (whole = await solveChain(year, { gap: GAP, timeLimit: SECONDS })));
  const round = { gap: GAP, timeLimit: PART * once, window: WINDOW };
  const rounds = monthsOf(year.periods).length - WINDOW + 1;
  const oneRound = await seconds(async () => (first = await planTwoLevels(year, round)));
  const allRounds = await seconds(
    async () => (rolled = await planTwoLevels(year, { ...round, roll: true, timeLimit: rounds * round.timeLimit })),
  );
  const unsteered = await roll(year, WINDOW, (rest, months) =>
    solveChain(firstMonths(rest, months, WINDOW), { gap: 0.005, timeLimit: round.timeLimit }),
  );
  const hurried = await solveChain(year, round);
  const { objective, breaches } = evaluatePlan(year, rolled.plan);
  const sales = sumOf(whole.companies, ({ statement }) => sumOf(statement.sales ?? [], (amount) => amount));
  // Where setups eat the whole margin, a part of the profit says nothing.
  const [base, of] = whole.objective > 0 ? [whole.objective, 'profit'] : [sales, 'sales'];
  const behind = (profit) => (whole.objective - profit) / base;
  console.log(
    [
      `${name}: ${year.items.length} items as ${first.rounds[0].monthly.families.length}`,
      `one solve: ${once.toFixed(1)} s, ${whole.objective.toFixed(0)}, gap ${percent(whole.gap)}`,
      `time of one round ${(oneRound / once).toFixed(2)}, of all ${rounds} rounds ${(allRounds / once).toFixed(2)}`,
      `behind it, of its ${of}: two levels ${percent(behind(objective))}, unsteered weeks ${percent(behind(unsteered.objective))}`,
      `one solve in a round's time: ${hurried.plan ? percent(behind(hurried.objective)) : 'no plan'}`,
    ].join('\n  '),
  );
  expect(breaches).toEqual([]);
  expect(oneRound / once).toBeLessThanOrEqual(0.2);
  return { steered: behind(objective), unsteered: behind(unsteered.objective) };
}

test.each([
  ['overtime', { seed: 11, companies: 8, products: 5, peakWeek: 38, swing: 0.6 }],
  [
    'shifts and a lead time',
    { seed: 12, companies: 6, products: 10, peakWeek: 32, swing: 0.6, leadTime: 1, shifts: 2 },
  ],
])('a season with %s: a round takes a fifth of the time, and the year earns within 1 percent', async (name, shape) => {
  const { steered, unsteered } = await compare(name, seasonalChain(shape));
  expect(steered).toBeLessThanOrEqual(0.01);
  expect(unsteered).toBeGreaterThan(0.02);
});

test('where the items of a family have little in common, the months still pay', async () => {
  const shape = { seed: 13, companies: 8, products: 5, peakWeek: 42, swing: 0.7, leadTime: 2, isErratic: true };
  const { steered, unsteered } = await compare('erratic costs', seasonalChain(shape));
  expect(steered).toBeLessThan(unsteered);
});

test.skipIf(!tablets)('a real plant without a season, in two families, is reported', async () => {
  const plant = JSON.parse(fs.readFileSync(tablets, 'utf8'));
  const packed = new Set(plant.outlets.map(({ item }) => item));
  const items = plant.items.map((item) => ({ ...item, family: packed.has(item.id) ? 'packed' : 'bulk' }));
  await compare('tablets', checkChainCase({ ...plant, items }));
});
