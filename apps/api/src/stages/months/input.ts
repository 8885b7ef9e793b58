import {
  farDemandWarning,
  type Forecast,
  type Lead,
  longSnapshot,
  ownedBy,
  plannedPosition,
  type Snapshot,
  type Terms,
  weeksOfMonths,
} from '@chainplan/cycle';
import type { BandOptions, Reached, Steering } from '@chainplan/planning';
import type { CompanyData, Text } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { snapshotOf, wholeOf } from '../../core/plans/plans.js';
import { agreedPlanIdOf } from '../../core/plans/standing.js';
import type { Cycle } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import { shippedBefore } from './done.js';
import { agreedIn, inForce, levelBefore, recordOf, type StoredPlan } from './records.js';
import { hasRunOut, isRenewalAsked } from './renewal.js';

/** What a joint solve reads of the monthly level, frozen. */
export interface MonthlyInput {
  standing?: StoredPlan;
  bands: BandOptions;
  renewal?: Renewal;
}

interface Renewal {
  /** Absent where no demand lies beyond the cycle's weeks. */
  long?: Snapshot;
  weeks: number;
  reached: Reached[];
  /** Each for one member, by its code. */
  warnings: Record<string, Text | undefined>;
  stamp: Pick<StoredPlan, 'madeAt' | 'companyIds' | 'months'>;
}

interface Approved {
  terms: Terms;
  data: ReadonlyMap<string, CompanyData>;
  consensus: ReadonlyMap<string, Forecast>;
  snapshot: Snapshot;
}

/** Nothing in a chain without the rule, once the accounts of its last monthly plan are closed. */
export async function monthlyInput(change: Change, approved: Approved): Promise<MonthlyInput | undefined> {
  const { tx, cycle, members, everyone } = change;
  const { months, monthlyBand: band } = cycle;
  const last = await levelBefore(tx, cycle);
  const record = last && (await recordOf(tx, last.cycle.id));
  if (months === null) return record?.alone && { bands: {} };
  const kept = record && inForce(record, last.agreed);
  const standing = kept?.companyIds.join() === everyone.join() ? kept : undefined;
  const bands = { band, shipped: standing && (await shippedBefore(tx, cycle, approved.snapshot, standing.steering)) };
  const holds =
    standing?.months === months &&
    !hasRunOut(standing.steering.months, cycle) &&
    !(await isRenewalAsked(tx, cycle, standing.madeAt));
  if (holds) return { standing, bands };

  const { terms, data, consensus } = approved;
  const weeks = weeksOfMonths(cycle.startPeriod, months);
  const reached = members.flatMap(({ code, companyId }) =>
    (last?.views.find((view) => view.companyId === companyId)?.offers ?? []).flatMap(({ site, resource, taken }) =>
      taken === null ? [] : { site: ownedBy(code, site), resource, share: taken },
    ),
  );
  const renewal = {
    long: longSnapshot(terms, data, consensus, weeks),
    weeks: weeks.length,
    reached,
    warnings: Object.fromEntries([...data].map(([code, own]) => [code, farDemandWarning(own, weeks)])),
    stamp: { madeAt: new Date().toISOString(), companyIds: everyone, months },
  };
  return { standing, bands, renewal };
}

/** For a member's own plan, so that it hears of missing demand while it can still add it. */
export function warningsOfMonths({ months, startPeriod }: Cycle, data: CompanyData): Text[] {
  const warning = months === null ? undefined : farDemandWarning(data, weeksOfMonths(startPeriod, months));
  return warning ? [warning] : [];
}

/** The cycle before is closed, so all of this is frozen. */
export async function leadInto(tx: Transaction, cycle: Cycle): Promise<Lead | undefined> {
  const last = await levelBefore(tx, cycle);
  const alone = last && (await recordOf(tx, last.cycle.id))?.alone;
  if (!alone) return undefined;
  const snapshot = await snapshotOf(tx, last.cycle.id);
  const { evaluation } = await wholeOf(tx, agreedPlanIdOf(last.cycle));
  return { snapshot, alone, planned: plannedPosition(snapshot, evaluation) };
}

export interface OutlookSteering {
  steering: Steering;
  bands: BandOptions;
}

/** For the weeks after the firm ones, by the monthly plan that this cycle leaves in force. */
export async function steeringOfRest({ tx, cycle }: Change, rest: Snapshot): Promise<OutlookSteering | undefined> {
  const record = cycle.months === null ? undefined : await recordOf(tx, cycle.id);
  const steering = record && inForce(record, await agreedIn(tx, cycle))?.steering;
  if (!steering) return undefined;
  return { steering, bands: { band: cycle.monthlyBand, shipped: await shippedBefore(tx, cycle, rest, steering) } };
}
