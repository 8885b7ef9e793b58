import { at, groupBy, zip } from '@chainplan/lists';
import {
  type Breach,
  buildChain,
  type Cents,
  describeBreach,
  type Evaluation,
  type LoadLimit,
  profitsInCents,
  roundTogether,
  type Statement,
  type StatementLine,
  sumCents,
  tidy,
} from '@chainplan/planning';
import { keyOf, rowsIn, type Text } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type Money, readMoney, writeMoney } from '../money.js';
import { datedPromises, type OwnPromise, promisesFor } from './customer-orders.js';
import { type CaseLine, type Line, lineKey, runKey } from './line.js';
import { linesOf } from './lines.js';
import { loadsOf, type ResourceLoad } from './loads.js';
import { placeOf } from './places.js';
import { Quantities } from './quantities.js';
import { transportInFirst, transportOf, type TransportView } from './transport.js';

/** `CARRIED` is from the period before. With `CARRIED_AND_NEW`, it is set up again to be carried on. */
export const SETUPS = ['NEW', 'CARRIED', 'CARRIED_AND_NEW'] as const;

export interface PlanLine extends Line {
  /** By period, in own units; expected over the scenarios. */
  quantities: number[];
  /** Empty without scenarios. */
  scenarios: { scenario: string; quantities: number[] }[];
  /** The price or cost of one own unit, by period. A purchase has that of the tier which its order reaches. */
  unitValues: number[];
  /** Of a purchase: the periods from its order, which `quantities` go by, until its goods arrive. */
  leadTime?: number;
  /** Of a purchase or an operation, in own units. */
  lotSize?: number;
  /** By period, of an operation on a resource that keeps its setup. */
  setups?: ((typeof SETUPS)[number] | null)[];
  /** By period, of a load: its carrier's limit for the baseline, where this plan reaches or passes it. */
  limits?: (number | null)[];
}

/** All that one member may know of a plan. */
export interface PlanView {
  periods: string[];
  profit: Money;
  /** Its amounts sum to the profit, to the cent. */
  statement: { line: StatementLine; amounts: Money[] }[];
  lines: PlanLine[];
  loads: ResourceLoad[];
  /** Only where the member has open ones. */
  customerOrders?: OwnPromise[];
  /** Only where it runs a route, or pays freight. */
  transport?: TransportView;
}

/** The one door through which a plan leaves the server: it cuts out a member's view, for each member in the snapshot. */
export function viewsOf(snapshot: Snapshot, evaluation: Evaluation): Map<string, PlanView> {
  const { periods } = snapshot.chainCase;
  const quantities = new Quantities(snapshot.chainCase, evaluation);
  const setupsOf = setupsIn(snapshot, evaluation);
  const loadLimits = groupBy(snapshot.loadLimits ?? [], (limit) => lineKey('LOAD', limit.at));
  const promises = datedPromises(snapshot, evaluation);
  const chain = rowsIn(snapshot.chainCase, 'routes').length > 0 ? buildChain(snapshot.chainCase) : undefined;
  const known = evaluation.companies.filter(({ id }) => Object.hasOwn(snapshot.glossaries, id));
  const profits = profitsInCents({ companies: known });
  return new Map(
    zip(known, profits).map(([{ id: code, statement }, profit]) => {
      const caseLines = linesOf(snapshot, code);
      const lines = caseLines.map((caseLine): PlanLine => {
        const inOwnUnits = (byPeriod: number[]): number[] => byPeriod.map((quantity) => tidy(quantity * factor));
        const { line, factor, leadTime, lotSize } = caseLine;
        const inScenarios = quantities.inScenarios(caseLine, code);
        return {
          ...line,
          quantities: inOwnUnits(quantities.expected(caseLine, code)),
          scenarios: inScenarios.flatMap(({ scenario, quantities }) =>
            scenario === null ? [] : { scenario, quantities: inOwnUnits(quantities) },
          ),
          unitValues: quantities.unitValues(caseLine, code).map((value) => tidy(value / factor)),
          ...(line.kind === 'PURCHASE' && leadTime > 0 && { leadTime }),
          ...(lotSize && { lotSize: tidy(lotSize * factor) }),
          ...setupsOf(caseLine),
          ...limitsReached(periods, loadLimits.get(line.key) ?? [], inScenarios),
        };
      });
      const customerOrders = promisesFor(snapshot, code, promises);
      const transport = chain && transportOf(chain, code, caseLines, quantities);
      const view = {
        ...(transport && { transport }),
        ...(customerOrders.length > 0 && { customerOrders }),
        periods,
        profit: writeMoney(profit),
        statement: inCents(statement, profit),
        lines,
        loads: loadsOf(snapshot, evaluation.plan, code, lines),
      };
      return [code, view];
    }),
  );
}

function setupsIn({ chainCase }: Snapshot, { plan }: Evaluation): (line: CaseLine) => Pick<PlanLine, 'setups'> {
  const keeping = new Set(
    chainCase.resources.flatMap(({ site, id, carriesSetup }) => (carriesSetup ? keyOf(site, id) : [])),
  );
  const [made, carried] = [new Set(plan.setups.map(runKey)), new Set(plan.carryOvers?.map(runKey))];
  return ({ line, at }) => {
    if (line.kind !== 'PRODUCTION' || !keeping.has(keyOf(at['site'], at['resource']))) return {};
    const keys = chainCase.periods.map((period) => runKey({ ...at, period }));
    return {
      setups: keys.map((key) =>
        made.has(key) ? (carried.has(key) ? 'CARRIED_AND_NEW' : 'NEW') : carried.has(key) ? 'CARRIED' : null,
      ),
    };
  };
}

/** A solver's noise may keep a load this far under its limit. */
const NEARLY = 1 - 1e-6;

/** A limit that no plan reaches is left out, since it could tell a shipper how much room the others leave. */
function limitsReached(
  periods: readonly string[],
  own: readonly LoadLimit[],
  scenarios: readonly { quantities: number[] }[],
): Pick<PlanLine, 'limits'> {
  if (own.length === 0) return {};
  const limits = periods.map((label, i) => {
    const most = own.find(({ period }) => period === label)?.most ?? Infinity;
    return scenarios.some(({ quantities }) => at(quantities, i) >= most * NEARLY) ? most : null;
  });
  return limits.some((most) => most !== null) ? { limits } : {};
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
      ...(line.setups && { setups: first(line.setups) }),
      ...(line.limits && { limits: first(line.limits) }),
      scenarios: line.scenarios.map(({ scenario, quantities }) => ({ scenario, quantities: first(quantities) })),
    })),
    loads: view.loads.map((load) => ({
      ...load,
      regular: first(load.regular),
      overtime: first(load.overtime),
      capacity: first(load.capacity),
      overtimeCapacity: first(load.overtimeCapacity),
    })),
    ...(view.transport && { transport: transportInFirst(view.transport, count) }),
  };
}
