import { termsSum } from './matrix.js';

export type Operand = Expression | number;

/** An immutable linear expression. A column may occur more than once; the model merges repeats. */
export class Expression {
  static readonly zero = new Expression([], [], 0);

  constructor(
    readonly columns: readonly number[],
    readonly coefficients: readonly number[],
    readonly constant: number,
  ) {}

  static of(operand: Operand): Expression {
    return typeof operand === 'number' ? new Expression([], [], operand) : operand;
  }

  get isConstant(): boolean {
    return this.columns.length === 0;
  }

  plus(other: Operand): Expression {
    return sum([this, other]);
  }

  minus(other: Operand): Expression {
    return this.plus(Expression.of(other).times(-1));
  }

  times(factor: number): Expression {
    if (factor === 0) return Expression.zero;
    if (factor === 1) return this;
    const coefficients = this.coefficients.map((coefficient) => coefficient * factor);
    return new Expression(this.columns, coefficients, this.constant * factor);
  }

  valueAt(values: Float64Array): number {
    return termsSum(this, values, this.constant);
  }
}

/** One column of a model. */
export class Variable extends Expression {
  constructor(readonly column: number) {
    super([column], [1], 0);
  }
}

export function sum(operands: Iterable<Operand>): Expression {
  const columns: number[] = [];
  const coefficients: number[] = [];
  let constant = 0;
  for (const operand of operands) {
    const part = Expression.of(operand);
    constant += part.constant;
    for (const column of part.columns) columns.push(column);
    for (const coefficient of part.coefficients) coefficients.push(coefficient);
  }
  return new Expression(columns, coefficients, constant);
}
