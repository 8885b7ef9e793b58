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
const REVISION = graphql(`
  query DatasetRevision($id: ID!) {
    dataset(id: $id) {
      revision
    }
  }
`);

export async function revisionOf(api: Api, id: string): Promise<number> {
  return (await api.send(REVISION, { id })).dataset.revision;
}

/** The revision is read first, so that the rows are never older than it. */
export async function dataTable(api: Api, id: string, table: DataTable): Promise<{ revision: number; rows: Row[] }> {
  const revision = await revisionOf(api, id);
  const read = (): Promise<Row[]> => allPages(async (after) => (await api.send(ROWS, { id, table, after })).dataRows);
  return { revision, rows: await api.atRevision(['data rows', id, table], revision, read) };
}

export async function dataRows(api: Api, id: string, table: DataTable): Promise<Row[]> {
  return (await dataTable(api, id, table)).rows;
}
