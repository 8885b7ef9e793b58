import type { Api } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { DatasetsQuery } from '../generated/graphql';

export const DATASETS = graphql(`
  query Datasets($chainId: ID!) {
    datasets(chainId: $chainId) {
      nodes {
        id
        name
        revision
        needs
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
export const COPY_DATASET = graphql(`
  mutation CopyDataset($chainId: ID!, $name: String!, $id: ID!, $requestId: String) {
    createDataset(chainId: $chainId, name: $name, copyOf: $id, requestId: $requestId) {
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
      otherWarnings {
        table
        message
      }
      doubts {
        kind
        title
        advice
        stake
        count
        places {
          table
          message
        }
      }
      days {
        leadTimes {
          name
          days
          inWorkingDays
          periods
        }
        daysOff
        resources {
          site
          resource
          regular
          overtime
        }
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

export async function revisionOf(api: Api, id: string): Promise<number> {
  return (await api.send(REVISION, { id })).dataset.revision;
}
