import { expect } from 'vitest';
import { FINISH, runTo } from './firm.js';

export const [JANUARY, FEBRUARY, MARCH] = ['2027-01', '2027-02', '2027-03'];

/** A firm's first order with a partner, or the one with this number. */
export async function orderOf(firm, number, selection = '') {
  const orders = await firm.inCycle(
    'orders',
    `id number status quantity dispatched received toDispatch line { key partner } ${selection}`,
  );
  return orders.find((order) => (number ? order.number === number : order.line.partner));
}

export const send = (firm, name, { id }, input) => firm.step(name, { orders: [{ orderId: id, ...input }] });
export const take = (firm, kind, { id }, input) =>
  firm.step('takeOrderStep', { step: { orderId: id, kind, ...input } }, 'status');

/** Confirms an order and dispatches it, all of it unless told otherwise. */
export async function ship(seller, order, input) {
  await send(seller, 'confirmOrders', order);
  await send(seller, 'dispatchOrders', order, input);
}

/** Records figures for lines of one kind, each named by its customer or item. */
export async function record(firm, kind, figures, period = JANUARY) {
  const lines = await firm.lines('agreedPlan', kind);
  const actuals = Object.entries(figures).map(([name, quantity]) => ({
    lineKey: lines.find(({ customer, item }) => (customer ?? item) === name).key,
    period,
    quantity,
  }));
  await firm.step('recordActuals', { actuals });
  return actuals;
}

export const close = (firm) => firm.step('closePeriods', { restAsPlanned: true });

/** What a firm with one stock holds, by book. */
export async function booksOf(firm) {
  const balances = await firm.inCycle('balances', 'book quantity');
  return { STOCK: 0, IN_TRANSIT: 0, ...Object.fromEntries(balances.map(({ book, quantity }) => [book, quantity])) };
}

export async function rowsOf(firm, table) {
  return firm.list('dataRows', { datasetId: (await firm.dataset()).id, table });
}

export async function settlementOf(firm, selection, id = firm.cycleId) {
  return (await firm.call('cycle', { id }, `settlement { ${selection} }`)).settlement;
}

export async function linesOf(firm, id) {
  return (await settlementOf(firm, 'lines { kind amount }', id)).lines.map(({ kind, amount }) => `${kind} ${amount}`);
}

/** Ends the present cycle as planned, but without moving any goods, and takes the next as far as a stage. */
export async function nextCycle(firms, stage = 'DEFINITION') {
  for (const firm of firms)
    if (!(await firm.cycle('members { isMe closed }')).members.find(({ isMe }) => isMe).closed) await close(firm);
  await FINISH.PERFORMANCE(firms);
  for (const firm of firms) await firm.moveToCurrentCycle();
  await runTo(firms, stage);
}

/** As if the chain had agreed that its plans count on the open rests of earlier orders. */
export function countOnRests(server, { cycleId }) {
  return server.sql(`UPDATE "Cycle" SET "countsOnRests" = true WHERE id = $1`, cycleId);
}

/** The stage's deadline was this many minutes ago, and the job that watches it runs. */
export async function overdueBy(server, minutes, { cycleId }) {
  await server.sql(`UPDATE "Cycle" SET deadline = now() - make_interval(mins => $2) WHERE id = $1`, cycleId, minutes);
  await server.sql(`SELECT graphile_worker.add_job('checkDeadline', $1)`, { cycleId });
  const waiting = () =>
    server.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier = 'checkDeadline' AND run_at <= now()`);
  await expect.poll(waiting, { timeout: 20_000, interval: 20 }).toEqual([]);
}
