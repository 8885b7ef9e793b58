import { describe, expect, test } from 'vitest';
import { runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { close, JANUARY, nextCycle, overdueBy, record, rowsOf, send, settlementOf, ship } from '../support/steps.js';
import { chainOfTwoDeals, dealsOf, signDeal } from '../support/two-deals.js';

const server = useServer();

const answer = (firm, dealId, given) => firm.call('answerDeal', { dealId, answer: given });
const refusal = async (firm, name, args) => (await firm.refused(name, { cycleId: firm.cycleId, ...args })).message;
const news = async (firm) => (await firm.list('notifications', {}, 'message')).map(({ message }) => message).join('\n');
const trail = async (firm) => JSON.stringify(await firm.list('auditTrail', {}, 'message'));
const hoursLeft = async (firm) => {
  const { deadline } = await firm.cycle('deadline');
  return Math.round((new Date(deadline) - Date.now()) / 3_600_000);
};
const bought = async (firm) =>
  Object.fromEntries((await firm.lines('agreedPlan', 'INBOUND')).map(({ item, quantities }) => [item, quantities]));
const orderFor = async (seller, item) =>
  (await seller.orders()).find(({ line }) => line.item === item && line.partner !== null);

async function deliver(seller, buyer, item, quantity) {
  const order = await orderFor(seller, item);
  await ship(seller, order, { quantity });
  await send(buyer, 'receiveOrders', order);
  return order;
}

async function moneyOf(firm) {
  const selection = 'share lines { label amount } payments { payerName payeeName amount }';
  const { share, lines, payments } = await settlementOf(firm, selection);
  return {
    share,
    lines: lines.map(({ label, amount }) => `${label.replace(/ of order .*/, '')}: ${amount}`),
    payments: payments.map(({ payerName, payeeName, amount }) => `${payerName} > ${payeeName}: ${amount}`),
  };
}

/** The bounds of a counter outdate the last search. */
async function counterAndLookAgain(mill) {
  const [{ key: lineKey }] = await mill.lines('proposal', 'OUTBOUND');
  const bounds = [{ lineKey, period: '2027-03', most: 6 }];
  await mill.solve('counterProposal', { proposalId: await mill.proposalId(), bounds });
  expect(await mill.solve('lookForSmallerDeals')).toMatchObject({ status: 'DONE' });
}

test("one member refuses, the others' deal stands, and the settlement pays it to the cent", async () => {
  const { mill, shop, dairy, baker, firms } = await chainOfTwoDeals(server);
  const [flour, milk] = (await dealsOf(shop)).deals;
  // The shop holds 2 t into February: 400 that it will not pay then, and 200 that the mill will not earn.
  expect(flour).toMatchObject({ gain: '356.00', own: { compensation: '422.00', firmCompensation: '142.00' } });
  expect(await dealsOf(dairy)).toMatchObject({
    deals: [
      {
        ...{ id: milk.id, sentence: 'Shop buys 12 t more milk from Dairy.', gain: '240.00', status: 'OFFERED' },
        own: { share: '120.00', compensation: '240.00', firmCompensation: '80.00' },
        signers: [{ name: 'Shop' }, { name: 'Dairy' }],
        moves: expect.arrayContaining([
          { line: { kind: 'OUTBOUND', item: 'milk' }, period: JANUARY, before: 3, after: 7 },
        ]),
      },
    ],
    others: { count: 1, gain: '356.00' },
  });
  expect(await dealsOf(baker)).toMatchObject({ deals: [], others: { count: 2, gain: '596.00' } });
  expect(await mill.refused('answerDeal', { dealId: milk.id, answer: 'SIGNED' })).toMatchObject({ code: 'NOT_FOUND' });

  await answer(shop, flour.id, 'SIGNED');
  await answer(mill, flour.id, 'DECLINED');
  await answer(dairy, milk.id, 'SIGNED');
  await answer(dairy, milk.id, 'OPEN');
  await answer(shop, milk.id, 'SIGNED');
  expect(await refusal(shop, 'askToConclude')).toContain('No separate deal has all');
  await Promise.all([answer(dairy, milk.id, 'SIGNED'), answer(dairy, milk.id, 'SIGNED')]);
  expect((await news(shop)).match(/All have signed separate deal 2/g)).toHaveLength(1);
  expect(await refusal(shop, 'answerDeal', { dealId: milk.id, answer: 'OPEN' })).toContain('can be taken back');
  expect((await dealsOf(shop)).own).toEqual({ share: '120.00', compensation: '-240.00', firmCompensation: '-80.00' });
  expect((await news(mill)) + (await trail(mill))).not.toContain('deal 2');

  // One member alone changes nothing. Two give notice, and the silent mill cannot hold that up.
  await shop.step('askToConclude');
  expect(await hoursLeft(mill)).toBe(168);
  await dairy.step('askToConclude');
  expect([await mill.stage(), await hoursLeft(mill)]).toEqual(['NEGOTIATION', 72]);
  await overdueBy(server, 1, mill);
  expect(await refusal(mill, 'answerDeal', { dealId: flour.id, answer: 'SIGNED' })).toContain('belongs to the stage');
  expect((await dealsOf(shop)).deals.map(({ status }) => status)).toEqual(['LAPSED', 'STANDING']);
  expect(await bought(shop)).toEqual({ flour: [5, 5, 5], milk: [7, 7, 7] });
  expect((await mill.cycle('agreedPlan { kind gain outcome { share compensation final } }')).agreedPlan).toEqual({
    ...{ kind: 'DEALS', gain: '240.00' },
    outcome: { share: '0.00', compensation: '0.00', final: '1500.00' },
  });

  // Each order lacks a tonne. Only the milk costs the dairy compensation: a seventh of 80.
  await deliver(mill, shop, 'flour', 4);
  await deliver(dairy, shop, 'milk', 6);
  await deliver(dairy, baker, 'cream', 1);
  await record(shop, 'SALE', { town: 4, schools: 6 });
  await record(baker, 'SALE', { cafés: 1 });
  for (const firm of firms) await close(firm);
  expect(await moneyOf(dairy)).toEqual({
    share: '40.00',
    lines: [
      'Compensation under separate deal 2: 80.00',
      'Compensation under separate deal 2, not earned by a member that fell short: -11.43',
      'Short delivery: -6.00',
      'Short delivery: -6.00',
    ],
    payments: ['Shop > Dairy: 62.57', 'Dairy > Baker: 6.00'],
  });
  expect(await moneyOf(mill)).toEqual({
    share: '0.00',
    lines: ['Short delivery: -40.00'],
    payments: ['Mill > Shop: 40.00'],
  });
  expect((await baker.cycle('chainResults { plannedGain }')).chainResults.plannedGain).toBe('80.00');
});

describe.runIf(IS_LONG)('separate deals', () => {
  test('add up, are disputed and corrected one by one, and carry their goods into the next cycle', async () => {
    const { mill, shop, dairy, baker, firms } = await chainOfTwoDeals(server);
    for (const seller of [mill, dairy]) await signDeal(seller, shop);
    const { separateDeals } = await shop.cycle('separateDeals { own { share firmShare } }');
    expect(separateDeals.own).toEqual({ share: '298.00', firmShare: '98.00' });
    expect(await shop.refused('reopenStage', { cycleId: shop.cycleId, stage: 'LOCAL_PLAN' })).toMatchObject({
      code: 'NOT_NOW',
      message: expect.stringContaining('can be reopened until there is a proposal'),
    });
    for (const firm of [...firms, baker]) await firm.step('askToConclude');
    expect(await bought(shop)).toEqual({ flour: [9, 5, 7], milk: [7, 7, 7] });
    const { id: planId } = (await shop.cycle('agreedPlan { id }')).agreedPlan;
    expect(await shop.solve('stressPlan', { planId, demandChange: 0.1 })).toMatchObject({ status: 'DONE' });
    expect(await shop.solve('analysePlan', { planId })).toMatchObject({ status: 'DONE' });
    const [{ key }] = await baker.lines('agreedPlan', 'INBOUND');
    const wish = { kind: 'MORE', lineKeys: [key], period: JANUARY, quantity: 1 };
    expect(await baker.solve('priceChange', { wish })).toMatchObject({ status: 'DONE' });
    expect(await baker.inCycle('changes', 'moves { line { item } }')).toHaveLength(1);

    await deliver(mill, shop, 'flour', 9);
    await deliver(dairy, baker, 'cream', 2);
    const milk = await deliver(dairy, shop, 'milk', 6);
    await record(shop, 'SALE', { schools: 6 });
    for (const firm of firms) await close(firm);
    expect(await moneyOf(shop)).toMatchObject({
      share: '98.00',
      payments: ['Mill > Shop: 142.00', 'Shop > Dairy: 62.57'],
    });
    expect(await moneyOf(baker)).toEqual({ share: '0.00', lines: [], payments: [] });
    expect((await shop.cycle('ownResults { carried }')).ownResults.carried).toBe('400.00');
    const [{ id: lineId }] = (await settlementOf(mill, 'lines { id }')).lines;
    await mill.call('disputeLine', { lineId, reason: 'Too much.' });
    expect((await moneyOf(shop)).payments).toEqual(['Shop > Dairy: 62.57']);

    const [{ id: disputeId }] = (await settlementOf(mill, 'disputes { id }')).disputes;
    await nextCycle(firms);
    expect(await rowsOf(shop, 'STOCKS')).toContainEqual(expect.objectContaining({ item: 'flour', initial: 2 }));
    await send(dairy, 'dispatchOrders', milk, { quantity: 1, period: JANUARY });
    await send(shop, 'receiveOrders', milk, { period: JANUARY });
    await mill.call('giveWay', { disputeId });
    await runTo(firms, 'PERFORMANCE');
    // The 142 that is released, and 74 of this cycle's compensation. The correction stays among its own signers.
    expect((await moneyOf(shop)).payments).toEqual(['Mill > Shop: 216.00', 'Shop > Dairy: 11.43']);
    expect((await moneyOf(dairy)).lines).toContain(
      'Correction to cycle 1: compensation under separate deal 2, not earned by a member that fell short: 11.43',
    );
  });

  test('lapse when all accept the proposal, even after notice', async () => {
    const { mill, shop, dairy, firms } = await chainOfTwoDeals(server);
    await signDeal(dairy, shop);
    for (const firm of [shop, dairy]) await firm.step('askToConclude');
    await dairy.step('askToConclude', { concludes: false });
    expect(await hoursLeft(shop)).toBe(168);
    await dairy.step('askToConclude');
    await runTo(firms, 'PERFORMANCE');
    expect((await dealsOf(dairy)).deals).toMatchObject([{ status: 'LAPSED' }]);
    expect(await news(dairy)).toContain('Separate deal 2 has lapsed, because all have accepted');
    expect((await news(mill)) + (await trail(mill))).not.toContain('has lapsed');
    expect((await moneyOf(dairy)).lines).toEqual([expect.stringMatching(/^Compensation: /)]);
  });

  test('leave the bare baseline where none has all its signatures', async () => {
    const { dairy } = await chainOfTwoDeals(server);
    await answer(dairy, (await dealsOf(dairy)).deals[0].id, 'SIGNED');
    await overdueBy(server, 1, dairy);
    expect((await dairy.cycle('agreedPlan { kind }')).agreedPlan.kind).toBe('BASELINE');
    expect(await news(dairy)).toContain('Separate deal 2 has lapsed, because it lacked a signature');
  });

  test('count as an answer at the deadline, which costs a signer only what they do not give it', async () => {
    const { mill, shop, dairy } = await chainOfTwoDeals(server);
    await signDeal(dairy, shop);
    await overdueBy(server, 1, dairy);
    const overdue = async (firm) =>
      (await firm.inCycle('exceptions', 'kind value message')).filter(({ kind }) => kind === 'OVERDUE');
    expect(await overdue(dairy)).toEqual([]);
    expect(await overdue(shop)).toMatchObject([
      { value: '178.00', message: expect.stringContaining('whole proposal') },
    ]);
    expect(await overdue(mill)).toMatchObject([
      { value: '178.00', message: expect.stringContaining('without your answer') },
    ]);
  });

  test('are replaced by a second search only while none has a signature, and outlast a counter', async () => {
    const unsigned = await chainOfTwoDeals(server);
    const [old] = (await dealsOf(unsigned.mill)).deals;
    await counterAndLookAgain(unsigned.mill);
    expect((await dealsOf(unsigned.mill)).deals).toMatchObject([{ number: 3, gain: '352.00' }]);
    expect(await refusal(unsigned.mill, 'answerDeal', { dealId: old.id, answer: 'SIGNED' })).toContain('no longer');

    const { mill, shop, dairy } = await chainOfTwoDeals(server);
    await server.sql(`UPDATE "Cycle" SET deadline = NULL, deadlines = '[]' WHERE id = $1`, mill.cycleId);
    await signDeal(dairy, shop);
    for (const firm of [shop, dairy]) await firm.step('askToConclude');
    const before = await dealsOf(shop);
    await counterAndLookAgain(mill);
    expect([await dealsOf(shop), await hoursLeft(shop)]).toEqual([before, 72]);
  });

  test('say when time has ended their search, which can then be made again', async () => {
    const { mill } = await chainOfTwoDeals(server);
    const { id } = await mill.solve('lookForSmallerDeals');
    expect(await mill.call('smallerDeals', { cycleId: mill.cycleId }, 'isCutShort')).toEqual({ isCutShort: false });
    await server.sql(`UPDATE "Solve" SET "isCutShort" = true WHERE id = $1`, id);
    expect(await mill.call('smallerDeals', { cycleId: mill.cycleId }, 'isCutShort')).toEqual({ isCutShort: true });
    expect((await mill.solve('lookForSmallerDeals')).id).not.toBe(id);
  });

  test('outlast more time only if the baseline stays the same, and notice rules more time out', async () => {
    const { mill, shop, dairy } = await chainOfTwoDeals(server);
    const { cycleId } = mill;
    const asCutShort = async () => {
      await server.sql(`UPDATE "Solve" SET "isCutShort" = true WHERE "cycleId" = $1 AND kind = 'JOINT'`, cycleId);
      return { id: await mill.proposalId() };
    };
    await signDeal(dairy, shop);
    await shop.step('askToConclude');
    await mill.solve('giveMoreTime', await asCutShort());
    expect((await dealsOf(dairy)).deals).toMatchObject([{ status: 'COMPLETE' }]);

    const { id: solveId } = await mill.solve('giveMoreTime', await asCutShort());
    await server.sql(`UPDATE "Solve" SET status = 'RUNNING' WHERE id = $1`, solveId);
    await dairy.step('askToConclude');
    expect(await mill.call('solve', { id: solveId }, 'status')).toEqual({ status: 'CANCELLED' });
    expect(await refusal(mill, 'giveMoreTime', await asCutShort())).toContain('given notice');
    await dairy.step('askToConclude', { concludes: false });

    // As if the search had ended on another baseline.
    await server.sql(`
      BEGIN; SET LOCAL session_replication_role = replica;
      UPDATE "WholePlan" SET evaluation = evaluation #- '{plan,shipments,0}'
      WHERE "planId" IN (SELECT id FROM "Plan" WHERE "cycleId" = '${cycleId}' AND kind = 'BASELINE'); COMMIT`);
    await mill.solve('giveMoreTime', await asCutShort());
    expect(await dealsOf(dairy)).toMatchObject({ deals: [], complete: { count: 0 } });
    expect(await news(dairy)).toContain('Separate deal 2 and its signatures are void');
    expect(await news(mill)).not.toContain('deal 2');
    expect((await mill.cycle('members { concludes }')).members).not.toContainEqual({ concludes: true });
  });
});
