import type { ReactNode } from 'react';
import { IN_TABLE } from '../api/paged';
import type { Column } from '../grid/column';
import type { GridContent } from '../grid/edits';
import { PagedGrid } from '../grid/paged-grid';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf } from '../lines/view';
import { Section } from '../ui/layout';
import { type Order, useOrders } from './orders';

/** Production orders, in the order in which they are to start. What was really made is typed with the actuals. */
export function WorkOrders(): ReactNode {
  const words = useWords();
  const list = useOrders('TO_MAKE', IN_TABLE / 2);
  const title = words.t('To make');
  if (list.total === 0 && !list.isLong && !list.reading.error) return null;
  return (
    <Section title={title}>
      <PagedGrid label={title} list={list} contentOf={(rows) => contentOf(rows, words)} />
    </Section>
  );
}

function contentOf(rows: readonly Order[], { t, date }: Words): GridContent<Order> {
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
  return { rows, columns };
}
