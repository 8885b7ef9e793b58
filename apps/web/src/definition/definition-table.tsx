import type { ReactNode } from 'react';
import { useApi, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { definitionTables } from '../imports/table-set';
import type { Changes } from '../tables/changes';
import { type AgreedTable, codesIn, type Field } from '../tables/definitions';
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

/** These have no list, and have to be spelt alike from row to row. */
const REPEATED = ['mode', 'route', 'leg', 'measure'];

export function DefinitionTable({
  table,
  features,
  editable,
}: {
  table: AgreedTable;
  features: readonly string[];
  editable: boolean;
}): ReactNode {
  const api = useApi();
  const { id, currency, periods, members } = useCycle();
  const name = table.definitionTable;
  const reading = useLoad(['definition', id, name], async (api) => {
    const revision = await revisionOf(api, id);
    const rows = await definitionRows(api, id, name, revision);
    return { revision, rows, items: await definitionRows(api, id, 'ITEMS', revision) };
  });
  const save = (changes: Changes, revision: number): Promise<unknown> =>
    api.send(EDIT, { id, revision, changes: [{ table: name, ...changes }] });
  return (
    <Loaded reading={reading}>
      {({ rows, revision, items }) => {
        const codesFor = ({ refers, name, isDate }: Field): readonly string[] | undefined => {
          if (refers === 'members') return members.map(({ code }) => code);
          if (refers === 'items') return codesIn(items, 'id');
          if (name === 'family') return codesIn(items, name);
          return isDate ? periods : REPEATED.includes(name) ? codesIn(rows, name) : undefined;
        };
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
