import type { ReactNode } from 'react';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf } from '../lines/view';
import { Section } from '../ui/layout';
import type { Order } from './orders';

/** Production orders, in the order in which they are to start. What was really made is typed with the actuals. */
export function WorkOrders({ orders }: { orders: Order[] }): ReactNode {
  const { t, date } = useWords();
  const rows = orders
    .filter(({ kind }) => kind === 'PRODUCTION')
    .sort((a, b) => a.startDate.localeCompare(b.startDate) || a.dueDate.localeCompare(b.dueDate));
  if (rows.length === 0) return null;
  const words = (label: string, get: (order: Order) => string): Column<Order> => ({
    ...wordsColumn(label, rows, get),
    isKey: false,
  });
  const columns = [
    wordsColumn(t('Item'), rows, ({ line }) => itemOf(line)),
    words(t('Start date'), ({ startDate }) => date(startDate)),
    {
      id: 'quantity',
      label: t('Quantity'),
      width: 100,
      isNumber: true,
      decimals: 2,
      get: (row: Order) => row.quantity,
    },
    words(t('Due date'), ({ dueDate }) => date(dueDate)),
    words(t('Where'), ({ line }) => placeOf(line)),
    words(t('Order'), ({ number }) => number),
  ];
  return (
    <Section title={t('To make')}>
      <Grid label={t('To make')} rows={rows} columns={columns} />
    </Section>
  );
}
