'use client';
import { hasSome } from '@chainplan/lists';
import { Select } from '@mantine/core';
import type { ReactNode } from 'react';
import { allPages } from '../api/client';
import { useApi, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { SoldItemsQuery } from '../generated/graphql';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { ImportAndExport } from '../imports/import-dialog';
import { SALES_HISTORY } from '../imports/table-set';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import type { Changes } from '../tables/changes';
import { useTableDefinitions } from '../tables/definitions';
import { TableEditor } from '../tables/table-editor';
import { Heading, Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const ITEMS = graphql(`
  query SoldItems($after: String) {
    soldItems(first: 5000, after: $after) {
      nodes {
        item
        firstPeriod
        lastPeriod
        rows
        quantity
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const REVISION = graphql(`
  query SalesRevision {
    salesRevision
  }
`);
const ROWS = graphql(`
  query SalesRows($item: String, $after: String) {
    salesRows(item: $item, first: 5000, after: $after) {
      nodes
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const EDIT = graphql(`
  mutation EditSales($revision: Int!, $changes: RowChanges!) {
    editSales(revision: $revision, changes: $changes)
  }
`);

type SoldItem = SoldItemsQuery['soldItems']['nodes'][number];

/** A longer history is shown an item at a time. */
const MOST_ROWS_SHOWN = 20_000;

export function SalesScreen(): ReactNode {
  const { t } = useWords();
  const editable = useSession().is('PLANNER');
  const items = useLoad(['sold items'], (api) =>
    allPages(async (after) => (await api.send(ITEMS, { after })).soldItems),
  );
  return (
    <>
      <Heading
        title={t('Sales history')}
        about={t('What your company has sold, for its forecasts in every chain. No partner sees it.')}
        actions={items.data && <ImportAndExport tables={SALES_HISTORY} editable={editable} />}
      />
      <Loaded reading={items}>{(sold) => <History items={sold} editable={editable} />}</Loaded>
    </>
  );
}

function History({ items, editable }: { items: SoldItem[]; editable: boolean }): ReactNode {
  const { t } = useWords();
  const [chosen, choose] = useChoice('item');
  const isLong = items.reduce((sum, { rows }) => sum + rows, 0) > MOST_ROWS_SHOWN;
  const item =
    items.find((each) => each.item === chosen)?.item ?? (isLong && hasSome(items) ? items[0].item : undefined);
  const title = t('By item');
  const columns: Column<SoldItem>[] = [
    wordsColumn(t('Item'), items, ({ item }) => item),
    wordsColumn(t('First period'), items, ({ firstPeriod }) => firstPeriod),
    wordsColumn(t('Last period'), items, ({ lastPeriod }) => lastPeriod),
    { id: 'rows', label: t('Rows'), width: 110, isNumber: true, total: true, get: ({ rows }) => rows },
    {
      id: 'quantity',
      label: t('Quantity'),
      width: 170,
      isNumber: true,
      decimals: 2,
      total: true,
      get: ({ quantity }) => quantity,
    },
  ];
  const picker = (
    <Select
      aria-label={t('Show the rows of')}
      placeholder={t('Rows of all items')}
      searchable
      clearable={!isLong}
      clearButtonProps={{ 'aria-label': t('All items') }}
      limit={100}
      data={items.map(({ item }) => item)}
      value={item ?? null}
      onChange={choose}
    />
  );
  return (
    <>
      {items.length > 0 && (
        <Section title={title} actions={items.length > 1 && picker}>
          <Grid label={title} rows={items} columns={columns} />
        </Section>
      )}
      <SalesTable key={item} item={item} editable={editable} />
    </>
  );
}

function SalesTable({ item, editable }: { item?: string; editable: boolean }): ReactNode {
  const api = useApi();
  const table = useTableDefinitions().data?.find(({ name }) => name === 'sales');
  // The revision is read first, so that the rows are never older than it.
  const reading = useLoad(['sales', item], async (api) => ({
    revision: (await api.send(REVISION, {})).salesRevision,
    rows: await allPages(async (after) => (await api.send(ROWS, { item, after })).salesRows),
  }));
  const save = (changes: Changes, revision: number): Promise<unknown> => api.send(EDIT, { revision, changes });
  return (
    <Loaded reading={reading}>
      {(saved) =>
        table && (
          <TableEditor
            table={table}
            {...saved}
            currency=""
            periods={[]}
            codesFor={() => undefined}
            save={editable ? save : undefined}
            file={item ? undefined : SALES_HISTORY.rows}
          />
        )
      }
    </Loaded>
  );
}
