import type { Api } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { type Ask, type CountedPage, everyRow, IN_TABLE, type Paged, usePaged } from '../api/paged';
import { graphql } from '../generated';
import type { LineWordsFragment, PlanLinesQuery, PlanLinesQueryVariables } from '../generated/graphql';
import { itemOf, placeOf } from './view';

const LINES = graphql(`
  query PlanLines(
    $id: ID!
    $kinds: [LineKind!]
    $keys: [String!]
    $having: LineTrait
    $largest: LineMeasure
    $against: ID
    $search: String
    $first: Int!
    $skip: Int
    $after: String
  ) {
    plan(id: $id) {
      view {
        lines(
          kinds: $kinds
          keys: $keys
          having: $having
          largest: $largest
          against: $against
          search: $search
          first: $first
          skip: $skip
          after: $after
        ) {
          nodes {
            ...LineQuantities
            unitValues
            leadTime
            lotSize
            setups
            limits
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
const NAMES = graphql(`
  query LineNames(
    $id: ID!
    $kinds: [LineKind!]
    $keys: [String!]
    $having: LineTrait
    $search: String
    $first: Int!
    $after: String
  ) {
    plan(id: $id) {
      view {
        lines(kinds: $kinds, keys: $keys, having: $having, search: $search, first: $first, after: $after) {
          nodes {
            ...PlanLineWords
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

export type PlanLine = PlanLinesQuery['plan']['view']['lines']['nodes'][number];
export type LineFilter = Pick<PlanLinesQueryVariables, 'kinds' | 'keys' | 'having' | 'largest' | 'against'>;
type NameFilter = Pick<LineFilter, 'kinds' | 'keys' | 'having'>;

export async function readLines(api: Api, id: string, asked: LineFilter & Ask): Promise<CountedPage<PlanLine>> {
  return (await api.send(LINES, { id, ...asked })).plan.view.lines;
}

export function allLines(api: Api, id: string, filter?: LineFilter): Promise<PlanLine[]> {
  return everyRow((ask) => readLines(api, id, { ...filter, ...ask }));
}

/** The `wanted` lines of a plan, a page at a time. `filter` is what the reader has chosen of them. */
export function useLines(
  id: string | undefined,
  wanted: LineFilter,
  { size, filter }: { size: number; filter?: LineFilter },
): Paged<PlanLine> {
  return usePaged(['lines', id, wanted], (api, ask) => readLines(api, id ?? '', { ...wanted, ...ask }), {
    ...{ size, filter },
    fixed: true,
    enabled: !!id,
  });
}

async function readNames(api: Api, id: string, asked: NameFilter & Ask): Promise<CountedPage<LineWordsFragment>> {
  return (await api.send(NAMES, { id, ...asked })).plan.view.lines;
}

/** Lines to choose from. */
export function useLineChoices(id: string, wanted: NameFilter): Paged<LineWordsFragment> {
  return usePaged(['line choices', id, wanted], (api, ask) => readNames(api, id, { ...wanted, ...ask }), {
    size: IN_TABLE,
    fixed: true,
  });
}

/** All the `wanted` lines, without their figures. */
export function useLineNames(id: string, wanted: NameFilter): Reading<LineWordsFragment[]> {
  const load = async (api: Api): Promise<LineWordsFragment[]> =>
    wanted.keys?.length === 0 ? [] : everyRow((ask) => readNames(api, id, { ...wanted, ...ask }));
  return useLoad(['line names', id, wanted], load, { fixed: true });
}

export function asOption(line: LineWordsFragment): { value: string; label: string } {
  return { value: line.key, label: [itemOf(line), placeOf(line)].filter(Boolean).join(': ') };
}
