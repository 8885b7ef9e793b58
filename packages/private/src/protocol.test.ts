import { collaborate, isNoPlan, sumOf } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { fault } from '../../planning/src/testing/cases.js';
import { randomChain } from '../../planning/src/testing/random-chain.js';
import { Agent } from './agent/agent.js';
import { collaboratePrivately } from './collaborate-privately.js';
import { Coordinator } from './coordinator/coordinator.js';
import { localChannel } from './local-channel.js';
import { commonTerms, ownCaseOf } from './parts.js';

const LANE = { from: 'works', to: 'store', item: 'flour', price: 200, transportCost: 3.1701, reworkCost: 1.1702 };

/** Alone, the shop leaves out the farms, which pay less than the mill charges and more than flour costs. */
const flour = (changes = {}) =>
  checkChainCase({
    kind: 'chain',
    periods: ['Jan', 'Feb'],
    companies: [
      { id: 'mill', weight: 3 },
      { id: 'shop', weight: 1 },
    ],
    items: [{ id: 'flour' }, { id: 'secret-wheat' }],
    bom: [{ item: 'flour', component: 'secret-wheat', quantity: 1.1703 }],
    sites: [
      { id: 'works', company: 'mill', outboundCapacity: 61.1704 },
      { id: 'store', company: 'shop' },
    ],
    stocks: [
      { site: 'works', item: 'flour', holdingCost: 9.1705 },
      { site: 'store', item: 'flour', holdingCost: 8.2701 },
    ],
    purchases: [{ site: 'works', item: 'secret-wheat', unitCost: 50.1706 }],
    operations: [{ site: 'works', item: 'flour', unitCost: 40.1707 }],
    lanes: [LANE],
    demands: [
      { customer: 'secret-town', item: 'flour', quantity: 5 },
      { customer: 'secret-farms', item: 'flour', quantity: 2 },
    ],
    outlets: [
      { site: 'store', customer: 'secret-town', item: 'flour', price: 300.2702 },
      { site: 'store', customer: 'secret-farms', item: 'flour', price: 160.2703 },
    ],
    ...changes,
  });

/** `tamper` stands between the agents and the coordinator. With `forgetful`, each question meets a new agent. */
function table(chainCase, { tamper = (_, __, answer) => answer, forgetful = false } = {}) {
  const agents = new Map();
  const channel = localChannel(async (id, question) => {
    if (forgetful || !agents.has(id)) agents.set(id, new Agent(ownCaseOf(chainCase, id), id));
    return tamper(id, question, await agents.get(id).answer(question));
  });
  return new Coordinator(commonTerms(chainCase), channel);
}

const cents = (amounts) => sumOf(amounts, (amount) => Math.round(amount * 100));

describe('who knows what', () => {
  test('the coordinator gets no private row, and an agent none of its partner', () => {
    const known = (part) => JSON.stringify(part).match(/secret-\w+|\.[12]70\d/g) ?? [];
    expect(known(commonTerms(flour()))).toEqual([]);
    expect(new Set(known(ownCaseOf(flour(), 'shop')))).toEqual(
      new Set(['.1702', '.2701', '.2702', '.2703', 'secret-town', 'secret-farms']),
    );
    expect(new Set(known(ownCaseOf(flour(), 'mill')))).toEqual(
      new Set(['.1701', '.1703', '.1704', '.1705', '.1706', '.1707', 'secret-wheat']),
    );
  });

  test('agents that forget everything between questions reach the same deal', async () => {
    const deals = [];
    for (const forgetful of [false, true]) {
      const coordinator = table(flour({ lanes: [{ ...LANE, lotSize: 1 }] }), { forgetful });
      deals.push(await coordinator.improve(await coordinator.baseline()));
    }
    expect(deals[0].quantities).toEqual([7, 7, 7, 7]);
    expect(deals[1]).toEqual(deals[0]);
  });
});

describe('a real plant', () => {
  const FLOUR = { site: 'works', item: 'flour', resource: 'secret-stone', recipe: 'secret-recipe' };
  const WHEAT = { site: 'works', item: 'secret-wheat', supplier: 'secret-farmer' };
  const plant = flour({
    items: [{ id: 'flour', whole: true }, { id: 'secret-wheat' }, { id: 'secret-bran' }],
    resources: [
      { site: 'works', id: 'secret-stone', capacity: 40, carriesSetup: true },
      { site: 'works', id: 'secret-crew', capacity: 0, shifts: 3, shiftSize: 4.1701, shiftCost: 9.1702 },
    ],
    // The shop could mill too, by a recipe of its own.
    operations: [
      { ...FLOUR, unitCost: 40, setupCost: 5.1703, running: true, minimum: 2.1704 },
      { site: 'store', item: 'flour', unitCost: 900 },
    ],
    bom: [{ item: 'flour', recipe: 'secret-recipe', component: 'secret-wheat', quantity: 1 }],
    byProducts: [{ item: 'flour', recipe: 'secret-recipe', product: 'secret-bran', quantity: 0.1705 }],
    loads: [{ ...FLOUR, uses: 'secret-crew', capacityUse: 1.1706 }],
    purchases: [{ ...WHEAT, unitCost: 60, orderCost: 3.1707 }],
    purchaseTiers: [{ ...WHEAT, from: 14, unitCost: 50.1708 }],
    stocks: [{ site: 'works', item: 'secret-bran', maxAge: 0, scrapCost: 1.1709 }],
    lanes: [{ from: 'works', to: 'store', item: 'flour', price: 200 }],
    demands: [5, 2].map((quantity, i) => ({ customer: `shop-${i}`, item: 'flour', quantity })),
    outlets: [300, 160].map((price, i) => ({ site: 'store', customer: `shop-${i}`, item: 'flour', price })),
  });

  test('is known to its own agent alone', () => {
    const known = (part) => new Set(JSON.stringify(part).match(/secret-\w+|\.170\d/g));
    expect([known(commonTerms(plant)), known(ownCaseOf(plant, 'shop'))]).toEqual([new Set(), new Set()]);
    expect(known(ownCaseOf(plant, 'mill'))).toEqual(known(plant));
  });

  test('comes near the pooled plan, with its carry-overs, shifts and scrap', async () => {
    const [pooled, found] = [await collaborate(plant), await collaboratePrivately(plant)];
    expect(found.baseline.objective).toBe(pooled.baseline.objective);
    expect(found.gain / pooled.gain).toBeGreaterThan(0.95);
    for (const list of ['carryOvers', 'shifts', 'scrap']) expect(found.joint.plan[list]).not.toEqual([]);
  });
});

describe('the result', () => {
  test('is the pooled gain, shared by weights to the cent', async () => {
    const result = await collaboratePrivately(flour(), { rule: 'weights' });
    const gain = 4 * (160.2703 - 1.1703 * 50.1706 - 40.1707 - 3.1701);
    expect(result.gain).toBeCloseTo(gain, 1);
    expect(result.progress.at(-1).gain).toBeCloseTo(gain, 1);
    expect(result.companies[0].share).toBeCloseTo(0.75 * gain, 1);
    expect(cents(result.companies.map(({ compensation }) => compensation))).toBe(0);
  });

  test('is found where the baseline trades nothing', async () => {
    const chainCase = flour({ lanes: [{ ...LANE, price: 400 }] });
    const [pooled, found] = [await collaborate(chainCase), await collaboratePrivately(chainCase)];
    expect(found.baseline.objective).toBe(0);
    expect(found.gain / pooled.gain).toBeGreaterThan(0.99);
  });

  test('is found where a fixed cost keeps the seller from trading', async () => {
    const chainCase = flour({ lanes: [{ ...LANE, fixedCost: 600 }], stocks: [], periods: ['Jan'] });
    const [pooled, found] = [await collaborate(chainCase), await collaboratePrivately(chainCase)];
    expect([found.baseline.objective, pooled.gain > 0]).toEqual([0, true]);
    expect(found.gain / pooled.gain).toBeGreaterThan(0.99);
  });

  test('is no gain where a long lead time is all there is', async () => {
    const result = await collaboratePrivately(fault('gain-from-nothing'));
    expect(result).toMatchObject({ gain: 0, gainLow: 0, baseline: { objective: 1380, rounds: 2, settled: true } });
  });

  test('has the same baseline from agents that make no promises', async () => {
    const tamper = (_, __, answer) => ({ ...answer, promises: undefined });
    const coordinator = table(fault('gain-from-nothing'), { tamper });
    const { settled, quantities } = await coordinator.baseline();
    expect([settled, quantities[12]]).toEqual([true, 100]);
  });

  test('gives no stock away', async () => {
    const { joint, gain } = await collaboratePrivately(fault('stock-given-away'));
    expect(sumOf(joint.plan.shipments, ({ quantity }) => quantity)).toBeCloseTo(20, 3);
    expect(gain).toBeLessThanOrEqual(0.1);
  });

  test('is the baseline when the gain is not above the minimum', async () => {
    const result = await collaboratePrivately(flour({ minimumGain: 1000 }));
    expect(result).toMatchObject({
      gain: 0,
      withheld: { cause: 'underMinimum' },
      joint: { plan: result.baseline.plan },
    });
    expect(result.gainLow).toBeCloseTo(232.86, 1);
  });

  test('is never under the baseline, at whichever round it is stopped', async () => {
    for (const stopAt of [1, 9]) {
      const enough = new AbortController();
      const onProgress = ({ round }) => round === stopAt && enough.abort();
      const result = await collaboratePrivately(randomChain(2), { enough: enough.signal, onProgress });
      expect(result.rounds).toBeLessThan(45);
      for (const { final, baseline } of result.companies) expect(final).toBeGreaterThanOrEqual(baseline);
    }
  });

  test('with setups and lots is valid, and is what the agents stated', async () => {
    const chainCase = randomChain(3);
    const [pooled, found] = [await collaborate(chainCase, { rule: 'equal' }), await collaboratePrivately(chainCase)];
    expect(isNoPlan(found)).toBe(false);
    expect(found.gain).toBeCloseTo(found.progress.at(-1).gain, 1);
    expect(found.joint.objective).toBeGreaterThanOrEqual(pooled.baseline.objective + 0.8 * pooled.gain - 0.01);
  });

  test('names the company that has no plan of its own', async () => {
    const result = await collaboratePrivately(
      flour({
        lanes: [{ ...LANE, capacity: 1 }],
        markets: [{ customer: 'secret-town', item: 'flour', unmet: 'forbidden' }],
      }),
    );
    expect(result).toMatchObject({ status: 'infeasible', company: 'shop' });
    expect(result.breaches[0].rule).toBe('demandInFull');
  });

  test('keeps the bounds of a counter, and is nothing if they cannot be kept', async () => {
    const coordinator = table(flour());
    const baseline = await coordinator.baseline();
    const at = { from: 'works', to: 'store', item: 'flour' };
    const bounded = (bound) =>
      coordinator.improve(baseline, { limits: [{ decision: 'shipments', at, period: 'Jan', ...bound }] });
    expect((await bounded({ most: 3 })).quantities[0]).toBeCloseTo(3, 6);
    expect(await bounded({ least: 100 })).toBeUndefined();

    const slow = table(flour({ lanes: [{ ...LANE, leadTime: 1 }] }));
    const limits = [{ decision: 'shipments', at, period: 'Feb', least: 1 }];
    expect(await slow.improve(await slow.baseline(), { limits })).toBeUndefined();
  });
});

describe('a faulty agent', () => {
  test.each([
    ['no object', () => 'hello'],
    ['too few quantities', (answer) => ({ ...answer, quantities: [1] })],
    ['a negative quantity', (answer) => ({ ...answer, quantities: [-1, 0] })],
    ['more than was ordered', (answer) => ({ ...answer, quantities: [500, 0] })],
    ['part of a lot', (answer) => ({ ...answer, quantities: [0.5, 0] })],
    ['too few promises', (answer) => ({ ...answer, promises: [1] })],
    ['a field of its own', (answer) => ({ ...answer, note: 1 })],
  ])('that sends %s is named', async (_, spoil) => {
    const tamper = (id, __, answer) => (id === 'mill' ? spoil(answer) : answer);
    const coordinator = table(flour({ lanes: [{ ...LANE, lotSize: 1 }] }), { tamper });
    await expect(coordinator.baseline()).rejects.toMatchObject({ name: 'AgentFault', member: 'mill' });
  });

  test('that will not confirm a plan keeps it from being offered', async () => {
    const isNew = ({ ask, plan, baseline }) => ask === 'value' && `${plan.quantities}` !== `${baseline.quantities}`;
    const tamper = (id, question, answer) => (id === 'shop' && isNew(question) ? { cannot: true } : answer);
    const coordinator = table(flour(), { tamper });
    const baseline = await coordinator.baseline();
    expect(await coordinator.improve(baseline)).toMatchObject({ gain: 0, quantities: baseline.quantities });
  });
});
