import { allPages, type Api } from '../api/client';
import { graphql } from '../generated';
import type { DefinitionTable } from '../generated/graphql';
import type { Row } from '../tables/definitions';

const ROWS = graphql(`
  query DefinitionRows($id: ID!, $table: DefinitionTable!, $after: String) {
    definitionRows(cycleId: $id, table: $table, first: 5000, after: $after) {
      nodes
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const REVISION = graphql(`
  query Revision($id: ID!) {
    cycle(id: $id) {
      revision
    }
  }
`);

export async function revisionOf(api: Api, id: string): Promise<number> {
  return (await api.send(REVISION, { id })).cycle.revision;
}

export function definitionRows(api: Api, id: string, table: DefinitionTable): Promise<Row[]> {
  return allPages(async (after) => (await api.send(ROWS, { id, table, after })).definitionRows);
}

export type Lane = Record<'seller' | 'from' | 'buyer' | 'to' | 'item', string> & { mode?: string };
