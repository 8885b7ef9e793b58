import { commitmentsOf, type Forecast, type SharedMarket as Term, type Terms, usedBeside } from '@chainplan/cycle';
import { msg, type Text } from '@chainplan/tables';
import type { Cycle, SharedMarket } from '../../generated/client.js';
import { type Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { definitionStore } from '../tables/store.js';
import type { WholeCycle } from './change.js';
import { ordersUnder, withRefusals } from './commitments.js';
import { calendarOf, periodsOf } from './horizon.js';
import { asPlanned } from './lane-days.js';

/** With a reader, only the terms that its company sees. */
export async function termsOf(db: Transaction | Reader, cycle: WholeCycle): Promise<Terms> {
  const markets = await (db as Reader).sharedMarket.findMany({ where: { cycleId: cycle.id }, orderBy: { id: 'asc' } });
  const tables = await definitionStore.read(db, cycle.id);
  const before = { ...cycle, number: cycle.number - 1 };
  const commitments = await withRefusals(db, before, commitmentsOf(tables, calendarOf(cycle)));
  const start = { from: cycle.startPeriod, countsOnRests: cycle.countsOnRests };
  return {
    name: cycle.chain.name,
    currency: cycle.chain.currency,
    periods: periodsOf(cycle),
    firmPeriods: cycle.firmPeriods,
    riskWeight: cycle.riskWeight,
    minimumGain: cycle.minimumGain,
    members: cycle.participants.map(({ code, name, weight }) => ({ code, name, weight })),
    tables: { ...tables, lanes: await asPlanned(db, cycle.id, tables.lanes) },
    markets: markets.map(asTerm),
    ...(commitments.length > 0 && { used: usedBeside(commitments, await ordersUnder(db, cycle, commitments), start) }),
  };
}

export function asTerm({ id, customer, item, unmet, shortageCost, backlog, shares }: SharedMarket): Term {
  return { id, customer, item, shortageCost, backlog, unmet: unmet as Term['unmet'], shares };
}

/** The agreed forecast of each shared market, by its id, from one of the cycle's periods on. */
export async function consensusOf(tx: Transaction, cycleId: string, from = 0): Promise<Map<string, Forecast>> {
  const markets = await tx.sharedMarket.findMany({ where: { cycleId } });
  return new Map(
    markets.map(({ id, consensus }) => [
      id,
      (consensus ?? []).map((each) => ({ ...each, quantities: each.quantities.slice(from) })),
    ]),
  );
}

/** What the members agree on beside tables and weights, and what a planner calls each. */
export const SETTINGS = {
  startPeriod: msg('First period'),
  horizon: msg('Horizon'),
  firmPeriods: msg('Firm periods'),
  sharingRule: msg('Sharing rule'),
  shortfallRate: msg('Charge for short deliveries'),
  riskWeight: msg('Weight on the worst outcomes'),
  minimumGain: msg('Minimum gain'),
  solveSeconds: msg('Time limit of a solve'),
  deliveryTolerance: msg('Tolerance for over-delivery'),
  countsOnRests: msg('Plans count on what earlier orders still owe'),
  band: msg('Band around the last agreed quantities'),
  bandPeriods: msg('Periods that the band holds'),
  months: msg('Months of the monthly plan'),
  monthlyBand: msg('Band around the monthly volumes'),
  renewalMonths: msg('Months until the monthly plan is renewed'),
  graceHours: msg('Grace period, in hours'),
  mostTrials: msg('Trial questions for each member in a stage'),
  thresholds: msg('Threshold'),
  deadlines: msg('Deadline, in hours'),
} satisfies Partial<Record<keyof Cycle, Text>>;

export function settingsOf(cycle: Cycle): Pick<Cycle, keyof typeof SETTINGS> {
  return Object.fromEntries(Object.entries(cycle).filter(([name]) => name in SETTINGS)) as Pick<
    Cycle,
    keyof typeof SETTINGS
  >;
}
