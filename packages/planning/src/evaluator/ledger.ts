import { type Text, text } from '@chainplan/tables';
import type { Chain, Company, Moment, Subject } from '../chain/chain.js';
import { sumOf, total } from '../numbers.js';

/** The lines of a profit statement, in order. */
export const STATEMENT_LINES = {
  sales: text('Sales to customers', 'Ventas a clientes'),
  memberSales: text('Sales to members', 'Ventas a miembros'),
  memberPurchases: text('Purchases from members', 'Compras a miembros'),
  purchases: text('Outside purchases', 'Compras externas'),
  production: text('Production', 'Producción'),
  overtime: text('Production in overtime', 'Producción en horas extra'),
  disposal: text('Disposal of defects', 'Desecho de defectuosos'),
  setups: text('Setups', 'Preparaciones'),
  changeovers: text('Changeovers', 'Cambios'),
  transport: text('Transport', 'Transporte'),
  laneUse: text('Fixed lane costs', 'Costos fijos de rutas'),
  rework: text('Rework', 'Reproceso'),
  handling: text('Handling', 'Manejo'),
  holding: text('Holding stock', 'Mantener inventario'),
  safetyStock: text('Under safety stock', 'Bajo el inventario de seguridad'),
  delivery: text('Delivery', 'Entrega'),
  shortage: text('Unmet demand', 'Demanda no atendida'),
  /** All that the server knows of a private member's profit. */
  statedChange: text('Change against the baseline', 'Cambio frente a la línea base'),
} as const satisfies Record<string, Text>;

export type StatementLine = keyof typeof STATEMENT_LINES;

/** Expected money by line and period: revenue is positive, cost negative. Lines of zero are left out. */
export type Statement = Partial<Record<StatementLine, number[]>>;

export function profitOf(statement: Statement): number {
  return sumOf(Object.values(statement), total);
}

/** What a company spends itself; payments to members are left out. */
export function operatingCosts(statement: Statement): number {
  return -profitOf({ ...statement, sales: [], memberSales: [], memberPurchases: [] });
}

/** Hears of each expected amount as it is booked, with what it is for. */
export type OnEntry = (company: Company, line: StatementLine, subject: Subject, amount: number) => void;

/** Books each company's money, weighted by the probability of its scenario. */
export class Ledger {
  private readonly statements: Statement[];

  constructor(
    private readonly chain: Chain,
    private readonly onEntry?: OnEntry,
  ) {
    this.statements = chain.companies.map(() => ({}));
  }

  earn(company: Company, line: StatementLine, subject: Subject, { period, probability }: Moment, amount: number): void {
    if (amount * probability === 0) return;
    const byPeriod = (this.statements[company.index]![line] ??= this.chain.periods.map(() => 0));
    byPeriod[period]! += amount * probability;
    this.onEntry?.(company, line, subject, amount * probability);
  }

  pay(company: Company, line: StatementLine, subject: Subject, moment: Moment, amount: number): void {
    this.earn(company, line, subject, moment, -amount);
  }

  statementOf(company: Company): Statement {
    const booked = this.statements[company.index]!;
    const lines = Object.keys(STATEMENT_LINES) as StatementLine[];
    return Object.fromEntries(lines.filter((line) => booked[line]).map((line) => [line, booked[line]]));
  }
}
