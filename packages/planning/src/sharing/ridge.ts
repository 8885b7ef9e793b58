import { at } from '@chainplan/lists';
import { sumOf } from '../numbers.js';

export interface Fit {
  coefficients: number[];
  /** By row, what the fit leaves of its target. */
  misses: number[];
  /** The same for a fit that has not seen that row. */
  unseenMisses: number[];
}

/**
 * Least squares that holds the coefficients near 0. A prior gives each column's variance, in units of the noise's.
 * Of several priors, the one under which the targets are likeliest is taken.
 */
export function ridgeFit(rows: readonly number[][], targets: readonly number[], priors: readonly number[][]): Fit {
  const columns = at(priors, 0).map((_, column) => rows.map((row) => at(row, column)));
  const products = columns.map((column) => columns.map((other) => dot(column, other)));
  const moments = columns.map((column) => dot(column, targets));
  const fits = priors.map((prior) => {
    const factor = cholesky(products.map((row, i) => row.with(i, at(row, i) + 1 / at(prior, i))));
    const coefficients = backward(factor, forward(factor, moments));
    const misses = rows.map((row, i) => at(targets, i) - dot(row, coefficients));
    const loss = dot(misses, misses) + sumOf(prior.keys(), (i) => at(coefficients, i) ** 2 / at(prior, i));
    const freedom = sumOf(factor.entries(), ([i, row]) => Math.log(at(row, i) ** 2 * at(prior, i)));
    return { factor, coefficients, misses, surprise: rows.length * Math.log(loss) + freedom };
  });
  const { factor, coefficients, misses } = fits.reduce((best, fit) => (fit.surprise < best.surprise ? fit : best));
  const leverages = rows.map((row) => sumOf(forward(factor, row), (entry) => entry ** 2));
  return { coefficients, misses, unseenMisses: misses.map((miss, i) => miss / (1 - at(leverages, i))) };
}

/** Over the length of the first. */
function dot(one: readonly number[], other: readonly number[]): number {
  return one.reduce((sum, entry, i) => sum + entry * at(other, i), 0);
}

/** The lower triangle that, times its transpose, gives a positive definite matrix. */
function cholesky(matrix: readonly number[][]): number[][] {
  const factor: number[][] = [];
  for (const [i, row] of matrix.entries()) {
    const left = forward(factor, row);
    factor.push([...left, Math.sqrt(at(row, i) - dot(left, left))]);
  }
  return factor;
}

/** Solves `factor · x = right`. */
function forward(factor: readonly number[][], right: readonly number[]): number[] {
  const x: number[] = [];
  for (const [i, row] of factor.entries()) x.push((at(right, i) - dot(x, row)) / at(row, i));
  return x;
}

/** Solves the same for the factor's transpose. */
function backward(factor: readonly number[][], right: readonly number[]): number[] {
  const x = [...right];
  for (const [i, row] of [...factor.entries()].reverse()) {
    const solved = (x[i] = at(x, i) / at(row, i));
    for (let j = 0; j < i; j++) x[j] = at(x, j) - at(row, j) * solved;
  }
  return x;
}
