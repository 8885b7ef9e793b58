import { beforeAll, describe, expect, test } from 'vitest';
import { asChanges, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { freightChain } from '../support/freight.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const SHORTAGES = 'shortages { place period quantity value causes { message periods } }';
const ANALYSIS =
  'analysis { ofChain untried expansions { message gain error } riskTradeOff { weight expected worstCase } }';
const FIGURES = '{ profit fillRate chainFillRate }';

async function ask(firm, name, args, selection) {
  const { id } = await firm.call(name, args, 'id');
  await firm.ended(id);
  return firm.call('solve', { id }, `id ${selection}`);
}

describe('a mill that can make 6 t a month for a shop that could sell 7', () => {
  let mill, shop, planId, lineKey;

  beforeAll(async () => {
    ({ mill, shop } = await flourChain(server));
    await mill.enter({ operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 6 }] });
    await runTo([mill, shop], 'NEGOTIATION');
    planId = await shop.proposalId();
    [{ key: lineKey }] = await shop.lines('proposal', 'INBOUND');
  });

  test("the shop hears of the mill's limit only as its lane, and of its own figures in its own units", async () => {
    const { proposal, approvedPlan, baseline } = await shop.cycle(
      `proposal { ${SHORTAGES} } approvedPlan { ${SHORTAGES} } baseline { ${SHORTAGES} }`,
    );
    expect(proposal.shortages[0]).toEqual({
      place: 'farms, Flour',
      period: '2027-01',
      quantity: 20,
      value: '160.00',
      causes: [
        { message: 'Supply on your lane from Mill is limited (Mill (works) → store, Flour)', periods: ['2027-01'] },
      ],
    });
    for (const { shortages } of [approvedPlan, baseline])
      expect(shortages[0].causes[0].message).toBe(
        'store → farms, Flour: not worth serving, as one more costs 10 and brings 8',
      );
    expect((await mill.cycle(`proposal { ${SHORTAGES} }`)).proposal.shortages).toEqual([]);
  });

  test("each member's moves, and its partners' in one sum, add up to the gain", async () => {
    expect((await shop.cycle('proposal { gain moves { kind message amount } }')).proposal).toEqual({
      gain: '180.00',
      moves: [
        { kind: 'SHIP', message: 'Mill (works) → store, Flour: ship 60 more', amount: '-600.00' },
        { kind: 'SELL', message: 'farms, Flour: sell 60 more', amount: '480.00' },
        { kind: null, message: 'All that partners do otherwise', amount: '300.00' },
      ],
    });
  });

  test('each member learns what its own capacities would gain, once, and nobody else sees the answer', async () => {
    const { id, analysis } = await ask(mill, 'analysePlan', { planId }, ANALYSIS);
    expect(analysis).toEqual({
      ofChain: true,
      untried: 0,
      expansions: [{ message: 'works, flour: production capacity', gain: '108.00', error: '0.00' }],
      riskTradeOff: [],
    });
    expect(await mill.call('analysePlan', { planId }, 'id')).toEqual({ id });
    await expect(shop.call('solve', { id }, 'id')).rejects.toThrow('no such thing');
    expect((await ask(shop, 'analysePlan', { planId }, ANALYSIS)).analysis.expansions).toEqual([]);
  });

  test('an impossible counter has figures only where they are its author’s', async () => {
    const counter = (firm, least) =>
      ask(firm, 'tryCounter', { proposalId: planId, bounds: [{ lineKey, period: '2027-01', least }] }, 'reasons fixes');
    expect(await counter(shop, 200)).toMatchObject({
      reasons: [
        'Mill (works) → store, Flour, 2027-01: a bound asks for at least 200.',
        'Supply on your lane from Mill is limited in 2027-01 (Mill (works) → store, Flour).',
      ],
      fixes: [['Mill (works) → store, Flour, 2027-01: lower the bound.']],
    });
    expect(await counter(mill, 10)).toMatchObject({
      reasons: [expect.stringContaining('at least 10.'), 'works, flour, 2027-01: production capacity is limited to 6.'],
      fixes: [
        ['works → Shop (store), flour, 2027-01: lower the bound by 4.'],
        ['works, flour, 2027-01: raise production capacity by 4.'],
      ],
    });
  });

  test('a stress test shows own profit, service and cuts', async () => {
    const selection = `stressTest { periods before ${FIGURES} after ${FIGURES} cuts { place period quantity } }`;
    const { stressTest } = await ask(shop, 'stressPlan', { planId, lineKey, periods: ['2027-01'] }, selection);
    // January's 6 t wait at the mill, and then serve the 20 sacks a month that were short.
    expect(stressTest).toMatchObject({
      periods: ['2027-01'],
      before: { profit: '1380.00', fillRate: 0.9121 },
      after: { profit: '840.00', fillRate: 0.6667, chainFillRate: 0.6667 },
      cuts: [{ place: 'Mill (works) → store, Flour', period: '2027-01', quantity: 120 }],
    });
  });

  test.each([
    [{}, 'Change the demand'],
    [{ site: 'works' }, 'none of your sites'],
    [{ lineKey: 'none' }, 'none of your lanes'],
    [{ demandChange: 5 }, 'at most 100%'],
    [{ demandChange: 0.1, periods: ['2031-01'] }, 'The period must be'],
  ])('the stress %j is refused', async (shock, message) => {
    await expect(shop.call('stressPlan', { planId, ...shock }, 'id')).rejects.toThrow(message);
  });
});

test('a mill that expects orders of 20 t and can make 12 is told why its own plan is short', async () => {
  const { mill, firms } = await flourChain(server);
  await mill.enter({
    operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 12 }],
    outbound: [{ site: 'works', item: 'flour', partner: 'S', partnerSite: 'store', forecast: 20 }],
  });
  await runTo(firms, 'NEGOTIATION');
  const { approvedPlan } = await mill.cycle(`approvedPlan { ${SHORTAGES} shortages { lineKey } }`);
  const [{ key }] = await mill.lines('approvedPlan', 'OUTBOUND');
  expect(approvedPlan.shortages).toHaveLength(3);
  expect(approvedPlan.shortages[0]).toEqual({
    lineKey: key,
    place: 'works → Shop (store), flour',
    period: '2027-01',
    quantity: 8,
    value: '1600.00',
    causes: [{ message: 'works, flour: no production capacity is left', periods: ['2027-01'] }],
  });
});

test('a safety stock is not blamed for a sale that would not pay', async () => {
  const stocks = [{ site: 'store', item: 'F50', holdingCost: 0.1, safetyStock: 20 }];
  const { shop } = await flourChain(server, 'EXCHANGE', { shopData: { stocks } });
  const { shortages } = (await shop.cycle(`approvedPlan { ${SHORTAGES} }`)).approvedPlan;
  expect(shortages.map(({ causes }) => causes.map(({ message }) => message))).toEqual(
    Array(3).fill(['store → farms, Flour: not worth serving, as one more costs 10 and brings 8']),
  );
});

test("limits in a row are named together, and a partner's count as one", async () => {
  const { mill, shop, firms } = await flourChain(server, 'DEFINITION', {
    lane: { capacity: 6 },
    input: { horizon: 1 },
  });
  await mill.enter({
    sites: [{ id: 'works', outboundCapacity: 6 }],
    operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 6 }],
  });
  await runTo(firms, 'NEGOTIATION');
  const [{ causes }] = (await shop.cycle(`proposal { ${SHORTAGES} }`)).proposal.shortages;
  expect(causes.map(({ message }) => message)).toEqual([
    'Mill (works) → store, Flour: no lane capacity is left; one of 2 causes to lift together',
    'Supply on your lane from Mill is limited (Mill (works) → store, Flour); one of 2 causes to lift together',
  ]);
});

test('the agreed weight on the worst outcomes shapes a plan, and the trade-off shows what it costs', async () => {
  const demands = [{ customer: 'town', item: 'F50', scenario: 'low', quantity: 20 }];
  const { mill, shop, firms } = await flourChain(server, 'DEFINITION', {
    input: { horizon: 1 },
    settings: { riskWeight: 0.9 },
  });
  const scenarios = [
    { id: 'low', probability: 0.1 },
    { id: 'high', probability: 0.9 },
  ];
  await mill.revise('editDefinition', { changes: asChanges({ scenarios }) });
  await shop.enter({ demands });
  await runTo(firms, 'EXCHANGE');
  const { approvedPlan } = await shop.cycle('approvedPlan { id profit }');
  expect(approvedPlan.profit).toBe('100.00');
  const { riskTradeOff } = (await ask(shop, 'analysePlan', { planId: approvedPlan.id }, ANALYSIS)).analysis;
  expect(riskTradeOff[0]).toEqual({ weight: 0, expected: '411.60', worstCase: '-384.00' });
  expect(riskTradeOff).toContainEqual({ weight: 0.9, expected: '100.00', worstCase: '100.00' });
});

test.runIf(IS_LONG)('a carrier hears of its trips and can take its route out, and a shipper cannot', async () => {
  const { mill, wheels } = await freightChain(server, 'NEGOTIATION');
  const movesOf = async (firm) => (await firm.cycle('proposal { moves { message amount } }')).proposal.moves;
  expect(await movesOf(wheels)).toContainEqual({
    message: 'north: run 1 trip fewer; 100% full instead of 50%',
    amount: '100.00',
  });
  expect(JSON.stringify(await movesOf(wheels))).not.toMatch(/flour|cheese/);
  expect(JSON.stringify(await movesOf(mill))).not.toMatch(/trip|full|Dairy/);

  const [planId, [trips], [load]] = [
    await wheels.proposalId(),
    await wheels.lines('proposal', 'TRIPS'),
    await wheels.lines('proposal', 'LOAD'),
  ];
  const selection = 'stressTest { before { profit } after { profit } cuts { place } }';
  const { stressTest } = await ask(wheels, 'stressPlan', { planId, lineKey: trips.key }, selection);
  expect(stressTest).toEqual({ before: { profit: '100.00' }, after: { profit: '0.00' }, cuts: [] });
  await expect(wheels.call('stressPlan', { planId, lineKey: load.key }, 'id')).rejects.toThrow('none of your lanes');
  await expect(mill.call('stressPlan', { planId, lineKey: trips.key }, 'id')).rejects.toThrow('none of your lanes');
  expect((await ask(wheels, 'analysePlan', { planId }, ANALYSIS)).analysis.expansions).toEqual([]);
});
