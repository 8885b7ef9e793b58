import { allPages, type Api } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { DatasetsQuery, DataTable } from '../generated/graphql';
import type { Row } from '../tables/definitions';

export const DATASETS = graphql(`
  query Datasets($chainId: ID!) {
    datasets(chainId: $chainId) {
      nodes {
        id
        name
        revision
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
export const COPY_DATASET = graphql(`
  mutation CopyDataset($chainId: ID!, $name: String!, $id: ID!) {
    createDataset(chainId: $chainId, name: $name, copyOf: $id) {
      id
    }
  }
`);
export const EDIT_DATA = graphql(`
  mutation EditData($id: ID!, $revision: Int!, $changes: [DataChange!]!) {
    editData(datasetId: $id, revision: $revision, changes: $changes) {
      id
    }
  }
`);
export const REVIEW = graphql(`
  query Review($id: ID!) {
    dataReview(datasetId: $id) {
      problems {
        table
        message
      }
      warnings {
        table
        message
      }
      rowCounts {
        table
        count
      }
    }
  }
`);

export type Dataset = DatasetsQuery['datasets']['nodes'][number];

export function useDatasets(): Reading<Dataset[]> {
  const chainId = useCycle().chain.id;
  return useLoad(['datasets', chainId], async (api) => (await api.send(DATASETS, { chainId })).datasets.nodes);
}

export function dataRows(api: Api, id: string, table: DataTable): Promise<Row[]> {
  return allPages(async (after) => (await api.send(ROWS, { id, table, after })).dataRows);
}

export async function revisionOf(api: Api, id: string): Promise<number> {
  return (await api.send(REVISION, { id })).dataset.revision;
}
