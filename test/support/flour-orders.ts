import { flourChain } from './flour.js';

const order = (id, quantity, due, priority) => ({ id, customer: 'town', item: 'F50', quantity, due, priority });

/** The shop's town has ordered 560 sacks for January, and the mill makes 400 a month. */
export function flourChainWithOrders(server, stage) {
  const customerOrders = [
    order('SO-1', 60, '2027-01-20', 1),
    order('SO-2', 500, '2027-01-25'),
    order('SO-3', 30, '2027-03-10'),
  ];
  const markets = [{ customer: 'town', item: 'F50', unmet: 'backorder' }];
  return flourChain(server, stage, { shopData: { customerOrders, markets } });
}
