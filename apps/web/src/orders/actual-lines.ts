import { useState } from 'react';
import { allPages, type Api } from '../api/client';
import { type Ask, type CountedPage, everyRow, IN_TABLE, type Paged, usePaged } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { type PagedDraft, usePagedDraft, type WithRows } from '../drafts/use-paged-draft';
import { graphql } from '../generated';
import type { LineKind, LineQuantitiesFragment } from '../generated/graphql';
import type { Value } from '../grid/column';
import type { LineFilter } from '../lines/lines';
import { countOf, type View } from '../lines/view';

const ACTUALS = graphql(`
  query Actuals($id: ID!, $keys: [String!]!, $after: String) {
    actuals(cycleId: $id, ofLines: $keys, first: 5000, after: $after) {
      nodes {
        lineKey
        period
        quantity
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const LINES = graphql(`
  query StandingLines(
    $id: ID!
    $kinds: [LineKind!]
    $keys: [String!]
    $largest: LineMeasure
    $search: String
    $first: Int!
    $skip: Int
    $after: String
  ) {
    cycle(id: $id) {
      standingView {
        lines(
          kinds: $kinds
          keys: $keys
          largest: $largest
          search: $search
          first: $first
          skip: $skip
          after: $after
        ) {
          nodes {
            ...LineQuantities
          }
          totalCount
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  }
`);
const NO_LINES = { nodes: [], totalCount: 0, pageInfo: { hasNextPage: false } };

export const RECORDED_KINDS: LineKind[] = [
  'PURCHASE',
  'PRODUCTION',
  'OVERTIME',
  'SHIFTS',
  'TRIPS',
  'SALE',
  'UNMET',
  'SCRAP',
  'STOCK',
];

export interface Row {
  lineKey: string;
  /** For each firm period. */
  actual: Value[];
}

/** A line of the agreed plan, with the changes since, and its recorded actuals. */
export interface Recorded extends WithRows<Row> {
  line: LineQuantitiesFragment;
}

export interface ActualLines extends PagedDraft<Recorded, Row> {
  list: Paged<Recorded>;
  kind: LineKind | undefined;
  setKind: (kind: LineKind | undefined) => void;
}

export const keyOf = ({ lineKey }: Row): string => lineKey;

/** Of many, those that are worth most come first. The lines with the keys in `without` have no rows. */
export function useActualLines(agreed: View, without: readonly string[]): ActualLines {
  const { id, periods, firmPeriods } = useCycle();
  const [kind, setKind] = useState<LineKind>();
  const largest = countOf(agreed, RECORDED_KINDS) > IN_TABLE ? 'VALUE' : undefined;
  const read = async (api: Api, asked: LineFilter & Ask): Promise<CountedPage<Recorded>> => {
    const { cycle } = await api.send(LINES, { id, ...asked, kinds: asked.kinds ?? RECORDED_KINDS, largest });
    const page = cycle.standingView?.lines ?? NO_LINES;
    const keys = page.nodes.map(({ key }) => key);
    const recorded = await allPages(async (after) => (await api.send(ACTUALS, { id, keys, after })).actuals);
    const byKey = new Map(recorded.map(({ lineKey, period, quantity }) => [lineKey + period, quantity]));
    const nodes = page.nodes.map((line) => {
      const actual = periods.slice(0, firmPeriods).map((label) => byKey.get(line.key + label));
      return { key: line.key, line, rows: without.includes(line.key) ? [] : [{ lineKey: line.key, actual }] };
    });
    return { ...page, nodes };
  };
  const list = usePaged(['actuals', id], read, { size: IN_TABLE, filter: { kinds: kind }, version: without.join() });
  const drafted = usePagedDraft(['edited actuals', id], list.nodes, keyOf, (api, keys) =>
    everyRow((ask) => read(api, { ...ask, keys })),
  );
  return { ...drafted, list, kind, setKind };
}
