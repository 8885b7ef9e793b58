import { expect, test } from 'vitest';
import { deliverAll, FINISH, runTo } from '../support/firm.js';
import { flourChainWithOrders } from '../support/flour-orders.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();

async function promisesIn(firm, plan) {
  const selection = `plan: ${plan} { view { customerOrders { nodes { order status promised parts { quantity } } } } }`;
  const { nodes } = (await firm.cycle(selection)).plan.view.customerOrders;
  return nodes.map(({ order, status, promised, parts }) => [
    order,
    status,
    promised,
    ...parts.map((part) => part.quantity),
  ]);
}

test.runIf(IS_LONG)('orders are promised, traced to a partner, and only their open rest rolls forward', async () => {
  const { mill, shop, firms } = await flourChainWithOrders(server, 'NEGOTIATION');
  expect((await promisesIn(shop, 'approvedPlan'))[1]).toEqual(['SO-2', 'ON_TIME', '2027-01-25', 500]);
  expect(await promisesIn(shop, 'proposal')).toEqual([
    ['SO-1', 'ON_TIME', '2027-01-20', 60],
    ['SO-2', 'LATE', '2027-02-28', 340, 160],
    ['SO-3', 'ON_TIME', '2027-03-10', 30],
  ]);
  expect(await promisesIn(mill, 'proposal')).toEqual([]);

  const asked = { planId: await shop.proposalId(), order: 'SO-2', item: 'F50' };
  expect((await mill.refused('traceCustomerOrder', asked)).message).toBe('This plan has no such order of yours.');
  const { id } = await shop.solve('traceCustomerOrder', asked);
  const { orderTrace } = await shop.call('solve', { id }, 'orderTrace { causes steps { kind quantity end isCause } }');
  expect(orderTrace.causes).toEqual([
    'It would take more, or sooner, than the plan has on Mill (works) → store, Flour.',
  ]);
  expect(orderTrace.steps.map(Object.values)).toEqual([
    ['DELIVERY', 340, '2027-01', false],
    ['PARTNER', 340, '2027-01-31', false],
    ['DELIVERY', 160, '2027-02', false],
    ['PARTNER', 160, '2027-02-28', true],
  ]);

  await runTo(firms, 'EXECUTION');
  // A change may cost an order its date, as when the mill breaks down.
  const wish = { kind: 'BREAKDOWN', period: '2027-01', quantity: 15 };
  const lineKeys = (await mill.lines('agreedPlan', 'PRODUCTION')).map(({ key }) => key);
  expect(await mill.solve('priceChange', { wish: { ...wish, lineKeys } })).toMatchObject({ status: 'DONE' });
  await deliverAll(firms);
  await shop.solve('planRestAgain');
  expect((await promisesIn(shop, 'outlook'))[0]).toEqual(['SO-2', 'LATE', '2027-02-28', 160]);
  for (const firm of firms) await firm.step('closePeriods', { restAsPlanned: true });
  await FINISH.PERFORMANCE(firms);
  await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
  await runTo(firms, 'NEGOTIATION');
  expect(await promisesIn(shop, 'proposal')).toEqual([
    ['SO-2', 'LATE', '2027-02-28', 160],
    ['SO-3', 'ON_TIME', '2027-03-10', 30],
  ]);
  const town = (await shop.lines('proposal', 'SALE')).find(({ customer }) => customer === 'town');
  expect(town.quantities).toEqual([160 + 100, 100, 100]);
});
