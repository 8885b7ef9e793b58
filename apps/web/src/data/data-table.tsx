import { type ReactNode, useRef } from 'react';
import { ApiError } from '../api/client';
import { useApi, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { dataTables } from '../imports/table-set';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { applied, type Changes, inOrder } from '../tables/changes';
import { dataTable } from '../tables/data-rows';
import type { OwnTable, Row } from '../tables/definitions';
import { TableEditor } from '../tables/table-editor';
import { Loaded } from '../ui/states';
import { useCodes } from './codes';
import { type Dataset, EDIT_DATA } from './datasets';
import { type Deleted, useSaveAsNew } from './deleted-alternative';

const OF_HAULIERS = ['haulier', 'rate', 'minimumCharge'];

function withoutHauliers(table: OwnTable, rows: readonly Row[]): OwnTable {
  if (table.dataTable !== 'ROUTES' || rows.some(({ haulier }) => haulier !== undefined)) return table;
  return { ...table, fields: table.fields.filter(({ name }) => !OF_HAULIERS.includes(name)) };
}

export function DatasetTable({
  dataset,
  table,
  features,
  onlyCarries,
  deleted,
}: {
  dataset: Dataset;
  table: OwnTable;
  features: readonly string[];
  /** Such a company has no goods for a haulier. */
  onlyCarries: boolean;
  deleted?: Deleted;
}): ReactNode {
  const { t } = useWords();
  const { id } = dataset;
  const [api, saveAsNew] = [useApi(), useSaveAsNew()];
  const copyId = useRef<string>(undefined);
  const { currency, periods } = useCycle();
  const editable = useSession().is('PLANNER');
  const name = table.dataTable;
  const reading = useLoad(['rows', id, name], async (api, last?: { revision: number; rows: readonly Row[] }) => {
    const { revision, rows } = await dataTable(api, id, name);
    return last?.revision === revision ? last : { revision, rows: inOrder(table, rows) };
  });
  const codes = useCodes(id, table, features);
  const explain = (error: ApiError): never => {
    if (error.code !== 'NOT_FOUND') throw error;
    throw new ApiError(t('Nothing is saved yet. Save again to keep your changes in a new alternative.'), error.code);
  };
  const save = async (changes: Changes, revision: number): Promise<unknown> => {
    if (!deleted) return api.send(EDIT_DATA, { id, revision, changes: [{ table: name, ...changes }] }).catch(explain);
    const rows = applied(table, changes, reading.data?.rows ?? []);
    return (copyId.current = await saveAsNew(dataset.name, deleted.first, name, rows));
  };
  return (
    <Loaded reading={reading} keepsDeleted>
      {(saved) => (
        <TableEditor
          table={onlyCarries ? withoutHauliers(table, saved.rows) : table}
          {...saved}
          currency={currency}
          periods={periods}
          {...codes}
          features={features}
          save={editable ? save : undefined}
          onSaved={() => copyId.current && deleted?.show(copyId.current)}
          file={dataTables(id, name).rows}
        />
      )}
    </Loaded>
  );
}
