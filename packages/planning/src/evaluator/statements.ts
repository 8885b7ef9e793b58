import { at } from '@chainplan/lists';
import { type Text } from '@chainplan/tables';
import { type Chain, type Company, during, type Moment, type Subject } from '../chain/chain.js';
import { COST_LINES } from '../model/rulebook.js';
import { sumOf, total } from '../numbers.js';

export type StatementLine = keyof typeof COST_LINES;

/** The lines of a profit statement, in order. */
export const STATEMENT_LINES = Object.fromEntries(
  Object.entries(COST_LINES)
    .sort(([, a], [, b]) => a.place - b.place)
    .map(([line, { label }]) => [line, label]),
) as Readonly<Record<StatementLine, Text>>;

/** Expected money by line and period: revenue is positive, cost negative. Lines of zero are left out. */
export type Statement = Partial<Record<StatementLine, number[]>>;

export function profitOf(statement: Statement): number {
  return sumOf(Object.values(statement), total);
}

/** What a company spends itself; payments to members are left out. */
export function operatingCosts(statement: Statement): number {
  const costs = (Object.keys(statement) as StatementLine[]).filter((line) => COST_LINES[line].kind === 'cost');
  return -sumOf(costs, (line) => total(statement[line] ?? []));
}

/** Hears of each expected amount as it is booked, with what it is for. */
export type OnEntry = (company: Company, line: StatementLine, subject: Subject, amount: number) => void;

/** Books each company's money, weighted by the probability of its scenario. */
export class Statements {
  /** By index, so that the companies of a variant of the chain find theirs too. */
  private readonly byCompany: Statement[];

  constructor(
    private readonly chain: Chain,
    private readonly onEntry?: OnEntry,
  ) {
    this.byCompany = chain.companies.map(() => ({}));
  }

  earn(company: Company, line: StatementLine, subject: Subject, when: Moment, amount: number): void {
    const { period, probability } = when;
    if (amount * probability === 0) return;
    const byPeriod = (at(this.byCompany, company.index)[line] ??= this.chain.periods.map(() => 0));
    byPeriod[period] = during(byPeriod, when) + amount * probability;
    this.onEntry?.(company, line, subject, amount * probability);
  }

  pay(company: Company, line: StatementLine, subject: Subject, moment: Moment, amount: number): void {
    this.earn(company, line, subject, moment, -amount);
  }

  of(company: Company): Statement {
    const booked = at(this.byCompany, company.index);
    const lines = Object.keys(STATEMENT_LINES) as StatementLine[];
    return Object.fromEntries(lines.filter((line) => booked[line]).map((line) => [line, booked[line]]));
  }
}
