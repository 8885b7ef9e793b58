import { graphql } from '../generated';

export const REOPEN = graphql(`
  mutation Reopen($id: ID!, $stage: Stage!) {
    reopenStage(cycleId: $id, stage: $stage) {
      id
    }
  }
`);
