import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { DatasetsQuery, ReviewQuery } from '../generated/graphql';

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
const REVIEWED = graphql(`
  query Reviewed($id: ID!, $chainId: ID!) {
    dataset(id: $id) {
      revision
    }
    chain(id: $chainId) {
      currentCycle {
        id
        revision
        stage
      }
    }
  }
`);
const REVIEW = graphql(`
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

/** The check reads every table, so it runs again only when the data, the definition or the stage has changed. */
export function useReview(id: string): Reading<ReviewQuery> {
  const chainId = useCycle().chain.id;
  return useLoad(['review', id], async (api) =>
    api.atRevision(['reviewed', id], await api.send(REVIEWED, { id, chainId }), () => api.send(REVIEW, { id })),
  );
}
