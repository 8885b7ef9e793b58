import { CaseError, type ChainCase, msg } from '@chainplan/tables';

export const NO_CUSTOMER_ORDERS = msg(
  'Private mode cannot plan customer orders. Enter them as demand, or let every member keep its data on the server.',
);

/** Agents bargain by prices, and that an order comes first has no price. */
export function refuseCustomerOrders({ customerOrders = [] }: Pick<ChainCase, 'customerOrders'>): void {
  if (customerOrders.length > 0) throw new CaseError([{ table: 'customerOrders', cause: NO_CUSTOMER_ORDERS }]);
}
