import type { OrdersQuery, SheetInput } from '../generated/graphql';
import type { Translate } from '../language/words';
import { placeOf } from '../lines/view';

type Order = OrdersQuery['orders']['nodes'][number];

export function orderSheet(
  name: string,
  orders: Order[],
  statusOf: (order: Order) => string,
  currency: string,
  t: Translate,
): SheetInput {
  const columns: [string, (order: Order) => string | number | null | undefined][] = [
    [t('Order', 'Orden'), ({ number }) => number],
    [t('Number in the ERP', 'Número en el ERP'), ({ erpNumber }) => erpNumber],
    [t('Item', 'Artículo'), ({ line }) => line.item],
    [t('Name', 'Nombre'), ({ line }) => line.itemName],
    [t('Unit', 'Unidad'), ({ line }) => line.unit],
    [t('Where', 'Dónde'), ({ line }) => placeOf(line)],
    [t('Status', 'Estado'), statusOf],
    [t('Due', 'Vence'), ({ duePeriod }) => duePeriod],
    [t('Ordered', 'Pedido'), ({ quantity }) => quantity],
    [t('Confirmed', 'Confirmado'), ({ confirmed }) => confirmed],
    [t('Dispatched', 'Despachado'), ({ dispatched }) => dispatched],
    [t('Received', 'Recibido'), ({ received }) => received],
    [`${t('Value', 'Valor')} (${currency})`, ({ value }) => Number(value)],
  ];
  return {
    name,
    rows: [columns.map(([heading]) => heading), ...orders.map((order) => columns.map(([, get]) => get(order) ?? null))],
  };
}
