import { at, zip } from '@chainplan/lists';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { IN_TABLE, usePaged } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { RequestsAndOffersQuery } from '../generated/graphql';
import type { GridContent } from '../grid/edits';
import { PagedGrid } from '../grid/paged-grid';
import { useWords } from '../language/preferences';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { Section } from '../ui/layout';
import { labelOf } from './publications';

const LANES = graphql(`
  query RequestsAndOffers($id: ID!, $search: String, $first: Int!, $skip: Int, $after: String) {
    requestsAndOffers(cycleId: $id, search: $search, first: $first, skip: $skip, after: $after) {
      nodes {
        partnerName
        isBuyer
        isLoad
        label
        unit
        request
        offer
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

type Lane = RequestsAndOffersQuery['requestsAndOffers']['nodes'][number];

interface Row {
  partner: string;
  lane: string;
  isLoad: boolean;
  what: string;
  isDifference?: boolean;
  /** Empty until they are published. */
  quantities: (number | null)[];
}

/**
 * On each of the company's lanes, what the buyer plans to order above what the seller plans to ship. The room that it
 * asks of a carrier is a request too.
 */
export function RequestsAndOffers(): ReactNode {
  const words = useWords();
  const { t } = words;
  const { id, periods } = useCycle();
  const list = usePaged(
    ['requests', id],
    async (api, ask) => (await api.send(LANES, { id, ...ask })).requestsAndOffers,
    {
      size: IN_TABLE,
    },
  );
  const rowsOf = ({ partnerName, isBuyer, isLoad, request, offer, ...named }: Lane): Row[] => {
    const lane = { partner: partnerName, lane: labelOf(named), isLoad };
    const difference =
      request && offer && zip(request, offer).map(([asked, given]) => +((given ?? 0) - (asked ?? 0)).toFixed(6));
    return [
      { ...lane, what: isBuyer ? t('Your request') : t('Their request'), quantities: request ?? [] },
      { ...lane, what: isBuyer ? t('Their offer') : t('Your offer'), quantities: offer ?? [] },
      ...(difference ? [{ ...lane, what: t('Difference'), isDifference: true, quantities: difference }] : []),
    ];
  };
  const contentOf = (lanes: readonly Lane[]): GridContent<Row> => {
    const rows = lanes.flatMap(rowsOf);
    const columns = [
      wordsColumn(t('Partner'), rows, ({ partner }) => partner),
      wordsColumn(rows.some(({ isLoad }) => isLoad) ? t('Item or route') : t('Item'), rows, ({ lane }) => lane),
      wordsColumn(t('What'), rows, ({ what }) => what),
      ...periodColumns<Row>(periods, words, (i) => ({
        hint: () => '–',
        mark: ({ isDifference, quantities }) =>
          isDifference ? (Math.abs(at(quantities, i) ?? 0) > 0.005 ? 'changed' : 'quiet') : undefined,
      })),
    ];
    return { rows, columns };
  };
  const title = t('Requests and offers');
  const about = [
    t('In the chain’s units. The difference is the offer less the request. A dash is not published yet.'),
    list.isLong && t('The largest differences come first.'),
  ];
  const empty = <Text size="sm">{t('Nothing is published yet.')}</Text>;
  return (
    <Section title={title} about={about.filter(Boolean).join(' ')}>
      <PagedGrid label={title} list={list} contentOf={contentOf} empty={empty} />
    </Section>
  );
}
