import { joinedTerms, termsSum } from './matrix.js';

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
    return other === Expression.zero ? this : sum([this, other]);
  }

  minus(other: Operand): Expression {
    if (typeof other === 'number') return new Expression(this.columns, this.coefficients, this.constant - other);
    return weighedSum([this, other], [1, -1]);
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

const ONCE = [1];

/** One column of a model. */
export class Variable extends Expression {
  constructor(readonly column: number) {
    super([column], ONCE, 0);
  }
}

export function sum(operands: Iterable<Operand>): Expression {
  return weighedSum(Array.isArray(operands) ? (operands as Operand[]) : [...operands]);
}

/** Each operand times the factor at its index. A bill of material has a million such terms, so each is written once. */
export function weighedSum(operands: readonly Operand[], factors?: readonly number[]): Expression {
  const { columns, coefficients, constant } = joinedTerms(operands, factors);
  return columns.length === 0 && constant === 0 ? Expression.zero : new Expression(columns, coefficients, constant);
}
