import { describe, expect, test } from 'vitest';
import { buildChain } from '../chain/build-chain.js';
import { analyse, Explainer, exportModel, planAlone, planBaseline, solveChain } from '../index.js';
import { replayPlan } from '../evaluator/evaluate.js';
import { wholeChain } from '../model/scope.js';
import { readPlan } from '../plan/plan.js';
import { widgetChain } from '../testing/cases.js';
import { without } from '../testing/lift.js';
import { whatToExpand } from './expansions.js';
import { whyNoPlanFor } from './own-part.js';

/** The widget chain on a carrier's vans of 4. A widget earns the chain 7, and the shop could sell 10 a period. */
function carried(route = {}, patch = {}) {
  return widgetChain({
    companies: [{}, {}, { id: 'carrier' }],
    routes: [{ id: 'north', company: 'carrier', vehicleCapacity: 4, tripCost: 5, ...route }],
    stocks: [{ capacity: 0 }, { capacity: 0 }],
    ...patch,
    lanes: patch.lanes ?? [{ route: 'north' }],
  });
}

const FLEET = { fleets: [{ company: 'carrier', id: 'vans', capacity: 5 }] };
const IN_FLEET = { fleet: 'vans', tripTime: 2 };
const HAULIER = { company: 'maker', haulier: 'Rapid', tripCost: undefined };
const deal = (terms) => ({
  commitments: [{ id: 'deal', seller: 'maker', buyer: 'shop', first: 'p1', last: 'p2', ...terms }],
});
const english = (list) => list.map(({ message }) => message.en);

describe('why demand is short', () => {
  test.each([
    [['north: the route allows no further trip'], carried({ trips: 2 })],
    [['vans: the fleet has no time for another trip'], carried(IN_FLEET, FLEET)],
    [['north: the vehicles are full, and another trip does not pay'], carried({ tripCost: 15 })],
    [
      [expect.stringMatching(/no further trip; one of 2/), expect.stringMatching(/does not pay; one of 2/)],
      carried({ tripCost: 15, trips: 2 }),
    ],
    [['works, line: no regular time is left'], carried({ tripCost: 15, trips: 2 }, { resources: [{ capacity: 7 }] })],
    [['north, maker: more would take the minimum charge for freight'], carried({ ...HAULIER, minimumCharge: 71 })],
    [['maker → shop, deal: the most of the commitment is reached'], carried({}, deal({ most: 16 }))],
  ])('%j', async (causes, chainCase) => {
    const solution = await solveChain(chainCase, { gap: 0 });
    const [first] = new Explainer(chainCase, solution.plan, { by: 'solveChain' }).shortages('shop', 9);
    expect(english(first.causes)).toEqual(causes);
    const lifted = await solveChain(without(chainCase, first.causes), { gap: 0 });
    expect(lifted.objective).toBeGreaterThan(solution.objective);
  });

  test("a haulier's rate is part of what a unit costs, and a dearer band is a step", async () => {
    const { shortages } = await analyse(carried({ ...HAULIER, rate: 8 }));
    expect(shortages[0].causes).toMatchObject([{ rule: 'notWorthServing', unit: { cost: 10, worth: 9 } }]);
    const banded = await analyse(carried({ ...HAULIER, rate: 1 }, { tariffs: [{ route: 'north', from: 8, rate: 3 }] }));
    expect(banded.shortages[0]).toMatchObject({ quantity: 2, causes: [{ rule: 'freightBand' }] });
  });

  test("a shipper alone weighs a member's minimum charge, and knows nothing of its trips", async () => {
    const at = { from: 'works', to: 'store', item: 'widget' };
    const orders = [{ decision: 'shipments', at, period: 'p1', most: 10 }];
    const chainCase = carried({ minimumCharge: 31, trips: 0 });
    const { plan } = await planAlone(chainCase, 'maker', orders);
    const explainer = new Explainer(chainCase, plan, { by: 'planAlone', company: 'maker', orders });
    expect(explainer.shortages('maker', 9)).toMatchObject([{ causes: [{ rule: 'minimumCharge', via: undefined }] }]);
  });
});

test("in the baseline, a buyer's causes are the same however full its seller's vehicles are", async () => {
  const causesWith = async (vehicleCapacity) => {
    const chainCase = carried({ vehicleCapacity }, { lanes: [{ route: 'north', capacity: 8 }] });
    const { plan } = await planBaseline(chainCase);
    return new Explainer(chainCase, plan, { by: 'planBaseline' }).shortages('shop', 1)[0].causes;
  };
  expect(await causesWith(4)).toEqual(await causesWith(5));
});

describe('what to expand', () => {
  // A third trip in each period carries 2 more at 7, and costs 5.
  test.each([
    ['routeTrips', carried({ trips: 2 })],
    ['fleetTime', carried(IN_FLEET, FLEET)],
    ['fleetTime', carried({ ...IN_FLEET, tripTime: 1.7 }, FLEET)],
  ])('%s is worth one more whole trip, even where the plan is held', async (rule, chainCase) => {
    const { expansions } = await analyse(chainCase);
    expect(expansions.ranked).toMatchObject([{ rule, gain: 18, periods: ['p1', 'p2'] }]);

    const chain = buildChain(chainCase);
    const replay = replayPlan(chain, readPlan(chain, (await solveChain(chainCase)).plan));
    const held = await whatToExpand({ chain, scope: wholeChain(chain) }, { replay, proof: { gap: 0.1 } }, { gap: 0 });
    expect(held).toMatchObject({ held: true, ranked: [{ rule, gain: 18 }] });
  });

  test('a trip that would not pay is worth nothing, whatever a part of one would be', async () => {
    expect((await analyse(carried({ trips: 2, tripCost: 15 }))).expansions).toMatchObject({ ranked: [], unchecked: 0 });
  });
});

describe('why there is no plan', () => {
  const tight = carried({ trips: 2 }, deal({ least: 18 }));

  test('names the commitment and the trips, and what would have to give', async () => {
    const { conflict, fixes } = await solveChain(tight);
    expect(english(conflict)).toEqual([
      'north, p1: the number of trips is limited to 2.',
      'maker → shop, deal, p2: at least 18 must leave, by the commitment.',
      'north, p2: the number of trips is limited to 2.',
    ]);
    expect(fixes).toMatchObject([[{ rule: 'commitmentLeast', amount: 2 }], [{ rule: 'routeTrips', amount: 1 }]]);
  });

  test.each([
    ['maker', ['carrierRoom', 'commitmentLeast']],
    ['shop', ['supply', 'commitmentLeast']],
    ['carrier', ['routeTrips']],
  ])('tells the %s only of its own part', async (company, rules) => {
    const { conflict } = await whyNoPlanFor(company, buildChain(tight), [], {});
    expect(new Set(conflict.map(({ rule }) => rule))).toEqual(new Set(rules));
  });
});

test('the gain names fewer and fuller trips, and a change of mode', async () => {
  const stocks = [{}, { holdingCost: 0.1 }];
  const fuller = await analyse(carried({ vehicleCapacity: 20, tripCost: 30, rate: 1 }, { stocks }));
  expect(fuller.gain.moves[0]).toMatchObject({ of: 'trips', quantity: -1, amount: 30 });
  expect(fuller.gain.moves[0].message.en).toBe('north: run 1 trip fewer; 100% full instead of 50%');

  const rail = { from: 'works', to: 'store', item: 'widget', mode: 'rail', price: 5.5, transportCost: 0.5 };
  const { gain } = await analyse(carried({}, { lanes: [{ route: 'north' }, rail] }));
  expect(english(gain.moves)).toEqual([
    'north: run 6 trips fewer',
    'works → store, widget, rail: ship 20 more, in place of another mode',
  ]);
});

test('a stress test takes out a route or one mode, and lets a hard floor go', async () => {
  const rail = { from: 'works', to: 'store', item: 'widget', mode: 'rail', transportCost: 3, capacity: 4 };
  const chainCase = carried({ vehicleCapacity: 10 }, { lanes: [{ route: 'north' }, rail], ...deal({ least: 20 }) });
  const profitAfter = async (shock) =>
    (await analyse(chainCase, { shock: { periods: ['p2'], ...shock } })).stress.after.profit;
  expect(await profitAfter({ route: 'north' })).toBe(65 + 16);
  expect(await profitAfter({ lane: rail })).toBe(130);
  await expect(profitAfter({ route: 'south' })).rejects.toThrow('names the route "south", which the case lacks');
});

test('an exported model names trips, legs and commitments', async () => {
  const written = new TextDecoder().decode(
    await exportModel(carried(IN_FLEET, { ...FLEET, ...deal({ most: 9 }) }), 'lp'),
  );
  for (const name of ['trips_north_p1', 'vehicleRoom_north_p1', 'fleetTime_carrier_vans_p2', 'commitmentMost_deal_p2'])
    expect(written).toContain(name);
});
