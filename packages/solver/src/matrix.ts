// The loops over all entries of a model. They index unchecked, because a check would cost more than the arithmetic.

/** Row `i` holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
export interface Matrix {
  rowStarts: Int32Array;
  columns: Int32Array;
  coefficients: Float64Array;
}

/** Columns, each with its coefficient at the same index. */
export interface Terms {
  columns: readonly number[];
  coefficients: readonly number[];
}

/** `entry` is the index in the matrix's `columns` and `coefficients`. */
export function forEachEntry(
  { rowStarts, columns, coefficients }: Matrix,
  row: number,
  visit: (column: number, coefficient: number, entry: number) => void,
): void {
  for (let entry = rowStarts[row]!, end = rowStarts[row + 1]!; entry < end; entry++)
    visit(columns[entry]!, coefficients[entry]!, entry);
}

export function rowSum({ rowStarts, columns, coefficients }: Matrix, row: number, values: Float64Array): number {
  let sum = 0;
  for (let entry = rowStarts[row]!, end = rowStarts[row + 1]!; entry < end; entry++)
    sum += coefficients[entry]! * values[columns[entry]!]!;
  return sum;
}

/** The least and the greatest size among a row's terms that are not zero. Without any, Infinity and 0. */
export function termSizes(matrix: Matrix, row: number, values: Float64Array): { least: number; most: number } {
  const sizes = { least: Infinity, most: 0 };
  forEachEntry(matrix, row, (column, coefficient) => {
    const size = Math.abs(coefficient * values[column]!);
    if (size > 0 && size < sizes.least) sizes.least = size;
    if (size > sizes.most) sizes.most = size;
  });
  return sizes;
}

export function coefficientsInUnits(matrix: Matrix, columnUnits: Float64Array, rowUnits: Float64Array): Float64Array {
  const scaled = new Float64Array(matrix.coefficients.length);
  rowUnits.forEach((unit, row) =>
    forEachEntry(matrix, row, (column, coefficient, entry) => {
      scaled[entry] = coefficient * (columnUnits[column]! / unit);
    }),
  );
  return scaled;
}

export function dot(coefficients: Float64Array, values: Float64Array, constant: number): number {
  return coefficients.reduce((sum, coefficient, column) => sum + coefficient * values[column]!, constant);
}

export function termsSum({ columns, coefficients }: Terms, values: Float64Array, constant: number): number {
  let sum = constant;
  for (let i = 0; i < columns.length; i++) sum += coefficients[i]! * values[columns[i]!]!;
  return sum;
}

export function joinedTerms(
  parts: readonly (number | (Terms & { constant: number }))[],
  factors?: readonly number[],
): Terms & { constant: number } {
  let length = 0;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i]!;
    if (typeof part !== 'number' && factors?.[i] !== 0) length += part.columns.length;
  }
  const [columns, coefficients] = [new Array<number>(length), new Array<number>(length)];
  let constant = 0;
  for (let i = 0, next = 0; i < parts.length; i++) {
    const part = parts[i]!;
    const factor = factors ? factors[i]! : 1;
    if (factor === 0) continue;
    constant += factor * (typeof part === 'number' ? part : part.constant);
    if (typeof part === 'number') continue;
    for (let term = 0; term < part.columns.length; term++, next++) {
      columns[next] = part.columns[term]!;
      coefficients[next] = factor * part.coefficients[term]!;
    }
  }
  return { columns, coefficients, constant };
}

export function addTerms(byColumn: Float64Array, { columns, coefficients }: Terms): void {
  for (let i = 0; i < columns.length; i++) byColumn[columns[i]!]! += coefficients[i]!;
}

export function addRow(byColumn: Float64Array, matrix: Matrix, row: number, times: number): void {
  forEachEntry(matrix, row, (column, coefficient) => (byColumn[column]! += times * coefficient));
}

/** Builds a matrix row by row. It merges repeated columns within a row, at which GLPK would abort. */
export class MatrixBuilder {
  private readonly rowStarts = [0];
  private readonly columns: number[] = [];
  private readonly coefficients: number[] = [];
  private readonly merged: Float64Array;
  private readonly touched: number[] = [];

  constructor(width: number) {
    this.merged = new Float64Array(width);
  }

  get matrix(): Matrix {
    return {
      rowStarts: new Int32Array(this.rowStarts),
      columns: new Int32Array(this.columns),
      coefficients: new Float64Array(this.coefficients),
    };
  }

  add(column: number, coefficient: number): void {
    this.merged[column]! += coefficient;
    this.touched.push(column);
  }

  endRow(): void {
    const { merged, touched, columns, coefficients } = this;
    for (const column of touched) {
      if (merged[column] === 0) continue;
      columns.push(column);
      coefficients.push(merged[column]!);
      merged[column] = 0;
    }
    touched.length = 0;
    this.rowStarts.push(columns.length);
  }
}

export function matrixOf(rows: readonly Terms[], width: number): Matrix {
  const builder = new MatrixBuilder(width);
  for (const { columns, coefficients } of rows) {
    for (let i = 0; i < columns.length; i++) builder.add(columns[i]!, coefficients[i]!);
    builder.endRow();
  }
  return builder.matrix;
}

/** Its rows are the columns of a matrix of this width. */
export function transposed({ rowStarts, columns, coefficients }: Matrix, width: number): Matrix {
  const turned = {
    rowStarts: new Int32Array(width + 1),
    columns: new Int32Array(columns.length),
    coefficients: new Float64Array(columns.length),
  };
  for (const column of columns) turned.rowStarts[column + 1]!++;
  for (let column = 0; column < width; column++) turned.rowStarts[column + 1]! += turned.rowStarts[column]!;
  const next = turned.rowStarts.slice();
  for (let row = 0, entry = 0; row + 1 < rowStarts.length; row++)
    for (const end = rowStarts[row + 1]!; entry < end; entry++) {
      const place = next[columns[entry]!]!++;
      turned.columns[place] = row;
      turned.coefficients[place] = coefficients[entry]!;
    }
  return turned;
}

/** The middle one of the numbers that are above zero. */
export function usual(numbers: readonly number[]): number | undefined {
  const sorted = numbers.filter((number) => number > 0).sort((a, b) => a - b);
  return sorted[sorted.length >> 1];
}
