import { zip } from '@chainplan/lists';
import {
  type Breach,
  type Cents,
  describeBreach,
  type Evaluation,
  profitsInCents,
  roundTogether,
  type Statement,
  type StatementLine,
  sumCents,
  sumOf,
  tidy,
} from '@chainplan/planning';
import { chainTables, fillRow, keyOf, type Text } from '@chainplan/tables';
import { localPart, ownerOf } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import { type Money, readMoney, writeMoney } from '../money.js';
import { type Line, lineKey, linesOf } from './lines.js';
import { placeOf } from './places.js';
import { Quantities } from './quantities.js';

export interface PlanLine extends Line {
  /** By period, in own units; expected over the scenarios. */
  quantities: number[];
  /** Empty without scenarios. */
  scenarios: { scenario: string; quantities: number[] }[];
  /** The price or cost of one own unit, by period. */
  unitValues: number[];
}

export interface ResourceLoad {
  site: string;
  resource: string;
  /** By period: regular time and overtime used, and how much there is of each. A null capacity is unlimited. */
  regular: number[];
  overtime: number[];
  capacity: (number | null)[];
  overtimeCapacity: number[];
}

/** All that one member may know of a plan. */
export interface PlanView {
  periods: string[];
  profit: Money;
  /** Its amounts sum to the profit, to the cent. */
  statement: { line: StatementLine; amounts: Money[] }[];
  lines: PlanLine[];
  loads: ResourceLoad[];
}

/** The one door through which a plan leaves the server: it cuts out a member's view, for each member in the snapshot. */
export function viewsOf(snapshot: Snapshot, evaluation: Evaluation): Map<string, PlanView> {
  const { periods } = snapshot.chainCase;
  const quantities = new Quantities(snapshot.chainCase, evaluation);
  const known = evaluation.companies.filter(({ id }) => Object.hasOwn(snapshot.glossaries, id));
  const profits = profitsInCents({ companies: known });
  return new Map(
    zip(known, profits).map(([{ id: code, statement }, profit]) => {
      const lines = linesOf(snapshot, code).map((caseLine): PlanLine => {
        const inOwnUnits = (byPeriod: number[]): number[] =>
          byPeriod.map((quantity) => tidy(quantity * caseLine.factor));
        const inScenarios = quantities.inScenarios(caseLine, code);
        return {
          ...caseLine.line,
          quantities: inOwnUnits(quantities.expected(caseLine, code)),
          scenarios: inScenarios.flatMap(({ scenario, quantities }) =>
            scenario === null ? [] : { scenario, quantities: inOwnUnits(quantities) },
          ),
          unitValues: caseLine.values.map((value) => tidy(value / caseLine.factor)),
        };
      });
      const view = {
        periods,
        profit: writeMoney(profit),
        statement: inCents(statement, profit),
        lines,
        loads: loadsOf(snapshot, evaluation, code, lines),
      };
      return [code, view];
    }),
  );
}

function inCents(statement: Statement, profit: Cents): PlanView['statement'] {
  const rows = Object.entries(statement) as [StatementLine, number[]][];
  if (rows.length === 0) return [];
  const cells = roundTogether(
    rows.flatMap(([, amounts]) => amounts),
    profit,
  ).map(writeMoney);
  return rows.map(([line, { length }], row) => ({ line, amounts: cells.slice(row * length, (row + 1) * length) }));
}

function loadsOf(snapshot: Snapshot, { plan }: Evaluation, code: string, lines: PlanLine[]): ResourceLoad[] {
  const { chainCase } = snapshot;
  const { periods } = chainCase;
  const byKey = new Map(lines.map((line) => [line.key, line.quantities]));
  const setups = new Set(plan.setups.map((setup) => keyOf(lineKey('PRODUCTION', setup), setup.period)));
  return chainCase.resources
    .filter(({ site }) => ownerOf(site) === code)
    .map((row) => {
      const { capacity, overtimeCapacity } = fillRow(chainTables.resources, row, periods.length);
      const operations = chainCase.operations.filter(({ site, resource }) => site === row.site && resource === row.id);
      const running = (kind: 'PRODUCTION' | 'OVERTIME', period: number): number =>
        sumOf(
          operations,
          (operation) =>
            ((byKey.get(lineKey(kind, operation))?.[period] ?? 0) * (operation.capacityUse ?? 1)) /
            itemKnownTo(snapshot, code, operation.item).factor,
        );
      const settingUp = (label: string): number =>
        sumOf(operations, (operation) =>
          setups.has(keyOf(lineKey('PRODUCTION', operation), label)) ? (operation.setupTime ?? 0) : 0,
        );
      return {
        site: localPart(row.site),
        resource: row.id,
        regular: periods.map((label, period) =>
          tidy(running('PRODUCTION', period) - running('OVERTIME', period) + settingUp(label)),
        ),
        overtime: periods.map((_, period) => tidy(running('OVERTIME', period))),
        capacity: capacity.map((time) => (time === Infinity ? null : time)),
        overtimeCapacity: [...overtimeCapacity],
      };
    });
}

/** A view's profit in its first periods. */
export function profitInFirst({ statement }: Pick<PlanView, 'statement'>, periods: number): Cents {
  return sumCents(statement.flatMap(({ amounts }) => amounts.slice(0, periods).map(readMoney)));
}

/** Tells a member of a breach in its own codes and units; nothing if the breach is not about something of its own. */
export function explainTo(snapshot: Snapshot, code: string, breach: Breach): Text | undefined {
  const place = breach.companies.includes(code) ? placeOf(snapshot, code, breach.at) : undefined;
  return place && describeBreach(place.name, { ...breach, amount: breach.amount * place.factor });
}

/** The view of only the first periods. */
export function firstPeriods(view: PlanView, count: number): PlanView {
  const first = <Value>(byPeriod: Value[]): Value[] => byPeriod.slice(0, count);
  return {
    periods: first(view.periods),
    profit: writeMoney(profitInFirst(view, count)),
    statement: view.statement
      .map(({ line, amounts }) => ({ line, amounts: first(amounts) }))
      .filter(({ amounts }) => amounts.some(readMoney)),
    lines: view.lines.map((line) => ({
      ...line,
      quantities: first(line.quantities),
      unitValues: first(line.unitValues),
      scenarios: line.scenarios.map(({ scenario, quantities }) => ({ scenario, quantities: first(quantities) })),
    })),
    loads: view.loads.map((load) => ({
      ...load,
      regular: first(load.regular),
      overtime: first(load.overtime),
      capacity: first(load.capacity),
      overtimeCapacity: first(load.overtimeCapacity),
    })),
  };
}
