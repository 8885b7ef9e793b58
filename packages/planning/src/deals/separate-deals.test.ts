import { checkChainCase } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { planBaseline } from '../collaborate.js';
import { evaluatePlan, replayPlan } from '../evaluator/evaluate.js';
import { keepingMore } from '../model/rules/kept-goods.js';
import { sumOf } from '../numbers.js';
import { readPlan } from '../plan/plan.js';
import { sumCents, toCents } from '../sharing/money.js';
import { example } from '../testing/cases.js';
import { forRandomChains } from '../testing/random-chain.js';
import { forRandomFreight } from '../testing/random-freight.js';
import { forRandomPlants } from '../testing/random-plant.js';
import { describeDeal } from './describe.js';
import { separateDeals } from './separate-deals.js';
import { withDeals } from './together.js';

const IS_LONG = import.meta.env.MODE === 'long';

async function dealsOf(chainCase, options = {}) {
  const baseline = await planBaseline(chainCase);
  if (!baseline.plan) return { deals: [] };
  return { baseline, ...(await separateDeals(chainCase, baseline.plan, { doubt: baseline.doubt, ...options })) };
}

const gainOf = (deals) => sumOf(deals, ({ gain }) => gain);

function expectEverySetToHold(chainCase, { baseline, deals }) {
  if (deals.length === 0) return;
  const owners = new Map(chainCase.sites.map(({ id, company }) => [id, company]));
  for (const { members, gain, companies, plan } of deals) {
    expect(sumCents(companies.map(({ compensation }) => toCents(compensation)))).toBe(0n);
    expect(sumCents(companies.map(({ share }) => toCents(share)))).toBe(toCents(gain));
    expect(companies.filter(({ share }) => share > 0).map(({ id }) => id)).toEqual(members);
    expect(companies.filter(({ id, compensation }) => !members.includes(id) && compensation !== 0)).toEqual([]);
    const isOfOutsider = ({ site, from, to }) => [site, from, to].some((at) => at && !members.includes(owners.get(at)));
    const ofOutsiders = (whole) => Object.values(whole).flat().filter(isOfOutsider);
    expect(ofOutsiders(plan)).toEqual(ofOutsiders(baseline.plan));
  }
  const chain = buildChain(chainCase);
  const replayOf = (plan) => replayPlan(chain, readPlan(chain, plan));
  for (const set of deals.reduce((sets, deal) => [...sets, ...sets.map((set) => [...set, deal])], [[]])) {
    const { plan } = withDeals(
      chainCase,
      baseline.plan,
      set.map((deal) => deal.plan),
    );
    const { breaches, companies } = evaluatePlan(chainCase, plan);
    expect(breaches).toEqual([]);
    expect(keepingMore(replayOf(plan), replayOf(baseline.plan))).toEqual([]);
    companies.forEach(({ profit }, i) => {
      const betterOff = profit + sumOf(set, (deal) => deal.companies[i].compensation) - baseline.companies[i].profit;
      const promised = sumOf(set, (deal) => deal.companies[i].share);
      expect(Math.abs(betterOff - promised)).toBeLessThanOrEqual(0.01 * (set.length + 1));
    });
  }
}

/** Each shop buys 10 t of each item from Dear, whose price is lower. Lean makes them for 2 less. */
function twoSellers({ shops = ['North', 'South'], items = ['flour'], lean = {}, weights = {}, ...header } = {}) {
  const names = ['Dear', 'Lean', ...shops];
  const forEach = (sites, row) => sites.flatMap((site) => items.map((item) => row(site, item)));
  return checkChainCase({
    kind: 'chain',
    periods: ['p1'],
    ...header,
    companies: names.map((id) => ({ id, weight: weights[id] })),
    items: items.map((id) => ({ id, unit: 't' })),
    sites: names.map((id) => ({ id, company: id })),
    stocks: forEach(names, (site, item) => ({ site, item })),
    operations: [
      ...forEach(['Dear'], (site, item) => ({ site, item, unitCost: 4 })),
      ...forEach(['Lean'], (site, item) => ({ site, item, unitCost: 2, ...lean })),
    ],
    lanes: [
      ...forEach(shops, (to, item) => ({ from: 'Dear', to, item, price: 5 })),
      ...forEach(shops, (to, item) => ({ from: 'Lean', to, item, price: 6 })),
    ],
    markets: forEach(shops, (customer, item) => ({ customer, item })),
    demands: forEach(shops, (customer, item) => ({ customer, item, quantity: 10 })),
    outlets: forEach(shops, (site, item) => ({ site, customer: site, item, price: 9 })),
  });
}

describe('separate deals', () => {
  test('each shop changes its seller in a deal that the other shop need not sign', async () => {
    const chainCase = twoSellers();
    const found = await dealsOf(chainCase);
    expect(found.isCutShort).toBeUndefined();
    expect(found.deals.map(({ members }) => members.join()).sort()).toEqual(['Dear,Lean,North', 'Dear,Lean,South']);
    const north = found.deals.find(({ members }) => members.includes('North'));
    expect(north.gain).toBe(20);
    expect(north.companies.map(({ compensation }) => compensation)).toEqual([16.67, -33.33, 16.66, 0]);
    expect(describeDeal(chainCase, north.lanes)).toEqual({
      en: 'North buys 10 t less flour from Dear and 10 t more flour from Lean.',
      es: 'North compra 10 t menos de flour a Dear y 10 t más de flour a Lean.',
    });
    expectEverySetToHold(chainCase, found);
  });

  test('two deals do not count on the same capacity', async () => {
    const chainCase = twoSellers({ lean: { capacity: 15 } });
    const found = await dealsOf(chainCase);
    expect(found.deals.map(({ gain }) => gain)).toEqual([20, 10]);
    expectEverySetToHold(chainCase, found);
  });

  test('customer orders are served whichever deals are signed', async () => {
    const customerOrders = ['North', 'South'].map((id) => ({
      id,
      customer: id,
      item: 'flour',
      quantity: 6,
      due: 'p1',
    }));
    const chainCase = twoSellers({ customerOrders });
    const found = await dealsOf(chainCase);
    expect(found.deals.map(({ gain }) => gain)).toEqual([20, 20]);
    const plans = found.deals.map(({ plan }) => plan);
    for (const set of [plans.slice(1), plans])
      expect(
        withDeals(chainCase, found.baseline.plan, set).plan.orderDeliveries.map(({ quantity }) => quantity),
      ).toEqual([6, 6]);
  });

  test('changes that pay for a setup only together stay one deal', async () => {
    const { deals } = await dealsOf(twoSellers({ lean: { setupCost: 25 } }));
    expect(deals).toMatchObject([{ members: ['Dear', 'Lean', 'North', 'South'], gain: 15 }]);
  });

  test('changes among the same members fall apart too', async () => {
    const { deals } = await dealsOf(twoSellers({ shops: ['North'], items: ['flour', 'bran'] }));
    expect(deals.map(({ lanes }) => lanes.map(({ item }) => item).join()).sort()).toEqual(['bran,bran', 'flour,flour']);
  });

  test('every deal earns more than the minimum and the doubt', async () => {
    const gains = async (...args) => (await dealsOf(...args)).deals.map(({ gain }) => gain);
    expect(await gains(twoSellers({ minimumGain: 15 }), { doubt: 10 })).toEqual([40]);
    expect(await gains(twoSellers({ minimumGain: 40 }))).toEqual([]);
    expect(await dealsOf(twoSellers(), { doubt: null })).toMatchObject({ deals: [], isCutShort: true });
  });

  test('weights share a gain, and leave no signer without any', async () => {
    const sharesBy = async (weights) => {
      const { deals } = await dealsOf(twoSellers({ shops: ['North'], weights }), { rule: 'weights' });
      return deals[0].companies.map(({ share }) => share);
    };
    expect(await sharesBy({ North: 2 })).toEqual([5, 5, 10]);
    expect(await sharesBy({ North: 0 })).toEqual([10, 9.99, 0.01]);
  });

  test('a search without time says so, and one that is cancelled rejects', async () => {
    const chainCase = twoSellers();
    const { baseline, deals } = await dealsOf(chainCase);
    const joint = withDeals(chainCase, baseline.plan, [deals[0].plan, deals[1].plan]).plan;
    const found = await separateDeals(chainCase, baseline.plan, { joint, timeLimit: 0 });
    expect(found).toMatchObject({ deals: [{ gain: 40 }], isCutShort: true });
    const signal = AbortSignal.abort(new Error('Stopped'));
    await expect(separateDeals(chainCase, baseline.plan, { joint, signal })).rejects.toThrow('Stopped');
  });

  test.each([
    ['plants', forRandomPlants],
    ...(IS_LONG ? Object.entries({ chains: forRandomChains, hauls: forRandomFreight }) : []),
  ])('any set holds, and pays what its deals promise, in random %s', { timeout: 300_000 }, async (_, forRandom) => {
    let count = 0;
    await forRandom(IS_LONG ? 15 : 1, async (chainCase) => {
      const found = await dealsOf(chainCase);
      expectEverySetToHold(chainCase, found);
      count += found.deals.length;
    });
    expect(count).toBeGreaterThan(0);
  });

  test.runIf(IS_LONG)('on cement any set holds, and no refusal costs all', { timeout: 300_000 }, async () => {
    const cement = example('cement');
    const found = await dealsOf(cement);
    expectEverySetToHold(cement, found);
    const whole = 115_275_824.64;
    expect(gainOf(found.deals)).toBeGreaterThan(0.95 * whole);
    for (const { id } of cement.companies)
      expect(gainOf(found.deals.filter(({ members }) => !members.includes(id)))).toBeGreaterThan(0.15 * whole);
  });
});

describe("a deal's sentence", () => {
  const chainCase = twoSellers({ items: ['a', 'b', 'c', 'd', 'flour'] });
  const lane = (baseline, planned, { from = 'Dear', item = 'flour', mode = null } = {}) => ({
    ...{ from, to: 'North', item, mode, seller: from, buyer: 'North' },
    ...{ baseline, planned },
  });
  const sentence = (...lanes) => describeDeal(chainCase, lanes).en;

  test.each([
    [[1205, 5, 0], '1,200 t of flour from Dear earlier'],
    [[0, 1200, 10], '10 t of flour from Dear later'],
    [[15, 1185, 10], '20 t of flour from Dear in other periods'],
    [[505, 805, 0], '100 t more flour from Dear (partly in other periods)'],
    [[5, 1205, 0], 'flour from Dear as demand turns out'],
  ])('tells %j as "%s"', (planned, words) => {
    const baseline = [5, 1205, 0];
    expect(sentence(lane(baseline, planned))).toBe(`North buys ${words}.`);
  });

  test('tells of another mode', () => {
    expect(sentence(lane([8], [0]), lane([0], [8], { mode: 'rail' }))).toBe(
      'North buys 8 t of flour from Dear by another way.',
    );
  });

  test('counts the lanes on which least money moves', () => {
    const lanes = ['Dear', 'Lean'].flatMap((from) =>
      ['a', 'b', 'c', 'd'].map((item) => lane([0], [item === 'a' ? 1 : 9], { from, item })),
    );
    expect(sentence(...lanes)).toMatch(/^North buys 9 t more b .*; 2 more lanes change\.$/);
    expect(sentence(...lanes)).not.toContain(' a from');
  });
});
