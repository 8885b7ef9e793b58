import { at } from '@chainplan/lists';
import { viewIn } from '../../core/plans/plans.js';
import { recordActuals } from '../../stages/execution/actuals.js';
import { closePeriods } from '../../stages/execution/closing.js';
import { FURTHER_STEPS } from '../../stages/orders/further-steps.js';
import { readOrders } from '../../stages/orders/order-list.js';
import { CONFIRM, DISPATCH, RECEIVE } from '../../stages/orders/shipping-steps.js';
import { handleOrders } from '../../stages/orders/take-steps.js';
import { acceptProposal } from '../../stages/negotiation/negotiation.js';
import { signSettlement } from '../../stages/performance/settlement.js';
import type { DemoChain } from './demo-chain.js';

/** Runs a cycle to its end with invented actuals: all goes to plan, except that one retailer gets `missing` sacks too few. */
export async function runInventedMonth(chain: DemoChain, retailer: string, missing: number): Promise<void> {
  await chain.prepareExchange();
  await chain.agreeOnLowest();
  const proposalId = await chain.solveJointly();
  const staff = [...chain.staff.values()];
  for (const { manager } of staff) await acceptProposal(manager, proposalId);
  const { id, startPeriod: period } = await chain.app.db.cycle.update({
    where: { id: (await chain.cycle()).id },
    data: { inventedActuals: true },
  });

  const { planner: shop } = chain.staff.of(retailer);
  const purchases = await readOrders(shop, { cycleId: id, kind: 'PURCHASE' });
  const short = at(
    purchases.sort((a, b) => b.quantity - a.quantity),
    0,
  );
  for (const [step, end] of [
    [CONFIRM, 'sellerId'],
    [DISPATCH, 'sellerId'],
    [RECEIVE, 'buyerId'],
  ] as const) {
    for (const { planner } of staff) {
      const orders = await readOrders(planner, { cycleId: id, kind: 'PURCHASE', [end]: planner.company.id });
      const inputs = orders.map((order) => ({
        orderId: order.id,
        quantity: step === DISPATCH && order.id === short.id ? order.quantity - missing : null,
      }));
      if (inputs.length > 0) await handleOrders(planner, id, step, inputs);
    }
  }
  const seller = chain.staff.of(short.line.partner ?? retailer);
  await handleOrders(seller.planner, id, FURTHER_STEPS.CLOSE_SHORT, [{ orderId: short.id }]);

  const lines = (await viewIn(chain.app.db, proposalId, shop.company.id)).lines
    .filter(({ item }) => item === short.line.item)
    .map(({ key, kind, customer, quantities }) => ({ key, kind, customer, planned: at(quantities, 0) }));
  const [sale] = lines.filter(({ kind }) => kind === 'SALE').sort((a, b) => b.planned - a.planned);
  const unmet = sale && lines.find(({ kind, customer }) => kind === 'UNMET' && customer === sale.customer);
  if (!sale || !unmet) throw new Error('A retailer of the demo does not sell what it buys.');
  await recordActuals(shop, id, [
    { lineKey: sale.key, period, quantity: sale.planned - missing },
    { lineKey: unmet.key, period, quantity: unmet.planned + missing },
  ]);
  for (const { planner } of staff) await closePeriods(planner, id, true);
  for (const { manager } of staff) await signSettlement(manager, id);
}
