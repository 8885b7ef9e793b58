import { at } from '@chainplan/lists';
import type { Outline } from '../layout/outline.js';
import { isNumeric, type NamedTable, requiredKeysOf } from './field-names.js';
import { recogniseColumns } from './recognise-columns.js';

/** The one table that has its whole key, and most of the sheet's headings, among its fields' own names. */
export function tableWithHeadings({ columns }: Outline, candidates: NamedTable[]): NamedTable | undefined {
  const groups = new Set(columns.map(({ group }) => group)).size;
  const [best, second] = bestOf(candidates, ({ fields, headings }) => {
    const found = new Set(columns.flatMap(({ names }) => headings.find(names[0] ?? '') ?? []));
    const isWhole = requiredKeysOf(fields).every((field) => found.has(field));
    return isWhole && found.size >= Math.max(2, groups / 2) ? found.size : 0;
  });
  return second ? undefined : best;
}

/**
 * The tables that the usual names fit best. `mayLack` keys may be without a column, since a constant can stand for
 * each. A sheet whose name suggests the table needs less to show for it.
 */
export function tablesWithUsualHeadings(
  outline: Outline,
  candidates: NamedTable[],
  { mayLack, isSuggested }: { mayLack: number; isSuggested: boolean },
): NamedTable[] {
  return bestOf(candidates, (table) => {
    const { fields, doubts } = recogniseColumns(outline, table);
    const found = new Set([...fields.values(), ...doubts.map((doubt) => at(doubt.fields, 0))]);
    const keys = requiredKeysOf(table.fields);
    const lacking = keys.filter((key) => !found.has(key)).length;
    const hasFigures = [...found].some((name) => isNumeric(table.fields[name]));
    const isList = keys.length === 1 && (isSuggested || found.size > 2);
    const fits = lacking <= mayLack && lacking < keys.length && (hasFigures || isList);
    return fits && (isSuggested || found.size - lacking >= 2) ? found.size - 0.4 * lacking : 0;
  });
}

function bestOf(candidates: NamedTable[], scoreOf: (table: NamedTable) => number): NamedTable[] {
  const scores = candidates.map(scoreOf);
  const best = Math.max(...scores);
  return best > 0 ? candidates.filter((_, i) => scores[i] === best) : [];
}
