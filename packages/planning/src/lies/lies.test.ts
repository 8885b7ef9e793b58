import { chainTables, checkChainCase } from '@chainplan/tables';
import { describe, expect, test, vi } from 'vitest';
import { collaborate } from '../collaborate.js';
import { example, widgetChain } from '../testing/cases.js';
import { misstate, subjectOf } from './misstate.js';
import { tryLies } from './try-lies.js';
import { groupsKnownFrom, underAllRules } from './under-all-rules.js';

const flour = { item: 'flour' };

/** The mill and the shop of docs/example.md. Honest, each ends with 1,500 and half of a gain of 360. */
function millAndShop({ capacity = undefined, ...more } = {}) {
  const chain = {
    companies: [{ id: 'mill' }, { id: 'shop' }],
    sites: ['mill', 'shop'].map((id) => ({ id, company: id })),
    stocks: ['mill', 'shop'].map((site) => ({ site, ...flour, holdingCost: 1 })),
    operations: [{ site: 'mill', ...flour, unitCost: 100, capacity }],
    lanes: [{ from: 'mill', to: 'shop', ...flour, price: 200 }],
    demands: Object.entries({ town: 5, farms: 2 }).map(([customer, quantity]) => ({ customer, ...flour, quantity })),
    outlets: Object.entries({ town: 300, farms: 160 }).map(([customer, price]) => ({
      site: 'shop',
      customer,
      ...flour,
      price,
    })),
  };
  for (const [table, rows] of Object.entries(more)) chain[table] = [...(chain[table] ?? []), ...rows];
  return checkChainCase({ kind: 'chain', periods: ['Jan', 'Feb', 'Mar'], items: [{ id: 'flour' }], ...chain });
}

async function liesOfMill(chainCase, options = {}) {
  const { companies } = await tryLies(chainCase, { member: 'mill', steps: 1, ...options });
  return (about, by, rule = 'equal') => {
    const lie = companies[0].lies.find((each) => each.about === about && each.by === by);
    return { ...lie, ...lie.payoffs?.find((payoff) => payoff.rule === rule) };
  };
}

describe('what a lie pays', () => {
  test('a mill that states 120 for 100 is refunded 120 too much, and loses 60 of its share', async () => {
    const progress = [];
    const result = await tryLies(millAndShop(), { onProgress: (step) => progress.push(step) });
    const [mill, shop] = result.companies;
    const win = { about: 'costs', by: 0.2, change: 60, fromBaseline: 0, fromShare: -60, fromCosts: 120 };
    // By operating costs, the mill has the whole gain already.
    expect(mill.wins).toMatchObject(
      ['equal', 'weights', 'shapley', 'nucleolus'].map((rule) => ({ rule, ...win, toOthers: -60, toChain: 0 })),
    );
    expect(mill.lies.map(({ by, payoffs }) => [by, payoffs[0].change])).toEqual([
      [0.2, 60],
      [-0.2, -60],
      [0.1, 30],
      [-0.1, -30],
      [0.05, 15],
      [-0.05, -15],
      [0.025, 7.5],
      [-0.025, -7.5],
    ]);
    expect(shop.wins).toEqual([]);
    expect(result).toMatchObject({ status: 'optimal', gain: 360, warnings: [] });
    expect(result.rules.map(({ wins }) => wins)).toEqual([60, 0, 60, 60, 60]);
    expect(progress.at(-1)).toEqual({ done: 15, of: 16 });
  });

  test('at a stated 180, the farms are not worth serving, and the mill has only its baseline', async () => {
    const lie = await liesOfMill(millAndShop(), { size: 0.8 });
    expect(lie('costs', 0.8)).toMatchObject({ outcome: 'noDeal', change: -180, toOthers: -180, toChain: -360 });
  });

  test('a mill that makes 6 cannot ship 7, and loses by stating 4.8', async () => {
    const lie = await liesOfMill(millAndShop({ capacity: 6 }));
    expect(lie('capacity', 0.2)).toMatchObject({ outcome: 'impossible', breach: { period: 'Jan', amount: 1 } });
    // It sells 14.4 t in place of 15, and its share of 90 is gone.
    expect(lie('capacity', -0.2)).toMatchObject({ outcome: 'noDeal', change: -150, fromBaseline: -60, fromShare: -90 });
  });

  test('a lie that leaves no plan wins nothing', async () => {
    const markets = [{ customer: 'town', ...flour, unmet: 'forbidden' }];
    expect((await liesOfMill(millAndShop({ capacity: 6, markets })))('capacity', -0.2).outcome).toBe('noPlan');
  });

  test("a calendar's hours are capacity", async () => {
    // Five Mondays in March make 5 widgets, and the shop wants 10.
    const chain = widgetChain({
      periods: ['2027-03'],
      calendars: [{ id: 'week', monday: 1 }],
      resources: [{ calendar: 'week' }],
    });
    const [{ lies }] = (await tryLies(chain, { member: 'maker', steps: 1 })).companies;
    expect(lies.slice(2)).toMatchObject([{ outcome: 'impossible' }, { outcome: 'noDeal' }]);
    expect(lies[3].payoffs[0]).toMatchObject({ change: -3, toChain: -7 });
  });

  const withRival = () =>
    millAndShop({
      capacity: 4,
      companies: [{ id: 'rival', weight: 2 }],
      sites: [{ id: 'rival', company: 'rival' }],
      operations: [{ site: 'rival', ...flour, unitCost: 50 }],
      lanes: [{ from: 'rival', to: 'shop', ...flour, price: 250 }],
    });

  test('capacity that only the baseline uses is never put to the test', async () => {
    // The rival makes all flour in the joint plan. Alone, the mill claims 2.4 t more, which earn it 100 each, and
    // cost the chain 50 more each.
    const lie = await liesOfMill(withRival());
    expect(lie('capacity', 0.2)).toMatchObject({ outcome: 'deal', change: 280, fromBaseline: 240, fromShare: 40 });
    expect(lie('capacity', 0.2, 'weights')).toMatchObject({ change: 270, toOthers: -270, toChain: 0 });
  });

  test.each(['costs', 'capacity'])(
    'solves that are shared give what collaborate gives for misstated %s',
    async (about) => {
      const stated = misstate(withRival(), 'mill', { about, by: 0.2 });
      const help = groupsKnownFrom(await underAllRules(withRival(), {}), 0);
      for (const { rule, companies } of (await underAllRules(stated, { help })).splits)
        expect(companies).toEqual((await collaborate(stated, { rule })).companies);
    },
  );

  test('a difference within the gap of the groups is no win', async () => {
    const inLots = millAndShop();
    inLots.lanes[0].lotSize = 1;
    const [mill] = (await tryLies(inLots, { member: 'mill', size: 0.001, steps: 1 })).companies;
    // Each of the two runs may miss 0.01% of 3,000 in a group.
    expect(mill.lies[0].payoffs[3]).toMatchObject({ rule: 'shapley', change: 0.3, doubt: 0.62 });
    expect(mill.wins.map(({ rule }) => rule)).toEqual(['equal', 'weights']);
  });

  test('weights that are all 0 are no rule', async () => {
    const { rules } = await tryLies(widgetChain({ companies: [{ weight: 0 }, { weight: 0 }] }), { steps: 1 });
    expect(rules.map(({ rule }) => rule)).toEqual(['equal', 'proportional', 'shapley', 'nucleolus']);
  });

  test('what the time limit leaves is untried, and without the honest case there is no answer', async () => {
    const clock = vi.spyOn(performance, 'now');
    const onProgress = ({ done }) => done === 1 && clock.mockReturnValue(performance.now() + 1e6);
    const result = await tryLies(millAndShop(), { steps: 1, timeLimit: 600, onProgress }).finally(() =>
      clock.mockRestore(),
    );
    const outcomes = result.companies.map(({ lies }) => lies.map(({ outcome }) => outcome).join());
    expect(outcomes).toEqual(['deal,untried', 'untried,untried']);
    expect(result).toMatchObject({ status: 'feasible', warnings: [{ en: expect.stringContaining('untried') }] });
    expect(await tryLies(example('invented-1'), { timeLimit: 0 })).toMatchObject({ status: 'unknown' });
  });

  test('an unknown member is refused', async () => {
    await expect(tryLies(millAndShop(), { member: 'mil' })).rejects.toThrow('"mil". Did you mean "mill"?');
  });
});

describe('what can be misstated', () => {
  const [costs, capacity] = ['costs', 'capacity'].map((about) => ({ about, by: 0.2 }));

  test('the declarations tell capacities from other figures, and costs from income', () => {
    const fieldsAbout = (about) =>
      Object.entries(chainTables).flatMap(([name, { fields }]) =>
        Object.keys(fields).flatMap((key) => (subjectOf(fields[key]) === about ? `${name}.${key}` : [])),
      );
    expect(fieldsAbout('capacity').join(' ')).toBe(
      'sites.storageCapacity sites.inboundCapacity sites.outboundCapacity stocks.capacity resources.capacity resources.overtimeCapacity resources.shifts operations.capacity purchases.capacity lanes.capacity fleets.capacity routes.trips',
    );
    expect(fieldsAbout('costs').filter((name) => /^outlets|closing/.test(name))).toEqual(['outlets.deliveryCost']);
  });

  test('each end of a lane misstates only what it enters, and neither the terms', () => {
    const terms = { price: 5, capacity: 50, defectiveShare: 0.1, defectivePrice: 3 };
    const chain = widgetChain({ lanes: [{ ...terms, transportCost: [1, 2], reworkCost: 10 }] });
    expect(misstate(chain, 'maker', costs).lanes).toEqual([{ ...chain.lanes[0], transportCost: [1.2, 2.4] }]);
    expect(misstate(chain, 'shop', costs)).toEqual({ ...chain, lanes: [{ ...chain.lanes[0], reworkCost: 12 }] });
    expect([misstate(chain, 'maker', capacity), misstate(chain, 'shop', capacity)]).toEqual([undefined, undefined]);
  });

  test('what partners would see is its own where it has none', () => {
    const markets = [{ shortageCost: 10 }];
    const shared = widgetChain({ markets, outlets: [{}, { site: 'works', customer: 'town', item: 'widget' }] });
    expect(misstate(shared, 'shop', costs)).toBeUndefined();
    expect(misstate(widgetChain({ markets }), 'shop', costs).markets[0].shortageCost).toBe(12);
    const transfer = widgetChain({ sites: [{}, { company: 'maker' }], lanes: [{ capacity: [10, null] }] });
    expect(misstate(transfer, 'maker', capacity).lanes[0].capacity).toEqual([12, null]);
  });

  test('a carrier misstates its trips in whole ones and their cost, but not its freight', () => {
    const chain = example('invented-trucks');
    const route = Object.assign(chain.routes[0], { trips: 9, tripCost: 100, rate: 7 });
    chain.tariffs = [{ route: route.id, from: 10, rate: 5 }];
    const stated = misstate(chain, route.company, costs);
    expect([stated.routes[0], stated.tariffs]).toEqual([{ ...route, tripCost: 120 }, chain.tariffs]);
    const trips = [0.2, -0.2, 0.1].map((by) => misstate(chain, route.company, { ...capacity, by })?.routes[0].trips);
    expect(trips).toEqual([10, 8, undefined]);
  });
});
