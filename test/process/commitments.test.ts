import { expect, test } from 'vitest';
import { asChanges, FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { commit, committedChain, reservationChain } from '../support/reservation.js';
import { useServer } from '../support/server.js';
import {
  close,
  countOnRests,
  FEBRUARY,
  JANUARY,
  linesOf,
  MARCH,
  nextCycle,
  orderOf,
  record,
  send,
  settlementOf,
  ship,
  take,
} from '../support/steps.js';

const server = useServer();

const FIGURES = 'unit least taken onOrder excused planned left shortfall shortfallPrice shortfallPayment goesOn';
const useOf = async (firm, args) => (await firm.step('commitmentUse', args, FIGURES))[0];
const warningsOf = async (firm) => (await firm.step('definitionReview', {}, 'warnings')).warnings;
const flagged = async (firm) =>
  (await firm.inCycle('exceptions', 'kind message value')).filter(({ kind }) => kind === 'COMMITMENT');
async function resultsOf(firm) {
  const selection = 'ownResults { baselineProfit plannedProfit carried actualProfit } settlement { actualGain net }';
  const { ownResults, settlement } = await firm.cycle(selection);
  return { ...ownResults, ...settlement };
}

// The figures are worked out in docs/reserved-capacity.md.
const RESERVED = { first: JANUARY, last: '2027-02-10', least: 16, shortfallPrice: 30 };

test('a shortfall is seen coming, and paid once when its span closes, but not for what the seller failed to send', async () => {
  const { mill, shop, firms } = await committedChain(server, RESERVED, 'EXECUTION', {
    shopData: { stocks: [{ site: 'store', item: 'F50', capacity: 0 }] },
  });
  expect(await useOf(shop)).toEqual({
    ...{ unit: 'sack', least: 320, taken: 0, onOrder: 140, excused: 0, planned: 140, left: 40, shortfall: 40 },
    ...{ shortfallPrice: 1.5, shortfallPayment: '60.00', goesOn: false },
  });
  expect(await flagged(mill)).toMatchObject([
    { value: '60.00', message: 'Commitment Q1 with Shop: orders and plan leave 2 t untaken by 2027-02.' },
  ]);
  await FINISH.EXECUTION(firms);
  // Alone, the shop would have 2 t more to take in February, or to pay for.
  expect(await resultsOf(shop)).toMatchObject({ carried: '60.00', actualGain: '60.00', net: '80.00' });

  await nextCycle(firms, 'EXECUTION');
  const order = await orderOf(mill);
  await send(mill, 'confirmOrders', order, { quantity: 6 });
  await send(mill, 'dispatchOrders', order);
  await send(shop, 'receiveOrders', order);
  await record(shop, 'SALE', { farms: 20 }, FEBRUARY);
  await record(mill, 'PRODUCTION', { flour: 6 }, FEBRUARY);
  expect(await useOf(mill)).toMatchObject({ taken: 13, onOrder: 0, excused: 1, planned: 0, shortfall: 2 });
  for (const firm of firms) await close(firm);
  expect(await linesOf(shop)).toEqual(['COMPENSATION 80.00', 'SHORTFALL 40.00', 'COMMITMENT -60.00']);
  expect(await resultsOf(mill)).toEqual({
    ...{ baselineProfit: '620.00', plannedProfit: '760.00', carried: '0.00' },
    ...{ actualProfit: '660.00', actualGain: '-80.00', net: '-60.00' },
  });

  await nextCycle(firms);
  expect(await mill.inCycle('definitionRows', undefined, { table: 'COMMITMENTS' })).toEqual([]);
  expect(await warningsOf(mill)).toEqual([]);
  await expect(commit(mill, RESERVED)).rejects.toThrow(/Last period: It is before this cycle, which starts in 2027-03/);
});

test.runIf(IS_LONG)(
  'a cancellation that the buyer asked for is paid for, and paid back when it is reversed',
  async () => {
    const { mill, shop, firms } = await committedChain(server, { ...RESERVED, last: JANUARY, least: 7 }, 'EXECUTION');
    const order = await orderOf(mill);
    await ship(mill, order, { quantity: 5 });
    await send(shop, 'receiveOrders', order);
    expect(await flagged(shop)).toEqual([]);
    for (const firm of [shop, mill]) await take(firm, 'CANCEL', order, { reason: 'No demand' });
    expect(await flagged(shop)).toMatchObject([{ value: '60.00' }]);
    await record(shop, 'SALE', { farms: 0 });
    for (const firm of firms) await close(firm);
    const { lines } = await settlementOf(shop, 'lines { id kind amount }');
    const line = lines.find(({ kind }) => kind === 'COMMITMENT');
    expect(line.amount).toBe('-60.00');
    await shop.call('disputeLine', { lineId: line.id, reason: 'It did leave' });
    expect(await settlementOf(mill, 'disputed')).toEqual({ disputed: '60.00' });

    const { history } = await orderOf(mill, order.number, 'history { id kind }');
    await nextCycle(firms);
    const wishes = history.filter(({ kind }) => kind === 'CANCEL');
    for (const [i, firm] of [shop, mill].entries())
      await firm.call('reverseOrderStep', { stepId: wishes[i].id, reason: 'A mistake' });
    await runTo(firms, 'PERFORMANCE');
    const said = (await settlementOf(shop, 'lines { label amount }')).lines.filter(({ label }) => label.includes('Q1'));
    expect(said.map(({ amount }) => amount)).toEqual(['60.00', '-60.00']);
  },
);

test.runIf(IS_LONG)(
  'a long span is planned at an even pace, and outlooks and rests of orders go on from there',
  async () => {
    const row = { first: JANUARY, last: '2027-06', least: 48, most: 50, shortfallPrice: 30 };
    const { mill, shop, firms } = await committedChain(server, row, 'EXECUTION');
    expect(await useOf(mill)).toMatchObject({ onOrder: 7, planned: 14, left: 27, shortfall: 3, goesOn: true });
    const order = await orderOf(mill);
    await ship(mill, order, { quantity: 5 });
    await send(shop, 'receiveOrders', order);
    await record(shop, 'SALE', { farms: 0 });
    const { plan } = await mill.solve('planRestAgain');
    const { statement } = (await mill.call('plan', { id: plan.id }, 'view { statement { line total } }')).view;
    // January is expected to ship its 7 t. Two fifths of the other 41 are 16.4, and the shop has 2 t in stock and needs 12.
    expect(statement).toContainEqual({ line: 'SHORTFALL_EARNED', total: '132.00' });

    await nextCycle(firms);
    await countOnRests(server, mill);
    await runTo(firms, 'EXECUTION');
    // Three fifths of 43 t are 25.8, and the rest of 2 t is among the plan's 21.
    expect(await useOf(mill)).toMatchObject({ taken: 5, onOrder: 7, planned: 14, left: 22, shortfall: 4.8 });
    const { id: planId } = (await mill.cycle('agreedPlan { id }')).agreedPlan;
    expect(await useOf(mill, { planId })).toMatchObject({ taken: 5, onOrder: 2, planned: 19, shortfall: 4.8 });

    await send(mill, 'dispatchOrders', order);
    await send(shop, 'receiveOrders', order);
    await FINISH.EXECUTION(firms);
    await nextCycle(firms);
    await shop.revise('editDefinition', { changes: [{ table: 'COMMITMENTS', replace: true }] });
    expect(await warningsOf(mill)).toEqual([
      expect.stringMatching(/^Commitment Q1: It is no longer .* 36 t of it is not taken.* 1,080 EUR/),
    ]);
  },
);

test.runIf(IS_LONG).each([
  // The shop asks for 5 t in January, and for more than the even 7 t in February: 14 − 8 − 1 − 3.
  ['a buyer pays nothing for what its seller refuses', 4, { taken: 8, excused: 4, shortfall: 2 }],
  // Alone, the shop asks for 9 t in February, and the mill confirms 7. The joint plan ships the 5 t that are sold.
  ['a seller answers for no more than an even pace', 7, { taken: 10, excused: 0, shortfall: 4 }],
])('%s', async (_, capacity, use) => {
  const { mill, shop, firms } = await committedChain(server, { ...RESERVED, least: 14 }, 'PERFORMANCE', {
    millData: {
      operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity }],
      stocks: [{ site: 'works', item: 'flour', capacity: 0 }],
    },
    shopData: {
      outlets: [
        { site: 'store', customer: 'town', item: 'F50', price: 15 },
        { site: 'store', customer: 'farms', item: 'F50', price: 1 },
      ],
      stocks: [{ site: 'store', item: 'F50', holdingCost: { [JANUARY]: 5, [FEBRUARY]: 0.1 } }],
    },
  });
  await nextCycle(firms, 'PERFORMANCE');
  expect(await useOf(mill)).toMatchObject(use);
  expect(await linesOf(shop)).toContain(`COMMITMENT -${30 * use.shortfall}.00`);
  // The plans have counted on just that.
  const { plannedProfit, actualProfit } = await resultsOf(shop);
  expect(actualProfit).toBe(plannedProfit);
});

test.runIf(IS_LONG)('when every period is firm, the shortfall of a span that goes on is carried forward', async () => {
  const { shop, firms } = await committedChain(server, RESERVED, 'PERFORMANCE', { input: { horizon: 1 } });
  expect(await resultsOf(shop)).toEqual({
    ...{ baselineProfit: '500.00', plannedProfit: '420.00', carried: '60.00' },
    ...{ actualProfit: '420.00', actualGain: '60.00', net: '80.00' },
  });
  await nextCycle(firms, 'PERFORMANCE');
  expect(await linesOf(shop)).toEqual(['COMPENSATION 80.00', 'COMMITMENT -60.00']);
});

test.runIf(IS_LONG)("a change's price takes the shortfall that it saves into account", async () => {
  const { mill, shop } = await committedChain(server, { ...RESERVED, last: JANUARY, least: 9 }, 'EXECUTION');
  const { line } = await orderOf(shop);
  const wish = { kind: 'LESS', lineKeys: [line.key], period: JANUARY, quantity: 20 };
  // The mill loses 100 on the tonne, and gets 30 of that as a shortfall.
  expect(await shop.solve('priceChange', { wish })).toMatchObject({ ownCost: '70.00' });
  const [{ id }] = await shop.inCycle('changes', 'id');
  for (const firm of [shop, mill]) await firm.call('acceptChange', { changeId: id });
  expect(await flagged(mill)).toMatchObject([{ value: '90.00' }]);
});

test.runIf(IS_LONG)('a floor that the seller cannot make does not stop the cycle', async () => {
  const { mill, firms } = await committedChain(server, { first: JANUARY, last: FEBRUARY, least: 50 }, 'EXECUTION');
  expect(await useOf(mill)).toMatchObject({ onOrder: 7, planned: 33, shortfall: 10, shortfallPayment: '0.00' });
  await FINISH.EXECUTION(firms);
  await nextCycle(firms, 'PERFORMANCE');
});

test.runIf(IS_LONG)('the definition warns of what cannot work as meant', async () => {
  const { mill } = await flourChain(server, 'DEFINITION', { lane: { capacity: 6 } });
  await commit(mill, RESERVED);
  await commit(mill, { id: 'Q2', first: FEBRUARY, last: MARCH, most: 9 });
  expect(await warningsOf(mill)).toEqual([
    'Commitment Q1: Its lanes can carry only 12 in these periods. The buyer pays for the rest, whatever it does.',
    'Commitment Q2: Some departures count towards Q1 as well, and both apply.',
  ]);
});

test.runIf(IS_LONG)(
  'each end is told what to reserve, in its own units, and can put that into the definition',
  async () => {
    const { mill, shop, firms } = await reservationChain(server, 'NEGOTIATION');
    const planId = await mill.proposalId();
    const [{ key: lineKey }] = await shop.lines('proposal', 'INBOUND');
    const asked = { planId, lineKey, firstPeriod: FEBRUARY, lastPeriod: FEBRUARY };
    const adviceFor = async (firm, args) => {
      const { id } = await firm.ended((await firm.call('suggestReservation', { ...asked, ...args }, 'id')).id);
      const selection = 'reservation { reserve worth warnings commitment levels { quantity worth shifts } }';
      return (await firm.call('solve', { id }, selection)).reservation;
    };
    const ofShop = await adviceFor(shop, { shortfallPrice: 4, without: 80 });
    expect(ofShop).toMatchObject({ reserve: 160, worth: '220.00', warnings: [] });
    expect(ofShop.commitment).toMatchObject({ seller: 'M', item: 'flour', least: 8, most: 8, shortfallPrice: 80 });
    expect((await adviceFor(mill, { shortfallPrice: 80 })).levels).toEqual([
      { quantity: 4, worth: '0.00', shifts: 0 },
      { quantity: 8, worth: '60.00', shifts: 1 },
    ]);
    await expect(adviceFor(shop, { shortfallPrice: -1, lastPeriod: MARCH })).rejects.toThrow(/from 2027-01 to 2027-02/);

    await runTo(firms, 'EXECUTION');
    await nextCycle(firms);
    const row = await shop.step('suggestedCommitment');
    expect(row).toEqual(ofShop.commitment);
    await shop.revise('editDefinition', { changes: asChanges({ commitments: [row] }) });
    expect(await shop.step('suggestedCommitment')).toBeNull();
  },
);
