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

/** They are never older than the `revision`, which a caller that has just read it hands in. */
export async function definitionRows(api: Api, id: string, table: DefinitionTable, revision?: number): Promise<Row[]> {
  return api.atRevision(['definition rows', id, table], revision ?? (await revisionOf(api, id)), () =>
    allPages(async (after) => (await api.send(ROWS, { id, table, after })).definitionRows),
  );
}

export type Lane = Record<'seller' | 'from' | 'buyer' | 'to' | 'item', string> & { mode?: string };
