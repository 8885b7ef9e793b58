import type { SheetInput } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { placeOf } from '../lines/view';
import { isFromSupplier, type Order } from './orders';

type Column = [heading: string, get: (order: Order) => string | number | null | undefined];

export function orderSheet(
  name: string,
  orders: readonly Order[],
  statusOf: (order: Order) => string,
  currency: string,
  t: Translate,
): SheetInput {
  const ofSuppliers: Column[] = [
    [t('Supplier'), ({ line }) => line.supplier],
    [t('Ordered in'), ({ period }) => period],
    [t('Unit price'), ({ unitValue }) => unitValue],
  ];
  const columns: Column[] = [
    [t('Order'), ({ number }) => number],
    [t('Number in the ERP'), ({ erpNumber }) => erpNumber],
    [t('Item'), ({ line }) => line.item],
    [t('Name'), ({ line }) => line.itemName],
    [t('Unit'), ({ line }) => line.unit],
    [t('Where'), ({ line }) => placeOf(line)],
    [t('Status'), statusOf],
    [t('Due'), ({ duePeriod }) => duePeriod],
    [t('Start date'), ({ startDate }) => startDate],
    [t('Due date'), ({ dueDate }) => dueDate],
    [t('Ordered'), ({ quantity }) => quantity],
    [t('Confirmed'), ({ confirmed }) => confirmed],
    [t('Dispatched'), ({ dispatched }) => dispatched],
    [t('Received'), ({ received }) => received],
    [t('Lost##goods'), ({ lost }) => lost],
    [t('Returned'), ({ returned }) => returned],
    [t('Still to dispatch'), ({ toDispatch }) => toDispatch],
    ...(orders.some(isFromSupplier) ? ofSuppliers : []),
    [`${t('Value')} (${currency})`, ({ invoiceValue }) => Number(invoiceValue)],
  ];
  return {
    name,
    rows: [columns.map(([heading]) => heading), ...orders.map((order) => columns.map(([, get]) => get(order) ?? null))],
  };
}
