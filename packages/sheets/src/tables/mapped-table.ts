import { cellAt, textOf } from '../cells.js';
import type { Mapping, Matrix } from '../choices.js';
import type { Mapped } from '../layout/describe.js';
import type { Column, Outline } from '../layout/outline.js';
import { fold } from '../spelling/words.js';

/** A sheet with all that its mapping says of it, and what was proposed where that says nothing. */
export interface MappedTable extends Mapped {
  mapping?: Mapping;
  /** Its columns across the top have their headings as their `period`. */
  matrix?: Matrix;
  /** Required fields whose column is already being asked for. */
  inDoubt?: Set<string>;
  /** Whether reading it met a key twice. */
  hasRepeats?: boolean;
}

export function columnOf({ fields }: Mapped, field: string | undefined): Column | undefined {
  return [...fields].find(([, name]) => name === field)?.[0];
}

export function statedFor(
  mapping: Mapping | undefined,
  { group }: Column,
): NonNullable<Mapping['columns']>[number] | undefined {
  const name = fold(group) || group;
  return mapping?.columns?.findLast(({ heading }) => (fold(heading) || heading) === name);
}

const ROWS_SAMPLED = 500;

/** What the first rows hold in a column. */
export function wordsIn({ sheet, body }: Outline, { index }: Column): string[] {
  return body
    .slice(0, ROWS_SAMPLED)
    .map((row) => textOf(cellAt(sheet, row, index)))
    .filter(Boolean);
}
