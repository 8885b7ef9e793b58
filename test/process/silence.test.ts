import { expect, test } from 'vitest';
import { FINISH } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import { booksOf, close, linesOf, orderOf, overdueBy, record, send, settlementOf, ship } from '../support/steps.js';

const server = useServer();

/** A chain whose members have agreed a grace period of an hour. */
async function patientChain(stage) {
  const chain = await flourChain(server, stage);
  await server.sql(`UPDATE "Cycle" SET "graceHours" = 1 WHERE id = $1`, chain.mill.cycleId);
  return chain;
}

test("a silent seller's periods close from its buyer's receipts, and its payment is held until it signs", async () => {
  const { mill, shop } = await patientChain('EXECUTION');
  const order = await orderOf(shop);
  await expect(send(shop, 'receiveOrders', order, { quantity: 100 })).rejects.toThrow('more than is dispatched');
  await send(shop, 'receiveOrders', order, { quantity: 100, undispatched: true });
  await record(shop, 'SALE', { farms: 0 });
  await close(shop);
  await overdueBy(server, 30, shop);
  expect(await shop.stage()).toBe('EXECUTION');
  expect(
    await server.sql(
      `SELECT FROM graphile_worker.jobs WHERE key = $1 AND run_at < now() + interval '31 minutes'`,
      `deadline:${shop.cycleId}`,
    ),
  ).toHaveLength(1);

  await overdueBy(server, 61, shop);
  expect((await orderOf(mill, order.number, 'history { kind quantity provisional }')).history.at(-1)).toEqual({
    kind: 'DISPATCH',
    quantity: 5,
    provisional: true,
  });
  expect([await booksOf(mill), await linesOf(mill)]).toMatchObject([
    { STOCK: 2 },
    ['COMPENSATION -140.00', 'SHORTFALL -80.00'],
  ]);
  const payments = () => settlementOf(shop, 'payments { amount } heldPayments { amount }');
  await shop.step('signSettlement');
  expect([await shop.stage(), await payments()]).toEqual([
    'CLOSED',
    { payments: [], heldPayments: [{ amount: '220.00' }] },
  ]);
  // Back after the close, it can still dispute the charge.
  const [, { id: lineId }] = (await settlementOf(mill, 'lines { id }')).lines;
  await mill.call('disputeLine', { lineId, reason: 'All 7 t left.' });
  await mill.step('signSettlement');
  // The shop signed for 220.
  expect(await payments()).toEqual({ payments: [], heldPayments: [{ amount: '140.00' }] });
  await shop.step('signSettlement');
  expect(await payments()).toEqual({ payments: [{ amount: '140.00' }], heldPayments: [] });
});

test('a member whose signature becomes void has the whole time again', async () => {
  const { mill, shop } = await patientChain('PERFORMANCE');
  await server.sql(
    `UPDATE "Cycle" SET deadlines = $2 WHERE id = $1`,
    mill.cycleId,
    '[{"stage":"PERFORMANCE","hours":24}]',
  );
  await shop.step('signSettlement');
  await overdueBy(server, 59, shop);
  const [{ id: lineId }] = (await settlementOf(mill, 'lines { id }')).lines;
  await mill.call('disputeLine', { lineId, reason: 'Too much.' });
  const { deadline } = await mill.step('signSettlement', {}, 'deadline');
  expect(Math.round((new Date(deadline) - Date.now()) / 3_600_000)).toBe(24);
  await overdueBy(server, 30, shop);
  expect(await shop.stage()).toBe('PERFORMANCE');
});

test('a silent buyer has received what was sent, and sold no more than that', async () => {
  const { mill, shop } = await patientChain('EXECUTION');
  await ship(mill, await orderOf(mill), { quantity: 6 });
  await close(mill);
  await overdueBy(server, 61, mill);
  expect([await orderOf(shop), await booksOf(shop)]).toMatchObject([{ received: 120 }, { STOCK: 0, IN_TRANSIT: 0 }]);
  expect((await shop.inCycle('actuals', 'quantity')).map(({ quantity }) => quantity)).toEqual([20, 100, 20]);
});

test('without a grace period the others wait, and they never go on while nobody has answered', async () => {
  const [{ mill }, { shop }] = [await flourChain(server, 'EXECUTION'), await patientChain('EXECUTION')];
  await close(mill);
  for (const firm of [mill, shop]) await overdueBy(server, 600, firm);
  expect([await mill.stage(), await shop.stage()]).toEqual(['EXECUTION', 'EXECUTION']);
});

test('a convener that does not sign holds up neither the cycle nor the next', async () => {
  const { mill, shop } = await patientChain('PERFORMANCE');
  await FINISH.PERFORMANCE([shop]);
  await overdueBy(server, 61, shop);
  expect((await settlementOf(shop, 'heldPayments { amount }')).heldPayments).toEqual([{ amount: '140.00' }]);
  await shop.moveToCurrentCycle();
  expect(await shop.step('removeMember', { code: mill.code }, 'members { code isConvener }')).toEqual({
    members: [{ code: 'S', isConvener: true }],
  });
});

test('a member that makes no plan can be removed by any other, once the grace period is over', async () => {
  const { shop } = await patientChain('LOCAL_PLAN');
  await shop.planAlone();
  await overdueBy(server, 61, shop);
  await shop.step('reopenStage', { stage: 'DEFINITION' });
  expect(await shop.step('removeMember', { code: 'M' }, 'members { code }')).toEqual({ members: [{ code: 'S' }] });
});
