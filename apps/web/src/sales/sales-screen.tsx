'use client';
import { hasSome } from '@chainplan/lists';
import { Select } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { allPages, type Api, ApiError } from '../api/client';
import { useApi, useLoad } from '../api/hooks';
import { SALES_REVISION } from '../forecasts/events';
import { graphql } from '../generated';
import type { SoldItemsQuery } from '../generated/graphql';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { ImportAndExport } from '../imports/import-dialog';
import { SALES_HISTORY } from '../imports/table-set';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { type Changes, keyOf, nameOf } from '../tables/changes';
import { type Row, type TableDefinition, useTableDefinitions } from '../tables/definitions';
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
  // What others add or remove must not swap the table under unsaved edits.
  const [first, setFirst] = useState<string>();
  if (isLong && first === undefined && hasSome(items)) setFirst(items[0].item);
  const item = chosen ?? first;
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

function salesRows(api: Api, item?: string): Promise<Row[]> {
  return allPages(async (after) => (await api.send(ROWS, { item, after })).salesRows);
}

/** A row of another item than the one shown would replace a row that cannot be seen. */
async function refuseHidden(
  api: Api,
  table: TableDefinition,
  shown: string,
  { upsert }: Changes,
  t: Translate,
): Promise<void> {
  const others = new Set(upsert.flatMap(({ item }) => (typeof item === 'string' && item !== shown ? item : [])));
  const hidden = new Map<string, Row>();
  for (const item of others) for (const row of await salesRows(api, item)) hidden.set(keyOf(table, row), row);
  const problems = upsert.flatMap((row, i) => {
    const quantity = hidden.get(keyOf(table, row))?.quantity as number | undefined;
    if (quantity === undefined) return [];
    const message = t(
      '{row}: this row exists already, with a quantity of {quantity}. Show the rows of its item to change it.',
      { row: nameOf(table, row), quantity },
    );
    return { path: ['changes', 0, 'upsert', i, 'item'], message };
  });
  if (hasSome(problems)) throw new ApiError(problems[0].message, 'BAD_INPUT', problems);
}

function SalesTable({ item, editable }: { item?: string; editable: boolean }): ReactNode {
  const api = useApi();
  const table = useTableDefinitions().data?.find(({ name }) => name === 'sales');
  // The revision is read first, so that the rows are never older than it.
  const reading = useLoad(['sales', item], async (api) => ({
    revision: (await api.send(SALES_REVISION, {})).salesRevision,
    rows: await salesRows(api, item),
  }));
  const { t } = useWords();
  const save = async (changes: Changes, revision: number): Promise<unknown> => {
    if (table && item !== undefined) await refuseHidden(api, table, item, changes, t);
    return api.send(EDIT, { revision, changes });
  };
  return (
    <Loaded reading={reading}>
      {(saved) =>
        table && (
          <TableEditor
            table={table}
            {...saved}
            blank={item === undefined ? undefined : { item }}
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
