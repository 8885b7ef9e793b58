import { Expression, type Operand, sum, Variable } from './expression.js';
import { addTerms, matrixOf } from './matrix.js';
import type { Program } from './program.js';

export interface VariableOptions {
  /** Default 0. */
  lower?: number;
  /** Default: no limit. */
  upper?: number;
  integer?: boolean;
  /** An integer that counts units which are tiny beside their flow. It is planned in fractions, and then repaired. */
  fine?: boolean;
  /** It carries goods from one period's balance to the next of the same stock. */
  carries?: boolean;
  /** The power of ten in which a solver should count it. Default: as the other variables of its rows. */
  scale?: number;
}

export interface Row<Tag> {
  terms: Expression;
  lower: number;
  upper: number;
  tag: Tag;
  place?: Place;
}

/** Where goods are balanced. It changes no answer, and tells the search which parts of a model belong together. */
export interface Place {
  /** Whether the equation's left side is what leaves the place, or what comes to it. */
  left: 'leaves' | 'comes';
  /** Goods never pass from one layer to another, as between scenarios. */
  layer: number;
  period: number;
  /** Such as the item. */
  group: number;
}

/** A bound that is a quotient, such as 0.3 / 0.1, may miss its whole number by a rounding error. */
const WHOLE_NUMBER_TOLERANCE = 1e-9;

/** A mixed-integer linear programme to maximise. Each row carries a tag that says what it stands for. */
export class LinearModel<Tag = unknown> {
  private lower: number[] = [];
  private upper: number[] = [];
  private integer: number[] = [];
  private units: number[] = [];
  private fine = new Set<number>();
  private carrying = new Set<number>();
  private guessed = new Set<number>();
  private readonly allRows: Row<Tag>[] = [];
  private readonly earnings: Expression[] = [];

  get rows(): readonly Row<Tag>[] {
    return this.allRows;
  }

  get objective(): Expression {
    return sum(this.earnings);
  }

  get hasIntegers(): boolean {
    return this.integer.includes(1);
  }

  /** By column; 0 where none is given. */
  get scales(): readonly number[] {
    return this.units;
  }

  get fineIntegers(): ReadonlySet<number> {
    return this.fine;
  }

  get carries(): ReadonlySet<number> {
    return this.carrying;
  }

  get guessedGates(): ReadonlySet<number> {
    return this.guessed;
  }

  variable({ lower = 0, upper = Infinity, integer, fine, carries, scale = 0 }: VariableOptions = {}): Variable {
    // GLPK gives no answer when an integer column has a fractional bound.
    this.lower.push(integer ? Math.ceil(lower - WHOLE_NUMBER_TOLERANCE) : lower);
    this.upper.push(integer ? Math.floor(upper + WHOLE_NUMBER_TOLERANCE) : upper);
    this.integer.push(integer ? 1 : 0);
    this.units.push(scale);
    if (fine) this.fine.add(this.lower.length - 1);
    if (carries) this.carrying.add(this.lower.length - 1);
    return new Variable(this.lower.length - 1);
  }

  binary(): Variable {
    return this.variable({ upper: 1, integer: true });
  }

  /** Says that in the rows `flows <= most * gate`, a best solution might need more than `most`. No proof then rests on them. */
  markAsGuess(gate: Expression): void {
    for (const column of gate.columns) this.guessed.add(column);
  }

  /** Gives a variable one value, so that it is an integer to decide no more. */
  fix({ column }: Variable, value: number): void {
    this.lower[column] = this.upper[column] = value;
    this.integer[column] = 0;
  }

  /** Gives a variable other bounds. */
  narrow(variable: Variable, lower: number, upper: number): void {
    if (lower === upper) return this.fix(variable, lower);
    this.lower[variable.column] = lower;
    this.upper[variable.column] = upper;
  }

  atMost(left: Expression, right: Operand, tag: Tag): void {
    if (right !== Infinity) this.between(left.minus(right), -Infinity, 0, tag);
  }

  atLeast(left: Expression, right: Operand, tag: Tag): void {
    if (right !== -Infinity) this.between(left.minus(right), 0, Infinity, tag);
  }

  equal(left: Expression, right: Operand, tag: Tag, place?: Place): void {
    this.between(left.minus(right), 0, 0, tag, place);
  }

  between(terms: Expression, lower: number, upper: number, tag: Tag, place?: Place): void {
    const holdsAlready = terms.isConstant && lower <= terms.constant && terms.constant <= upper;
    if (!holdsAlready) this.allRows.push({ terms, lower, upper, tag, place });
  }

  /** Adds to the objective. */
  earn(amount: Operand): void {
    if (amount !== Expression.zero) this.earnings.push(Expression.of(amount));
  }

  /** Takes from the objective. */
  spend(amount: Operand): void {
    this.earn(Expression.of(amount).times(-1));
  }

  clearObjective(): void {
    this.earnings.length = 0;
  }

  /** A model over the same variables, with no rows and no objective. In a `relaxed` one, integers may be fractions. */
  withSameVariables({ relaxed = false } = {}): LinearModel<Tag> {
    const copy = new LinearModel<Tag>();
    copy.lower = [...this.lower];
    copy.upper = [...this.upper];
    copy.integer = this.integer.map((flag) => (relaxed ? 0 : flag));
    copy.units = [...this.units];
    copy.fine = new Set(this.fine);
    copy.carrying = new Set(this.carrying);
    copy.guessed = new Set(this.guessed);
    return copy;
  }

  /** The same with the rows, but still with no objective. */
  withSameRows({ relaxed = false } = {}): LinearModel<Tag> {
    const copy = this.withSameVariables({ relaxed });
    for (const row of this.allRows) copy.allRows.push(row);
    return copy;
  }

  compile(): Program {
    const objective = new Float64Array(this.lower.length);
    let offset = 0;
    for (const part of this.earnings) {
      offset += part.constant;
      addTerms(objective, part);
    }
    const rows = this.allRows.map((row) =>
      row.place?.left === 'comes' ? { ...row, terms: row.terms.times(-1) } : row,
    );
    const program = {
      objective,
      offset,
      gapFloor: 1,
      lower: Float64Array.from(this.lower),
      upper: Float64Array.from(this.upper),
      integer: Int32Array.from(this.integer),
      rowLower: new Float64Array(rows.map((row) => row.lower - row.terms.constant)),
      rowUpper: new Float64Array(rows.map((row) => row.upper - row.terms.constant)),
      ...matrixOf(
        rows.map(({ terms }) => terms),
        this.lower.length,
      ),
      layers: new Int32Array(rows.map(({ place }) => place?.layer ?? -1)),
      periods: new Int32Array(rows.map(({ place }) => place?.period ?? -1)),
      groups: new Int32Array(rows.map(({ place }) => place?.group ?? -1)),
    };
    if (![program.objective, program.coefficients].every((numbers) => numbers.every(Number.isFinite))) {
      throw new RangeError('A coefficient of the model is not a finite number.');
    }
    return program;
  }
}
