import { zip } from '@chainplan/lists';
import {
  type AnyRow,
  CASE_KINDS,
  CaseError,
  checkCase,
  type MakeOrBuyCase,
  msg,
  quote,
  type RiskCase,
  type Text,
} from '@chainplan/tables';
import { solveLine } from './make-or-buy/solve-line.js';
import type { Effort } from './proof.js';
import { optimiseRisk } from './risk/solve-risk.js';

export type SweptCase = RiskCase | MakeOrBuyCase;

/** A number of a case, and the range to try it over. */
export interface SweepRange {
  /** Without it, the field is one at the top of the case. */
  table?: string | undefined;
  /** From 1. Without it, the field is set in every row. */
  row?: number | undefined;
  field: string;
  from: number;
  to: number;
}

/** A supplier's share, or a source's share of its stage. */
export interface SweptShare {
  stage?: string;
  id: string;
  share: number;
}

export interface SweepPoint {
  value: number;
  /** The expected cost; with full prices, the demand at the cheapest offer included. */
  cost: number;
  allocation: SweptShare[];
}

export interface Sweep extends SweepRange {
  /** Every point is proven optimal, and every change between two of them is placed. */
  complete: boolean;
  points: SweepPoint[];
  /** The first value at which the answer is another one, and that answer. */
  changes: SweepPoint[];
}

const INTERVALS = 20;
/** A change is placed to within this part of the range. */
const PRECISION = 1e-5;
/** Continuous shares drift with some inputs. A smaller move is not another answer. */
const DRIFT = 0.02;

/** Throws a `CaseError` unless the range names a number of the case, and both its ends leave the case sound. */
export function checkSweep(swept: SweptCase, range: SweepRange): void {
  const { table, row, field, from, to } = range;
  const { header, tables } = CASE_KINDS[swept.kind];
  const refuse = (cause: Text): never => {
    throw new CaseError([{ cause }]);
  };
  const fields = table === undefined ? header : Object.entries(tables).find(([name]) => name === table)?.[1].fields;
  const numbers = Object.entries(fields ?? {}).flatMap(([name, { type }]) => (type === 'number' ? name : []));
  if (!numbers.includes(field)) {
    const [shown, known] = [
      quote(table === undefined ? field : `${table}.${field}`),
      numbers.join(', ') || Object.keys(tables).join(', '),
    ];
    refuse(msg('{shown} is not a number to sweep. Known are: {known}.', { shown, known }));
  }
  if (row !== undefined && !(table && rowsOf(swept, table)[row - 1]))
    refuse(msg('There is no row {row} to sweep.', { row }));
  if (!(from < to)) refuse(msg('A sweep must end above where it starts.'));
  for (const value of [from, to]) checkCase(withValue(swept, range, value));
}

/** Solves at even steps over a checked range, and then narrows down each place where the answer changes. */
export function sweep(swept: SweptCase, range: SweepRange, effort: Effort): Sweep {
  const { field, from, to } = range;
  const digits = Math.max(0, Math.ceil(-Math.log10((to - from) * PRECISION)));
  const allowed = (value: number): number => {
    if (field === 'maxSuppliers') return Math.round(value);
    if (field === 'demand' && swept.whole) {
      const units = swept.kind === 'supplier-risk' && swept.step ? Math.round(1 / swept.step) : 1;
      return Math.round(value / units) * units;
    }
    return field === 'step'
      ? 1 / Math.round(1 / value)
      : Math.min(to, Math.max(from, +value.toFixed(Math.min(digits, 100))));
  };
  let complete = true;
  const solveAt = (value: number): SweepPoint => {
    const changed = withValue(swept, range, value);
    const found =
      changed.kind === 'supplier-risk'
        ? optimiseRisk(changed, effort.limitedTo())
        : solveLine(changed, effort.limitedTo());
    const { status, objective, allocation } = found;
    complete &&= status === 'optimal';
    const shares = allocation.map((row) =>
      'supplier' in row
        ? { id: row.supplier, share: row.share }
        : { stage: row.stage, id: row.source, share: row.share },
    );
    return { value, cost: objective + ('baseCost' in found ? found.baseCost : 0), allocation: shares };
  };
  const isOnGrid = swept.kind === 'make-or-buy' || swept.step !== undefined || field === 'step';
  // Rounding to whole units moves a share a little with every demand.
  const rounding = (low: SweepPoint): number => (swept.whole && field === 'demand' ? 2 / Math.max(2, low.value) : 0);
  const changesBetween = (low: SweepPoint, high: SweepPoint): SweepPoint[] => {
    if (isSameAnswer(low, high, (isOnGrid ? 1e-9 : DRIFT) + rounding(low))) return [];
    const value = allowed((low.value + high.value) / 2);
    if (value <= low.value || value >= high.value) return [high];
    if (effort.isOver()) return ((complete = false), [high]);
    const middle = solveAt(value);
    return [...changesBetween(low, middle), ...changesBetween(middle, high)];
  };

  const values = new Set(
    Array.from({ length: INTERVALS + 1 }, (_, i) => allowed(from + ((to - from) * i) / INTERVALS)),
  );
  const points = [...values].flatMap((value, i) => (i === 0 || !effort.isOver() ? solveAt(value) : []));
  const changes = zip(points.slice(0, -1), points.slice(1)).flatMap(([low, high]) => changesBetween(low, high));
  return { ...range, complete: complete && points.length === values.size, points, changes };
}

function isSameAnswer({ allocation: some }: SweepPoint, { allocation: others }: SweepPoint, drift: number): boolean {
  const isAlike = (one: SweptShare, other: SweptShare): boolean =>
    one.stage === other.stage && one.id === other.id && Math.abs(one.share - other.share) <= drift;
  return some.length === others.length && zip(some, others).every(([one, other]) => isAlike(one, other));
}

function rowsOf(swept: SweptCase, table: string): AnyRow[] {
  return (swept as AnyRow)[table] as AnyRow[];
}

function withValue(swept: SweptCase, { table, row, field }: SweepRange, value: number): SweptCase {
  if (table === undefined) return { ...swept, [field]: value };
  const rows = rowsOf(swept, table).map((each, i) =>
    row === undefined || row === i + 1 ? { ...each, [field]: value } : each,
  );
  return { ...swept, [table]: rows };
}
