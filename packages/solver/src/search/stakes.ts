import { at } from '@chainplan/lists';
import { forEachEntry } from '../matrix.js';
import type { Optimum } from './relaxation.js';

/** An integer that the relaxation leaves a fraction matters this many times as much as one that it makes whole. */
const OF_FRACTIONS = 3;
/** Under this part of the mean stake, counted by the money, an integer is never worth branching on. */
const SLIGHT = 0.02;

/**
 * At most `count` integer columns on which most depends: their own cost, and the room that they take at the
 * relaxation's prices, times their `weights`. With the others left as fractions, branching is far quicker and loses little.
 */
export function weightiest({ program, values, prices }: Optimum, count: number, weights?: Float64Array): Set<number> {
  const columns = [...program.integer.keys()].filter((column) => program.integer[column] && weights?.[column] !== 0);
  const stakes = program.objective.map(Math.abs);
  prices.forEach((price, row) => {
    if (price === 0) return;
    forEachEntry(program, row, (column, coefficient) => {
      if (program.integer[column] && coefficient > 0)
        stakes[column] = at(stakes, column) + Math.abs(price) * coefficient;
    });
  });
  const sumOf = (power: number): number => columns.reduce((sum, column) => sum + at(stakes, column) ** power, 0);
  const least = (SLIGHT * sumOf(2)) / sumOf(1) || 0;
  const isWhole = (column: number): boolean => Math.abs(at(values, column) - Math.round(at(values, column))) < 1e-6;
  const weightOf = (column: number): number =>
    at(stakes, column) * (weights?.[column] ?? 1) * (isWhole(column) ? 1 : OF_FRACTIONS);
  const ranked = columns.filter((column) => at(stakes, column) >= least).sort((a, b) => weightOf(b) - weightOf(a));
  return new Set(ranked.slice(0, count));
}
