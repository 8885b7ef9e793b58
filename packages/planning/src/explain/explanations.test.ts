import { describe, expect, test } from 'vitest';
import {
  analyse,
  Explainer,
  gainInCents,
  planBaseline,
  profitsInCents,
  solveChain,
  sumCents,
  toCents,
  total,
} from '../index.js';
import { widgetChain } from '../testing/cases.js';
import { forRandomChains } from '../testing/random-chain.js';

async function explained(chainCase, limits) {
  const { plan } = await solveChain(chainCase, { gap: 0, limits });
  return new Explainer(chainCase, plan, { by: 'solveChain', limits });
}

describe('why demand is short', () => {
  const causes = async (patch) =>
    (await explained(widgetChain(patch))).shortages('shop', 9).find(({ period }) => period === 'p1')?.causes;
  const parts = { bom: [{ item: 'widget', component: 'part', quantity: 2 }] };

  test.each([
    ['regularTime', { resources: [{ capacity: 6 }] }],
    ['laneCapacity', { lanes: [{ capacity: 6 }] }],
    ['outboundCapacity', { sites: [{}, { outboundCapacity: 6 }] }],
    ['purchaseCapacity', { ...parts, purchases: [{ site: 'works', item: 'part', unitCost: 1, capacity: 12 }] }],
    ['outOfReach', { lanes: [{ leadTime: 1 }] }],
    ['outOfReach', parts],
    ['setupNeeded', { operations: [{ setupCost: 500 }] }],
    ['laneUse', { lanes: [{ fixedCost: 500 }] }],
    ['lotSize', { lanes: [{ lotSize: 9 }], stocks: [{ holdingCost: 9 }, { holdingCost: 9 }] }],
  ])('%s', async (rule, patch) => {
    expect((await causes(patch)).map((cause) => cause.rule)).toEqual([rule]);
  });

  test('what is not worth serving says what a unit costs and brings', async () => {
    expect(await causes({ operations: [{ unitCost: 12 }], markets: [{ shortageCost: 1 }] })).toMatchObject([
      { rule: 'notWorthServing', unit: { cost: 12, worth: 10 }, via: { at: { from: 'works' } } },
    ]);
  });

  test("a seller's limit is traced through the lane, and the lane's own is not the seller's", async () => {
    expect(await causes({ resources: [{ capacity: 6 }] })).toMatchObject([
      { path: ['store', 'works'], periods: ['p1'], via: { at: { from: 'works', to: 'store' }, periods: ['p1'] } },
    ]);
    expect((await causes({ lanes: [{ capacity: 6 }] }))[0].via).toBeUndefined();
  });

  test('every shortage of a best plan has a cause, and each one outside the company is reached by a lane', async () => {
    let traced = 0;
    await forRandomChains(10, async (chainCase) => {
      const own = chainCase.sites.filter(({ company }) => company === 'D').map(({ id }) => id);
      for (const { causes } of (await explained(chainCase)).shortages('D', 99)) {
        traced++;
        expect(causes.length).toBeGreaterThan(0);
        for (const { at, via } of causes) {
          const place = via?.at ?? at;
          expect([place.site, place.to, place.from].some((site) => own.includes(site))).toBe(true);
        }
      }
    });
    expect(traced).toBeGreaterThan(3);
  });
});

describe('what to expand', () => {
  test('ranks the limits by what a tenth more gains', async () => {
    const { expansions } = await analyse(
      widgetChain({
        resources: [{ capacity: [5, 100] }],
        lanes: [{ capacity: [100, 8] }],
        sites: [{ inboundCapacity: 1 }],
      }),
    );
    expect(expansions.ranked).toMatchObject([
      { rule: 'laneCapacity', periods: ['p2'], gain: 5.6, error: 0 },
      { rule: 'regularTime', periods: ['p1'], gain: 3.5, error: 0 },
    ]);
  });

  test('leaves out a limit with a price when solving again gains nothing', async () => {
    const { expansions } = await analyse(widgetChain({ resources: [{ capacity: 8 }], lanes: [{ lotSize: 4 }] }));
    expect(expansions).toMatchObject({ ranked: [], unchecked: 0 });
  });

  test('tells a company of its own limits only', async () => {
    const explainer = await explained(widgetChain({ resources: [{ capacity: 5 }] }));
    expect((await explainer.options('maker', {})).expansions.ranked).toMatchObject([{ gain: 7 }]);
    expect((await explainer.options('shop', {})).expansions).toMatchObject({ ranked: [], unchecked: 0 });
  });
});

describe('where the gain comes from', () => {
  const LINES = {
    sell: ['sales', 'delivery', 'shortage'],
    buy: ['purchases'],
    make: ['production', 'overtime', 'disposal', 'setups', 'changeovers'],
    ship: ['memberSales', 'memberPurchases', 'transport', 'laneUse', 'rework'],
    hold: ['holding', 'safetyStock'],
    handle: ['handling'],
  };

  test('names each move with its quantity and money', async () => {
    const { gain } = await analyse(widgetChain({ outlets: [{ price: 4 }] }));
    expect(gain.amount).toBe(40);
    expect(gain.moves.map(({ message, amount }) => [message.en, amount])).toEqual([
      ['town, widget: sell 20 more', 80],
      ['works, widget, line: make 20 more', -40],
    ]);
  });

  test("the parts add up to the gain, to each company's change, and to the change in its statement's lines", () =>
    forRandomChains(6, async (chainCase) => {
      const [baseline, joint] = [await planBaseline(chainCase), await solveChain(chainCase)];
      const gain = gainInCents(baseline, joint);
      const [before, after] = [baseline, joint].map(profitsInCents);
      const all = new Explainer(chainCase, joint.plan, { by: 'solveChain' }).movesFrom(baseline.plan);
      const inCents = (moves) => sumCents(moves.map(({ amount }) => toCents(amount)));
      expect(inCents(all.summingTo(gain))).toBe(gain);
      for (const [i, company] of joint.companies.entries()) {
        const change = after[i] - before[i];
        const moves = all.summingTo(change, company.id);
        expect(inCents(moves)).toBe(change);
        // Rounding would hide a missing move in the others, so each kind is also held against the statements.
        for (const [kind, lines] of Object.entries(LINES)) {
          const booked = (plan) => total(lines.flatMap((line) => plan.companies[i].statement[line] ?? []));
          const moved = total(moves.filter((move) => move.kind === kind).map(({ amount }) => amount));
          expect(moved).toBeCloseTo(booked(joint) - booked(baseline), 1);
        }
      }
    }));
});
