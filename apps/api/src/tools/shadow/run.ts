import { caseOnForecast, caseOnPastSales } from '@chainplan/business';
import { type Forecast, type ShadowView, shadowViewsOf, simulate, type Terms } from '@chainplan/cycle';
import type { Sale } from '@chainplan/forecasting';
import { Lookup } from '@chainplan/lists';
import { isNoPlan, type SharingRule } from '@chainplan/planning';
import { lessTimeSpent } from '@chainplan/solver';
import { checkJoinedCase, type CompanyData, msg } from '@chainplan/tables';
import { underLock } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { type Run, RunFailure } from '../../core/runs/run.js';
import { requireSolvable } from '../../core/solves/limits.js';
import { inWords } from '../../core/solves/run-solve.js';
import { failureOf, SolveFailure } from '../../core/solves/task.js';
import type { Chain, Cycle, ShadowPart, ShadowStatus, ShadowYear } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import type { Database } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { storedSales } from '../sales/sales.js';
import { endShadowYear } from './steps.js';

/** What the members have lent. Sales histories are too long to copy, so they are read when the run begins. */
export interface ShadowInput {
  terms: Terms;
  members: { companyId: string; code: string; data: CompanyData; withSales: boolean }[];
  consensus: [string, Forecast][];
  rule: string;
}

/** `error` is null on past sales. */
export type ShownYear = ShadowView & { error: number | null };

type Claim = ShadowYear & { cycle: Cycle & { chain: Chain } };
type Part = Pick<ShadowPart, 'companyId' | 'salesRevision' | 'notes'> & { view?: ShownYear };

/** A shadow year is many solves, so it has the time of this many. */
const SOLVES = 4;
const PROGRESS_EVERY_MS = 500;
const UNDER_WAY: { in: ShadowStatus[] } = { in: ['QUEUED', 'RUNNING'] };

const OUT_OF_TIME = msg(
  'The shadow year reached its time limit before one run was complete. Choose a shorter stretch or window, or agree on a longer limit for solves.',
);

export function shadowRun(app: App, id: string): Run<Claim, Part[]> {
  const { db } = app;
  const where = { id, status: UNDER_WAY };
  const end = ({ cycleId }: Claim, conclude: (change: Change) => Promise<void>): Promise<void> =>
    underLock(app, cycleId, undefined, async (change) => {
      if (await change.tx.shadowYear.count({ where })) await conclude(change);
    });
  return {
    async claim() {
      const data = { status: 'RUNNING', attempts: { increment: 1 } } as const;
      const { count } = await db.shadowYear.updateMany({ where, data });
      const include = { cycle: { include: { chain: true } } };
      return count > 0 ? db.shadowYear.findUniqueOrThrow({ where: { id }, include }) : undefined;
    },
    // Even a small chain's builds hundreds of models.
    size: async () => Infinity,
    watch: () => ({ topic: `solve:${id}`, isOpen: async () => (await db.shadowYear.count({ where })) > 0 }),
    compute: (year, signal) =>
      compute(app, year, signal).catch((error: unknown) =>
        Promise.reject(error instanceof Refusal ? new RunFailure(error.text) : inWords(error)),
      ),
    save: (year, parts) =>
      end(year, async (change) => {
        for (const { companyId, ...data } of parts)
          await change.tx.shadowPart.updateMany({ where: { shadowYearId: id, companyId }, data });
        await endShadowYear(change, id, { status: 'DONE' }, msg('The shadow year is ready.'));
      }),
    fail: (year, failure) =>
      end(year, async (change) => {
        const isOfSolve = failure instanceof SolveFailure;
        for (const [code, { reasons }] of isOfSolve ? failure.reasons : [])
          await change.tx.shadowPart.updateMany({
            where: { shadowYearId: id, companyId: change.memberWith(code).companyId },
            data: { notes: reasons },
          });
        const data = {
          status: 'FAILED',
          failure: isOfSolve && failure.isCutShort ? OUT_OF_TIME : failure.text,
        } as const;
        await endShadowYear(change, id, data, msg('The shadow year has ended without a result.'));
      }),
    putBack: (uncounted) =>
      db.shadowYear.updateMany({
        where: { id, status: 'RUNNING' },
        data: { status: 'QUEUED', fraction: null, attempts: { decrement: uncounted } },
      }),
    brokeDown: msg('The shadow year broke down on the server. Run it again.'),
  };
}

async function compute({ db, settings }: App, year: Claim, signal: AbortSignal): Promise<Part[]> {
  const began = Date.now();
  const { input } = await db.shadowInput.findUniqueOrThrow({ where: { shadowYearId: year.id } });
  const members = [];
  for (const member of input.members)
    members.push({ ...member, ...(member.withSales && (await historyOf(db, member.companyId))) });
  const lending = {
    terms: input.terms,
    calendar: calendarOf(year.cycle),
    members,
    consensus: new Map(input.consensus),
  };
  const stretch = (year.basis === 'PAST_SALES' ? caseOnPastSales : caseOnForecast)(lending, year.length);
  const { snapshot, past } = stretch;
  requireSolvable(snapshot.chainCase, settings);
  const limit = Math.min(SOLVES * year.cycle.solveSeconds, settings.solveSeconds);
  const result = await simulate(checkJoinedCase(snapshot.chainCase), {
    ...(past ?? { error: year.error, runs: year.runs }),
    window: Math.min(year.window, stretch.periods.length),
    rule: input.rule as SharingRule,
    timeLimit: lessTimeSpent(limit, (Date.now() - began) / 1000),
    signal,
    onProgress: progressOf(db, year.id),
  });
  if (isNoPlan(result)) throw failureOf(snapshot, result);
  const warnings = [...stretch.warnings, ...result.warnings];
  const views = new Lookup(shadowViewsOf({ ...result, periods: stretch.periods, warnings }));
  return members.map(({ companyId, code, salesRevision = null }) => ({
    ...{ companyId, salesRevision },
    notes: stretch.notes.get(code) ?? [],
    view: { ...views.of(code), error: past ? null : year.error },
  }));
}

/** The revision is read first, so that a change meanwhile shows as one since. */
async function historyOf(db: Database, companyId: string): Promise<{ sales: Sale[]; salesRevision: number }> {
  const { salesRevision } = await db.company.findUniqueOrThrow({ where: { id: companyId } });
  return { sales: (await storedSales(db, companyId)) as unknown as Sale[], salesRevision };
}

/** No more often than is worth showing. A note that fails is followed by the next. */
function progressOf(db: Database, id: string): (progress: { done: number; of: number }) => void {
  let dueAt = 0;
  return ({ done, of }) => {
    if (performance.now() < dueAt) return;
    dueAt = performance.now() + PROGRESS_EVERY_MS;
    db.shadowYear
      .updateMany({ where: { id, status: 'RUNNING' }, data: { fraction: done / of } })
      .then(() => announce(db, `solve:${id}`))
      .catch(() => undefined);
  };
}
