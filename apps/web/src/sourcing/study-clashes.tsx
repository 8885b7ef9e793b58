import type { ReactNode } from 'react';
import { Clashes, type Shown } from '../drafts/clashes';
import type { Row } from '../tables/definitions';
import { datedIn, periodLabel, studyColumns } from './columns';
import type { StudyTables } from './draft';
import { useFigures } from './figures';
import type { StudyDraft } from './use-study-draft';

/** One list for all grids, so that no clash waits unseen behind a tab. */
export function StudyClashes({ draft, tables }: { draft: StudyDraft; tables: StudyTables }): ReactNode {
  const words = useFigures();
  const { t } = words;
  if (draft.clashes.length === 0) return null;
  const rows = draft.clashes.flatMap(({ mine, theirs }) => [mine, theirs].filter((row) => row !== undefined));
  const within = (grid: string, column: Shown<Row>): Shown<Row> => ({
    ...column,
    get: (row) => (row['grid'] === grid ? column.get(row) : undefined),
  });
  const columns = tables.flatMap((table) => {
    const own = rows.filter(({ grid }) => grid === table.name);
    return studyColumns(table, draft.grids, datedIn(table, own), words).map((column) => within(table.name, column));
  });
  const nameOf = (row: Row): string => {
    const table = tables.find(({ name }) => name === row['grid']);
    if (!table) return `${t('Periods')}, ${words.period(String(row['label'] ?? ''))}`;
    return [table.label, ...table.fields.flatMap(({ name, isKey }) => (isKey ? (row[name] ?? []) : []))].join(', ');
  };
  return <Clashes draft={draft} columns={[...columns, within('periods', periodLabel(t))]} nameOf={nameOf} />;
}
