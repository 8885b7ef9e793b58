import type { ReactNode } from 'react';
import { useApi, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { definitionTables } from '../imports/table-set';
import type { Changes } from '../tables/changes';
import type { AgreedTable, Field } from '../tables/definitions';
import { useNeeds } from '../tables/features';
import { TableEditor } from '../tables/table-editor';
import { Loaded } from '../ui/states';
import { definitionRows, revisionOf } from './rows';

const EDIT = graphql(`
  mutation EditDefinition($id: ID!, $revision: Int!, $changes: [DefinitionChange!]!) {
    editDefinition(cycleId: $id, revision: $revision, changes: $changes) {
      id
    }
  }
`);

export function DefinitionTable({ table, editable }: { table: AgreedTable; editable: boolean }): ReactNode {
  const api = useApi();
  const { id, currency, periods, members, chain } = useCycle();
  const features = useNeeds(chain.id);
  const name = table.definitionTable;
  // The revision is read first, so that the rows are never older than it.
  const reading = useLoad(['definition', id, name], async (api) => ({
    revision: await revisionOf(api, id),
    rows: await definitionRows(api, id, name),
    items: (await definitionRows(api, id, 'ITEMS')).map((item) => item.id as string),
  }));
  const save = (changes: Changes, revision: number): Promise<unknown> =>
    api.send(EDIT, { id, revision, changes: [{ table: name, ...changes }] });
  return (
    <Loaded reading={reading}>
      {({ rows, revision, items }) => {
        const codesFor = ({ refers }: Field): string[] | undefined =>
          refers === 'members' ? members.map(({ code }) => code) : refers === 'items' ? items : undefined;
        return (
          <TableEditor
            table={table}
            features={features}
            rows={rows}
            revision={revision}
            currency={currency}
            periods={periods}
            codesFor={codesFor}
            save={editable ? save : undefined}
            file={definitionTables(id, name).rows}
          />
        );
      }}
    </Loaded>
  );
}
