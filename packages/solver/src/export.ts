import { modelData, openHighs } from './backends/highs-model.js';
import type { LinearModel } from './linear-model.js';

export type ModelFormat = 'mps' | 'lp';

const LONGEST_NAME = 200;

/** The model as a file for another solver. A column without a name is called after the first row that it is in. */
export async function writeModel<Tag>(
  model: LinearModel<Tag>,
  format: ModelFormat,
  columnNames: ReadonlyMap<number, string>,
  rowName: (tag: Tag) => string,
): Promise<Uint8Array> {
  const highs = await openHighs();
  const program = model.compile();
  const rows = model.rows.map(({ tag }) => rowName(tag));
  const columns = Array.from(program.lower, (_, column) => columnNames.get(column));
  model.rows.forEach(({ terms }, row) => terms.columns.forEach((column) => (columns[column] ??= `for_${rows[row]}`)));
  return highs.withModel(modelData(highs, program), (written) => {
    written.options.set({ output_flag: false });
    plain(columns.map((name) => name ?? 'x')).forEach((name, column) => written.passColName(column, name));
    plain(rows).forEach((name, row) => written.passRowName(row, name));
    return format === 'mps' ? written.exportModel('mps') : Buffer.from(written.exportModel('lp'));
  });
}

/** Unique, and in the few characters that every solver reads. */
function plain(names: string[]): string[] {
  const uses = new Map<string, number>();
  return names.map((name) => {
    const safe = name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .replace(/[^A-Za-z0-9]+/g, '_')
      .slice(0, LONGEST_NAME);
    uses.set(safe, (uses.get(safe) ?? 0) + 1);
    return uses.get(safe) === 1 ? safe : `${safe}.${uses.get(safe)}`;
  });
}
