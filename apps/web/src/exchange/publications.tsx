import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { IN_TABLE, usePaged } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { PublicationKind, ShownLinesQuery } from '../generated/graphql';
import type { GridContent } from '../grid/edits';
import { PagedGrid } from '../grid/paged-grid';
import { useWords } from '../language/preferences';
import { lineColumns } from '../lines/line-grid';
import { Section } from '../ui/layout';

const SHOWN = graphql(`
  query ShownLines(
    $id: ID!
    $own: Boolean!
    $kinds: [PublicationKind!]
    $search: String
    $first: Int!
    $skip: Int
    $after: String
  ) {
    shownLines(cycleId: $id, own: $own, kinds: $kinds, search: $search, first: $first, skip: $skip, after: $after) {
      nodes {
        partnerName
        kind
        label
        unit
        quantities
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

type Line = ShownLinesQuery['shownLines']['nodes'][number];

interface PublicationsProps {
  side: 'from' | 'to';
  title: string;
  /** Without it, lines of every kind but requests and offers, and nothing if there are none. */
  only?: PublicationKind;
}

export function Publications({ side, title, only }: PublicationsProps): ReactNode {
  const words = useWords();
  const { t } = words;
  const { id, periods } = useCycle();
  const names: Partial<Record<PublicationKind, string>> = {
    FORECASTS: t('Forecast'),
    STOCK: t('Stock'),
    CAPACITY: t('Capacity'),
  };
  const wanted = { id, own: side === 'from', kinds: only ?? (Object.keys(names) as PublicationKind[]) };
  const list = usePaged(
    ['shown', wanted],
    async (api, ask) => (await api.send(SHOWN, { ...wanted, ...ask })).shownLines,
    {
      size: IN_TABLE,
    },
  );
  if (list.total === 0 && !list.isLong && !only) return null;
  const describe: Record<string, (line: Line) => string> = {
    [t('Partner')]: ({ partnerName }) => partnerName,
    [t('What')]: ({ kind }) => names[kind] ?? '',
    [t('Item')]: labelOf,
  };
  const contentOf = (rows: readonly Line[]): GridContent<Line> => ({
    rows,
    columns: lineColumns({ periods, rows, describe }, words),
  });
  return (
    <Section title={title}>
      <PagedGrid label={title} list={list} contentOf={contentOf} empty={<Text size="sm">{t('None so far.')}</Text>} />
    </Section>
  );
}

export function labelOf({ label, unit }: { label: string; unit?: string | null }): string {
  return unit ? `${label} (${unit})` : label;
}
