import { expect, test } from 'vitest';
import { deliverAll, runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { plantChain } from '../support/plant.js';
import { useServer } from '../support/server.js';
import { close, FEBRUARY, JANUARY, MARCH, nextCycle, rowsOf, send, take } from '../support/steps.js';

const server = useServer();
const ORDER =
  'id kind status period duePeriod quantity received lost unitValue value line { supplier recipe } history { id kind isReversed }';

const ofFarm = async (mill, period = JANUARY) =>
  (await mill.inCycle('orders', ORDER)).find((order) => order.line.supplier === 'Farm' && order.period === period);
const wheatOf = async (mill) => (await rowsOf(mill, 'STOCKS')).find(({ item }) => item === 'wheat');
const booksOf = async (mill) =>
  (await mill.inCycle('balances', 'book item quantity')).flatMap(({ book, item, quantity }) =>
    quantity ? `${book} ${item} ${quantity}` : [],
  );
const RESULTS = 'ownResults { plannedProfit actualProfit unplannedStock view { statement { line total } } }';
const resultsOf = async (mill) => {
  const { view, ...results } = (await mill.cycle(RESULTS)).ownResults;
  return { ...results, ...Object.fromEntries(view.statement.map(({ line, total }) => [line, total])) };
};

async function lineOf(mill, kind, name) {
  const { view } = (await mill.cycle(`agreedPlan { view { lines(kinds: [${kind}]) { nodes { key item supplier } } } }`))
    .agreedPlan;
  return view.lines.nodes.find(({ supplier, item }) => !name || (supplier ?? item) === name).key;
}
const buying = async (mill, quantity, period = JANUARY) => [
  { lineKey: await lineOf(mill, 'PURCHASE', 'Farm'), period, quantity },
];

test('a plant goes through a cycle as planned, and its open order rolls into the next', async () => {
  const { mill, firms } = await plantChain(server, 'EXECUTION');
  const order = await ofFarm(mill);
  expect(order).toMatchObject({
    status: 'UNDER_WAY',
    duePeriod: FEBRUARY,
    quantity: 14,
    unitValue: 50,
    value: '700.00',
  });
  expect((await mill.inCycle('orders', ORDER)).find(({ kind }) => kind === 'PRODUCTION').line.recipe).toBe('fine');
  await mill.step('recordActuals', { actuals: await buying(mill, 13) });
  expect(await ofFarm(mill)).toMatchObject({ quantity: 13, value: '780.00' });
  expect(await booksOf(mill)).toEqual(['STOCK wheat 7', 'IN_TRANSIT wheat 13']);
  await mill.step('recordActuals', { actuals: await buying(mill, null) });

  await runTo(firms, 'PERFORMANCE');
  expect(await booksOf(mill)).toEqual(['IN_TRANSIT wheat 14']);
  // 1,400 for the flour, less 700 + 5 for wheat, 350 + 40 + 10 to grind, and 3.50 for bran.
  expect(await resultsOf(mill)).toMatchObject({
    plannedProfit: '291.50',
    actualProfit: '291.50',
    unplannedStock: '0.00',
  });
  await nextCycle(firms);
  expect((await wheatOf(mill)).inTransit).toEqual({ [FEBRUARY]: 14 });
  expect(await rowsOf(mill, 'OPERATIONS')).toMatchObject([{ recipe: 'fine', running: true }]);

  await take(mill, 'PROMISE', order, { period: MARCH });
  await take(mill, 'LOSS', order, { quantity: 2 });
  expect((await wheatOf(mill)).inTransit).toEqual({ [MARCH]: 12 });
  expect(await ofFarm(mill)).toMatchObject({ quantity: 14, lost: 2, value: '600.00' });
  await expect(take(mill, 'LOSS', order, { quantity: 13 })).rejects.toThrow('more than is still on its way');
  await expect(take(mill, 'CANCEL', order)).rejects.toThrow('can be received, put off, or recorded as not coming');
});

test.runIf(IS_LONG)('a supplier that is short is not paid, and what it has still to bring is overdue', async () => {
  const { mill, firms } = await plantChain(server, 'PERFORMANCE');
  const order = await ofFarm(mill);
  await nextCycle(firms);
  await take(mill, 'LOSS', order, { quantity: 2 });
  await runTo(firms, 'EXECUTION');
  await deliverAll(firms);
  expect(await mill.step('closingWarnings')).toEqual([expect.stringContaining('Due from your supplier: 12 t.')]);
  await close(mill);
  expect(await ofFarm(mill)).toMatchObject({ status: 'CLOSED_SHORT', received: 12, lost: 2 });
  await mill.step('reopenPeriods');
  await send(mill, 'receiveOrders', order, { quantity: 9 });
  await runTo(firms, 'PERFORMANCE');
  expect(await ofFarm(mill)).toMatchObject({ status: 'UNDER_WAY', received: 9 });
  // It orders 2 t more at 60, gets 2 t back at the tier's 50, and its line is set up still.
  const results = await resultsOf(mill);
  expect([results.PURCHASES, results.SHIFTS, results.SETUPS]).toEqual(['-20.00', '-10.00', undefined]);
  await nextCycle(firms);
  expect(await wheatOf(mill)).toMatchObject({ initial: 2, expiring: { '2027-04': 2 } });
  expect((await mill.inCycle('exceptions', 'message')).map(({ message }) => message)).toEqual([
    expect.stringContaining('Overdue: 3 t.'),
  ]);
});

test.runIf(IS_LONG)(
  'a counter bounds one supplier, and a change plans around its failure and a broken lot',
  async () => {
    const { mill, shop, firms } = await plantChain(server, 'NEGOTIATION');
    const { view } = (await mill.cycle('proposal { view { lines { nodes { key supplier } } } }')).proposal;
    const lineKey = view.lines.nodes.find(({ supplier }) => supplier === 'Farm').key;
    await mill.solve('counterProposal', {
      cycleId: undefined,
      proposalId: await mill.proposalId(),
      bounds: [{ lineKey, period: JANUARY, most: 7 }],
    });
    await runTo(firms, 'EXECUTION');
    expect(await ofFarm(mill)).toMatchObject({ quantity: 7, unitValue: 60 });

    const actuals = [
      { lineKey: await lineOf(mill, 'SHIFTS'), period: JANUARY, quantity: 2.5 },
      { lineKey: await lineOf(mill, 'PRODUCTION'), period: JANUARY, quantity: 7.5 },
      { lineKey: await lineOf(mill, 'PURCHASE', 'Dealer'), period: JANUARY, quantity: 0.5 },
    ];
    await mill.step('recordActuals', { actuals });
    const priced = await mill.solve('priceChange', {
      wish: { kind: 'BREAKDOWN', lineKeys: [lineKey], period: JANUARY, quantity: 3 },
    });
    expect(priced.failure).toBeNull();
    const [{ id: changeId }] = await mill.inCycle('changes', 'id');
    expect(await mill.call('acceptChange', { changeId }, 'status')).toEqual({ status: 'AGREED' });
    expect(await ofFarm(mill)).toMatchObject({ quantity: 3, value: '180.00' });

    await take(mill, 'PROMISE', await ofFarm(mill), { period: MARCH });
    await shop.solve('planRestAgain');
    // The dealer fills February, less the half tonne that is left over. The farm's 3 t go to March.
    expect((await mill.lines('outlook', 'PURCHASE')).map(({ quantities }) => quantities[0])).toEqual([6, 4]);
  },
);

test.runIf(IS_LONG)('goods keep their age through corrections, before and after the settlement is signed', async () => {
  const { mill, firms } = await plantChain(server, 'PERFORMANCE');
  const [cycleId, lineKey] = [mill.cycleId, await lineOf(mill, 'PURCHASE', 'Dealer')];
  const bought = (quantity) =>
    mill.call('correctActuals', { cycleId, actuals: [{ lineKey, period: JANUARY, quantity }], reason: 'The invoice' });
  await bought(3);
  await nextCycle(firms);
  expect(await wheatOf(mill)).toMatchObject({ initial: 3, expiring: { [MARCH]: 3 } });
  await bought(5);
  expect(await wheatOf(mill)).toMatchObject({ initial: 5, expiring: { [MARCH]: 5 } });
});

test.runIf(IS_LONG)('a corrected purchase changes its order, its arrival and the next opening', async () => {
  const { mill, firms } = await plantChain(server, 'EXECUTION', { settings: { firmPeriods: 2 } });
  const [first, more, less] = [mill.cycleId, await buying(mill, 16), await buying(mill, 6)];
  const unplanned = await buying(mill, 3, FEBRUARY);
  await runTo(firms, 'PERFORMANCE');
  expect(await ofFarm(mill)).toMatchObject({ status: 'COMPLETE', received: 14 });
  await nextCycle(firms);
  expect(await wheatOf(mill)).toMatchObject({ initial: 7, expiring: { '2027-04': 7 } });
  const correct = (actuals) => mill.call('correctActuals', { cycleId: first, actuals, reason: 'The invoice' });
  await expect(correct(less)).rejects.toThrow('1 t more would have left than existed');
  await correct([...more, ...unplanned]);
  expect(await wheatOf(mill)).toMatchObject({ initial: 9, expiring: { '2027-04': 9 }, inTransit: { [MARCH]: 3 } });
  expect(await booksOf(mill)).toEqual(['STOCK wheat 9', 'IN_TRANSIT wheat 3']);

  await send(mill, 'receiveOrders', await ofFarm(mill, FEBRUARY));
  await expect(correct([{ ...unplanned[0], quantity: 1 }])).rejects.toThrow('has 3 t recorded as received');
});
