import type { ReactNode } from 'react';
import { allPages } from '../api/client';
import { useApi, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import { useSession } from '../session/session';
import type { Changes } from '../tables/changes';
import { useTableDefinitions } from '../tables/definitions';
import { TableEditor } from '../tables/table-editor';
import { Loaded } from '../ui/states';

const EVENTS = graphql(`
  query SalesEvents($after: String) {
    salesEvents(first: 5000, after: $after) {
      nodes
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const EDIT = graphql(`
  mutation EditSalesEvents($revision: Int!, $changes: RowChanges!) {
    editSalesEvents(revision: $revision, changes: $changes)
  }
`);
export const SALES_REVISION = graphql(`
  query SalesRevision {
    salesRevision
  }
`);

/** The company's promotions, holidays and stock-outs, for its forecasts in every chain. */
export function Events(): ReactNode {
  const [api, editable] = [useApi(), useSession().is('PLANNER')];
  const table = useTableDefinitions().data?.find(({ name }) => name === 'events');
  // The revision is read first, so that the rows are never older than it.
  const reading = useLoad(['sales events'], async (api) => ({
    revision: (await api.send(SALES_REVISION, {})).salesRevision,
    rows: await allPages(async (after) => (await api.send(EVENTS, { after })).salesEvents),
  }));
  const save = (changes: Changes, revision: number): Promise<unknown> => api.send(EDIT, { revision, changes });
  return (
    <Loaded reading={reading}>
      {(saved) =>
        table && (
          <TableEditor
            table={table}
            {...saved}
            blank={{ kind: 'promotion' }}
            currency=""
            periods={[]}
            codesFor={() => undefined}
            save={editable ? save : undefined}
          />
        )
      }
    </Loaded>
  );
}
