import { expect, test } from 'vitest';
import { addWideDataset, flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();

const linesOf = async (firm, id, args, fields = 'item') =>
  (await firm.call('plan', { id }, `view { lines(${args}) { totalCount nodes { ${fields} } } }`)).view.lines;

test('a large plan is searched, sorted and cut on the server, which parses it once', async () => {
  const { mill, shop } = await flourChain(server, 'LOCAL_PLAN');
  const { id } = (await mill.solve('startLocalSolve', { datasetId: await addWideDataset(mill, 100) })).plan;
  const items = async (args) => {
    const { totalCount, nodes } = await linesOf(mill, id, args);
    return [totalCount, ...nodes.map(({ item }) => item)];
  };
  // Item i sells 1 + i % 9 a month.
  expect(await items('kinds: SALE, largest: QUANTITY, first: 2, skip: 10')).toEqual([100, 'item 98', 'item 16']);
  expect(await items('kinds: PRODUCTION, largest: VALUE, first: 1')).toEqual([101, 'flour']);
  expect(await items('search: "BAKERS 99", having: QUANTITY')).toEqual([1, 'item 99']);
  expect(await items('having: PARTNER')).toEqual([1, 'flour']);
  expect(await items('keys: []')).toEqual([0]);
  expect(await items('kinds: SALE, skip: 100')).toEqual([100]);
  await expect(items('skip: -1')).rejects.toMatchObject({ code: 'BAD_INPUT', problems: [{ path: ['skip'] }] });

  const { view } = await mill.call('plan', { id }, 'view { sites lineCounts { kind count } flows { other value } }');
  expect(view.sites).toEqual(['works']);
  expect(view.lineCounts).toContainEqual({ kind: 'SALE', count: 100 });
  expect(view.flows).toEqual([
    { other: 'Shop', value: 3 * 8 * 200 },
    { other: 'bakers', value: 3 * 496 * 30 },
  ]);

  // With the stored view gone, only what the server has kept can answer, and only its owner.
  await server.sql('DELETE FROM "PlanView" WHERE "planId" = $1', id);
  expect(await items('kinds: SALE, search: "99"')).toEqual([1, 'item 99']);
  await expect(linesOf(shop, id, 'first: 1')).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test("the largest change from the baseline comes first, and a partner's plan cannot be measured against", async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  const { proposal, baseline } = await shop.cycle('proposal { id } baseline { id }');
  const sales = async (against) =>
    (await linesOf(shop, proposal.id, `kinds: SALE, largest: VALUE ${against}`, 'customer')).nodes;
  expect(await sales('')).toEqual([{ customer: 'town' }, { customer: 'farms' }]);
  expect(await sales(`against: "${baseline.id}"`)).toEqual([{ customer: 'farms' }, { customer: 'town' }]);
  const { moves, moveGroups } = await mill.call(
    'plan',
    proposal,
    'moves { kind amount } moveGroups(most: 0) { kind count amount moves { amount } }',
  );
  expect(moveGroups).toEqual(moves.map((move) => ({ ...move, count: 1, moves: [] })));
  const { approvedPlan } = await mill.cycle('approvedPlan { id }');
  await expect(sales(`against: "${approvedPlan.id}"`)).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('orders, holdings, publications and exceptions are found by their words', async () => {
  const { mill, shop } = await flourChain(server, 'EXECUTION');
  const count = async (firm, name, args) => (await firm.step(name, args, 'totalCount')).totalCount;
  const listed = (firm, list, args) => firm.inCycle('orderList', 'number', { list, ...args });
  const order = [{ number: 'S/M/1/001' }];
  expect([await listed(mill, 'TO_SHIP'), await listed(mill, 'TO_RECEIVE')]).toEqual([order, []]);
  expect(await listed(shop, 'TO_RECEIVE', { search: 'f50 mill', onlyOpen: true })).toEqual(order);
  // The buyer's own code for the item is not the seller's to find.
  expect(await listed(mill, 'TO_SHIP', { search: 'f50' })).toEqual([]);
  expect(await listed(mill, 'TO_SHIP', { numbers: ['S/M/1/002'] })).toEqual([]);
  expect(await count(mill, 'orderList', { list: 'TO_MAKE' })).toBe(1);

  const [{ id: orderId }] = await shop.orders();
  for (const step of ['confirmOrders', 'dispatchOrders']) await mill.step(step, { orders: [{ orderId }] });
  expect(await shop.inCycle('holdings', 'item inTransit', { search: 'store' })).toEqual([
    { item: 'F50', inTransit: 140 },
  ]);
  await shop.step('receiveOrders', { orders: [{ orderId }] });
  expect(await listed(shop, 'TO_RECEIVE', { onlyOpen: true })).toEqual([]);

  expect(await shop.inCycle('requestsAndOffers', 'partnerName isBuyer request offer', { search: 'flour' })).toEqual([
    { partnerName: 'Mill', isBuyer: true, request: [5, 5, 5], offer: [8, 8, 8] },
  ]);
  expect(await shop.inCycle('shownLines', 'kind', { own: false })).toEqual([{ kind: 'CONFIRMATIONS' }]);

  const [first, ...others] = await mill.inCycle('exceptions', 'id');
  expect(await mill.inCycle('exceptions', 'id', { skip: 1 })).toEqual(others);
  await mill.call('resolveException', { exceptionId: first.id, note: 'Llamé' });
  const all = await mill.inCycle('exceptions', 'resolvedAt');
  for (const resolved of [true, false])
    expect(await count(mill, 'exceptions', { resolved })).toBe(
      all.filter((each) => !!each.resolvedAt === resolved).length,
    );
  expect(await mill.inCycle('exceptions', 'id', { search: 'llame' })).toEqual([first]);
});
