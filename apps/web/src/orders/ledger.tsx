import { Anchor, Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { allPages } from '../api/client';
import { useLoad } from '../api/hooks';
import { IN_TABLE, usePaged } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import type { Book, HoldingsQuery, MovementKind, MovementsQuery } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { itemOf } from '../lines/view';
import { Finder } from '../ui/finder';
import { Dialog } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const HOLDINGS = graphql(`
  query Holdings($id: ID!, $search: String, $first: Int!, $skip: Int) {
    holdings(cycleId: $id, search: $search, first: $first, skip: $skip) {
      nodes {
        place
        item
        itemName
        unit
        STOCK: inStock
        IN_TRANSIT: inTransit
        BACKORDER: onBackorder
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const MOVEMENTS = graphql(`
  query Movements($chainId: ID!, $place: String!, $item: String!, $after: String) {
    movements(chainId: $chainId, place: $place, item: $item, first: 5000, after: $after) {
      nodes {
        kind
        book
        isReversal
        period
        happened
        orderNumber
        quantity
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const SHOWN_AT_FIRST = 10;

type Balance = HoldingsQuery['holdings']['nodes'][number];
type Movement = MovementsQuery['movements']['nodes'][number];

const bookNames = (t: Translate): Record<Book, string> => ({
  STOCK: t('In stock'),
  IN_TRANSIT: t('In transit'),
  BACKORDER: t('On backorder'),
});

/** The company's balances, each of which opens to the movements behind it. Without any, nothing. */
export function Ledger(): ReactNode {
  const { t, quantity } = useWords();
  const { id, me, stage } = useCycle();
  const [chosen, setChosen] = useState<Balance>();
  const [all, setAll] = useState(false);
  const list = usePaged(['holdings', id], async (api, ask) => (await api.send(HOLDINGS, { id, ...ask })).holdings, {
    size: IN_TABLE,
  });
  if (list.total === 0 && !list.isLong) return null;
  const books = (Object.entries(bookNames(t)) as [Book, string][]).filter(([book]) =>
    list.nodes.some((each) => each[book] !== null),
  );
  const rows = list.nodes.slice(0, all ? undefined : SHOWN_AT_FIRST).map((holding) => [
    <Anchor key="item" component="button" size="sm" ta="left" onClick={() => setChosen(holding)}>
      {itemOf(holding)}
    </Anchor>,
    holding.place,
    ...books.map(([book]) => (holding[book] === null ? '–' : quantity(holding[book]))),
  ]);
  const title = t('Ledger');
  return (
    <Section
      title={title}
      about={
        me.closed || stage === 'CLOSED'
          ? t('At the end of the firm periods.')
          : t('By the steps so far. What you make, buy outside and sell enters it when you close.')
      }
      actions={
        !all &&
        rows.length < list.total && (
          <Button variant="subtle" size="compact-sm" onClick={() => setAll(true)}>
            {t('Show all {count}', { count: list.total })}
          </Button>
        )
      }
    >
      {all && <Finder label={title} list={list} />}
      <DataTable
        label={title}
        textColumns={2}
        head={[t('Item'), t('Where'), ...books.map(([, name]) => name)]}
        rows={rows}
      />
      {chosen && <Movements balance={chosen} onClose={() => setChosen(undefined)} />}
    </Section>
  );
}

const kindNames = (t: Translate): Record<MovementKind, string> => ({
  OPENING: t('Opening, from your data'),
  DISPATCH: t('Dispatched'),
  RECEIPT: t('Received'),
  LOSS: t('Lost##goods'),
  RETURN: t('Returned'),
  TAKE_BACK: t('Taken back'),
  ARRIVAL: t('Expected by your data'),
  PURCHASE: t('Bought'),
  PRODUCTION: t('Made'),
  BY_PRODUCT: t('By-product'),
  USE: t('Used'),
  SCRAP: t('Scrapped'),
  SALE: t('Sold'),
  UNMET: t('Unmet'),
  COUNT: t('Difference at a count'),
  CORRECTION: t('Corrected actual'),
});

function Movements({ balance, onClose }: { balance: Balance; onClose: () => void }): ReactNode {
  const { t, quantity, period } = useWords();
  const chainId = useCycle().chain.id;
  const { place, item } = balance;
  const reading = useLoad(['movements', chainId, place, item], (api) =>
    allPages(async (after) => (await api.send(MOVEMENTS, { chainId, place, item, after })).movements),
  );
  const title = `${itemOf(balance)}: ${place}`;
  const whatOf = ({ kind, isReversal, orderNumber, happened, period: booked }: Movement): string =>
    [
      kindNames(t)[kind],
      isReversal && t('reversed'),
      orderNumber,
      happened < booked && t('for {period}', { period: period(happened) }),
    ]
      .filter(Boolean)
      .join(' · ');
  const head = [t('Period'), t('What'), t('Book'), t('Quantity')];
  return (
    <Dialog wide title={title} onClose={onClose}>
      <Loaded reading={reading}>
        {(movements) => (
          <>
            <ExportMenu
              file={fileOfSheets(title, () => [
                {
                  name: t('Ledger'),
                  rows: [
                    head,
                    ...movements.map((each) => [each.period, whatOf(each), bookNames(t)[each.book], each.quantity]),
                  ],
                },
              ])}
            />
            <DataTable
              label={t('Ledger')}
              textColumns={3}
              head={head}
              rows={movements.map((each) => [
                period(each.period),
                whatOf(each),
                bookNames(t)[each.book],
                quantity(each.quantity),
              ])}
            />
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
