import { allPages, type Api } from '../api/client';
import { graphql } from '../generated';
import type { DataTable } from '../generated/graphql';
import type { Row } from './definitions';

const ROWS = graphql(`
  query DataRows($id: ID!, $table: DataTable!, $after: String) {
    dataRows(datasetId: $id, table: $table, first: 5000, after: $after) {
      nodes
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function dataRows(api: Api, id: string, table: DataTable): Promise<Row[]> {
  return allPages(async (after) => (await api.send(ROWS, { id, table, after })).dataRows);
}
