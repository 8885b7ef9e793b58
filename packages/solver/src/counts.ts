import { at } from '@chainplan/lists';
import { forEachEntry, matrixOf } from './matrix.js';
import type { Program } from './program.js';

/** An integer column that only counts the units of some others, which sum to it when each is taken so many times. */
export interface Count {
  column: number;
  row: number;
  columns: number[];
  coefficients: number[];
}

/** Those of the `fine` columns that are still integers, and stand in just the one equation that defines them. */
export function countsIn(program: Program, fine: ReadonlySet<number>): Count[] {
  if (fine.size === 0) return [];
  const uses = new Int32Array(program.lower.length);
  for (const column of program.columns) uses[column] = at(uses, column) + 1;
  const counts: Count[] = [];
  program.rowLower.forEach((least, row) => {
    if (least !== 0 || program.rowUpper[row] !== 0) return;
    forEachEntry(program, row, (column, unit) => {
      if (!fine.has(column) || !program.integer[column] || uses[column] !== 1) return;
      const count: Count = { column, row, columns: [], coefficients: [] };
      forEachEntry(program, row, (other, coefficient) => {
        if (other === column) return;
        count.columns.push(other);
        count.coefficients.push(-coefficient / unit);
      });
      counts.push(count);
    });
  });
  return counts;
}

/** The programme in fractions: the counts stay at nothing, and their rows are gone. */
export function withoutCounts(program: Program, counts: readonly Count[]): Program {
  const [integer, upper] = [program.integer.slice(), program.upper.slice()];
  for (const { column } of counts) integer[column] = upper[column] = 0;
  const gone = new Set(counts.map(({ row }) => row));
  const isKept = (_: number, row: number): boolean => !gone.has(row);
  const rows = [...program.rowLower.keys()].filter(isKept).map((row) => {
    const range = [at(program.rowStarts, row), at(program.rowStarts, row + 1)];
    return {
      columns: [...program.columns.subarray(...range)],
      coefficients: [...program.coefficients.subarray(...range)],
    };
  });
  return {
    ...program,
    ...matrixOf(rows, upper.length),
    integer,
    upper,
    rowLower: program.rowLower.filter(isKept),
    rowUpper: program.rowUpper.filter(isKept),
    layers: program.layers.filter(isKept),
    periods: program.periods.filter(isKept),
    groups: program.groups.filter(isKept),
  };
}
