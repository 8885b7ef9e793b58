import { describe, expect, test } from 'vitest';
import { solveChain } from '../index.js';
import { example, widgetChain } from '../testing/cases.js';
import { forRandomChains } from '../testing/random-chain.js';
import { CAPACITIES } from './capacities.js';

const said = (terms, language = 'en') => terms.map(({ message }) => message[language]);
const MUST_SELL = { markets: [{ unmet: 'forbidden' }] };

test.each(['highs', 'glpk'])('%s names the rules that conflict, and the least changes', async (solver) => {
  const tight = widgetChain({ ...MUST_SELL, demands: [{ quantity: [4, 20] }], resources: [{ capacity: 10 }] });
  const { conflict, fixes } = await solveChain(tight, { solver });
  expect(said(conflict)).toEqual([
    'town, widget, p1: 4 must be delivered in full.',
    'works, line, p1: regular time is limited to 10.',
    'town, widget, p2: 20 must be delivered in full.',
    'works, line, p2: regular time is limited to 10.',
  ]);
  expect(fixes.map((fix) => fix.map(({ rule, amount }) => [rule, amount]))).toEqual([
    [['demandInFull', 4]],
    [['regularTime', 4]],
  ]);
  expect(said(fixes[1], 'es')[0]).toMatch(/^works, line, p\d: aumentar su tiempo normal en 4\.$/);
});

test('a conflict that only whole lots cause names the lot size', async () => {
  const lumpy = widgetChain({ ...MUST_SELL, lanes: [{ lotSize: 7, capacity: 13 }] });
  expect((await solveChain(lumpy)).conflict.map(({ rule, period, amount }) => [rule, period, amount])).toEqual([
    ['demandInFull', 'p1', 10],
    ['lotSize', 'p1', 7],
    ['laneCapacity', 'p1', 13],
  ]);
});

test('cement with all demand for A to be met names the capacities and the month', async () => {
  const markets = ['C1', 'C2'].map((customer) => ({ customer, item: 'A', unmet: 'forbidden' }));
  const cement = { ...example('cement'), markets };
  const { conflict, fixes } = await solveChain(cement);
  const [asked, limits] = [true, false].map((asks) =>
    conflict.filter(({ rule }) => (rule === 'demandInFull') === asks),
  );
  expect(conflict.length).toBeLessThanOrEqual(12);
  expect(asked.length).toBeGreaterThan(0);
  expect(limits.length).toBeGreaterThan(0);
  for (const line of said(limits)) expect(line).toMatch(/, 2027-0\d: \w+ (capacity|time) is limited to [\d,]+\.$/);
  expect(fixes).toHaveLength(2);
  for (const fix of fixes) expect((await solveChain(withFix(cement, fix))).status).toBe('optimal');
});

describe('to one company', () => {
  const ship = (bounds) => ({
    decision: 'shipments',
    at: { from: 'works', to: 'store', item: 'widget' },
    period: 'p1',
    ...bounds,
  });
  const hear = async (listener, patch, limit) => {
    const { conflict, fixes, breaches } = await solveChain(widgetChain(patch), { listener, limits: [limit] });
    expect(breaches.filter(({ rule }) => rule !== 'agreedLimit')).toEqual([]);
    return [...conflict, ...fixes.flat()].map(({ rule, amount }) => `${rule} ${amount}`);
  };
  const smallWorks = { resources: [{ capacity: 12 }] };

  test('its own limits come with figures', async () => {
    expect(await hear('maker', smallWorks, ship({ least: 15 }))).toEqual([
      'agreedLeast 15',
      'regularTime 12',
      'agreedLeast 3',
      'regularTime 3',
    ]);
  });

  test("a lane's terms are its own too, also when the quantity is fixed", async () => {
    expect(await hear('shop', { lanes: [{ capacity: 12 }] }, ship({ least: 15, most: 15 }))).toContain('agreedLeast 3');
    expect(await hear('shop', { lanes: [{ lotSize: 7 }] }, ship({ least: 15, most: 15 }))).toContain('agreedLeast 1');
  });

  test("a partner's limit is only the lane on which it is felt, and the fix has no amount", async () => {
    expect(await hear('shop', smallWorks, ship({ least: 15 }))).toEqual([
      'agreedLeast 15',
      'supply null',
      'agreedLeast null',
    ]);
    expect(await hear('maker', { sites: [{}, { inboundCapacity: 12 }] }, ship({ least: 15 }))).toContain('orders null');
    expect(await hear('maker', MUST_SELL, ship({ most: 5 }))).toEqual([
      'agreedMost 5',
      'partnerNeeds null',
      'agreedMost null',
    ]);
  });

  test("a fix from its own limits does not give away a partner's tighter one", async () => {
    const both = { ...smallWorks, sites: [{}, { inboundCapacity: 14 }] };
    expect(await hear('shop', both, ship({ least: 15 }))).toEqual([
      'agreedLeast 15',
      'inboundCapacity 14',
      'agreedLeast 1',
      'inboundCapacity 1',
    ]);
  });
});

/** Changes the case's own tables, as a planner would. */
function withFix(chainCase, fix) {
  const fixed = structuredClone(chainCase);
  const { periods, scenarios } = fixed;
  const fallback = (demand, { id }) =>
    fixed.demands.find((row) => row.customer === demand.customer && row.item === demand.item && row.scenario === id);
  fixed.demands = fixed.demands.flatMap((row) =>
    row.scenario || scenarios.length === 0
      ? row
      : scenarios.filter((each) => !fallback(row, each)).map(({ id }) => ({ ...row, scenario: id })),
  );
  const lowered = {
    demandInFull: { table: 'demands', field: 'quantity' },
    safetyStock: { table: 'stocks', field: 'safetyStock' },
  };
  for (const { rule, at, period, scenario, amount } of fix) {
    const { table, field } = lowered[rule] ?? CAPACITIES[rule];
    const key = { ...at, ...(table === 'demands' && { scenario }) };
    const idField = { sites: 'site', resources: 'resource' }[table];
    const row = fixed[table].find((each) =>
      Object.entries(key).every(([name, id]) => (each[name === idField ? 'id' : name] ?? null) === id),
    );
    row[field] = periods.map((label, i) => {
      const figure = Array.isArray(row[field]) ? row[field][i] : row[field];
      return label === period ? Math.max(0, figure + (rule in lowered ? -amount : amount)) : figure;
    });
  }
  return fixed;
}

test('each suggested fix makes an impossible case solvable', async () => {
  let impossible = 0;
  await forRandomChains(12, async (chainCase) => {
    for (const market of chainCase.markets) market.unmet = 'forbidden';
    for (const stock of chainCase.stocks) delete stock.safetyStockCost;
    const { status, conflict, fixes } = await solveChain(chainCase);
    if (status === 'optimal') return;
    impossible++;
    expect(conflict.length).toBeGreaterThan(0);
    expect(fixes.length).toBeGreaterThan(0);
    for (const fix of fixes) expect((await solveChain(withFix(chainCase, fix))).status).toBe('optimal');
  });
  expect(impossible).toBeGreaterThan(5);
});
