import { zip } from '@chainplan/lists';
import { fromCents, roundTogether, toCents } from '@chainplan/planning';
import { checkSweep, solveStudy, type StudySolution, type SweepRange, sweepStudy } from '@chainplan/sourcing';
import { msg, type SourcingCase, type Text } from '@chainplan/tables';
import { ACTIVE, MOST_ACTIVE_PER_COMPANY, type Run } from '../../core/runs/run.js';
import { BROKE_DOWN } from '../../core/solves/run-solve.js';
import type { Prisma, Study, StudyRun } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { announce } from '../../platform/database/events.js';
import { enqueue } from '../../platform/queue/queue.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { changeStudy, findStudy, lockStudy, placed } from './studies.js';

export interface RunOptions {
  seconds: number;
  curves?: boolean;
  range?: SweepRange;
}

export const MOST_SECONDS = 600;
const MOST_REASONS = 20;

/** Freezes the study, and queues a solve or, with a range, a sweep. The last answer stays until this one has its own. */
export function startRun(actor: Actor, id: string, options: RunOptions): Promise<Study> {
  return changeStudy(actor, id, async (tx, study) => {
    const [{ range, seconds }, { companyId, revision }] = [options, study];
    const frozen = study.case;
    checked((checks) => checks.between(seconds, 1, MOST_SECONDS, ['seconds']));
    if (range && frozen.kind === 'procurement') {
      const message = msg('Sweeps are for supplier risk and make-or-buy.');
      throw badInput({ path: ['studyId'], message });
    }
    if (range && frozen.kind !== 'procurement') placed('range', frozen, () => checkSweep(frozen, range));
    const key = { studyId: id, kind: range ? 'SWEEP' : 'SOLVE' } as const;
    await tx.studyRun.deleteMany({ where: { ...key, status: { not: 'DONE' } } });
    if ((await tx.studyRun.count({ where: { companyId, status: ACTIVE } })) >= MOST_ACTIVE_PER_COMPANY) {
      throw notNow(
        msg('You have {mostActivePerCompany} studies under way. Wait for one, or cancel it.', {
          mostActivePerCompany: MOST_ACTIVE_PER_COMPANY,
        }),
      );
    }
    const run = await tx.studyRun.create({
      data: { ...key, companyId, revision, case: frozen, options },
    });
    await enqueue(tx, 'study', { id: run.id }, { line: `company:${companyId}` });
    return study;
  });
}

export function cancelRuns(actor: Actor, id: string): Promise<Study> {
  return changeStudy(actor, id, async (tx, study) => {
    await tx.studyRun.updateMany({ where: { studyId: id, status: ACTIVE }, data: { status: 'CANCELLED' } });
    return study;
  });
}

/** The study's case with its answer. Refuses unless it has been solved since it last changed, and by the run named. */
export async function solvedStudy(
  actor: Actor,
  id: string,
  runId?: string | null,
): Promise<{ study: SourcingCase; solution: StudySolution }> {
  const { revision } = await findStudy(actor, id);
  const run = await actor.reader.studyRun.findFirst({
    where: { studyId: id, kind: 'SOLVE', status: 'DONE', revision },
  });
  if (!run) throw notNow(msg('Solve the study first, as it now stands.'));
  if (runId && runId !== run.id)
    throw new Refusal('STALE', msg('The study has another answer than the one you read. Read it first.'));
  return { study: run.case, solution: run.result as StudySolution };
}

export function studyRun(app: App, id: string): Run<StudyRun, Ending> {
  const { db, settings } = app;
  const where = { id, status: ACTIVE };
  const end = ({ studyId, kind }: StudyRun, data: Ending): Promise<void> =>
    db.$transaction(async (tx) => {
      await lockStudy(tx, studyId);
      const { count } = await tx.studyRun.updateMany({ where, data });
      if (count > 0 && data.status === 'DONE')
        await tx.studyRun.deleteMany({ where: { studyId, kind, id: { not: id } } });
      await announce(tx, `solve:${studyId}`);
    });
  return {
    claim: async () =>
      (await db.studyRun.updateManyAndReturn({ where, data: { status: 'RUNNING', attempts: { increment: 1 } } }))[0],
    size: async (run) => sizeOfStudy(run.case),
    watch: ({ studyId }) => ({
      topic: `solve:${studyId}`,
      isOpen: async () => (await db.studyRun.count({ where })) > 0,
    }),
    compute(run, signal) {
      const options = run.options;
      return compute(run.case, { ...options, seconds: Math.min(options.seconds, settings.solveSeconds) }, signal);
    },
    save: end,
    fail: (run, failure) => end(run, failed([failure.text])),
    putBack: (uncounted) =>
      db.studyRun.updateMany({ where, data: { status: 'QUEUED', attempts: { decrement: uncounted } } }),
    brokeDown: BROKE_DOWN,
  };
}

/** A study has about a decision to each row. */
export function sizeOfStudy(study: SourcingCase): number {
  return Object.values(study).reduce((rows: number, table) => rows + (Array.isArray(table) ? table.length : 0), 0);
}

type Ending = Prisma.StudyRunUpdateManyMutationInput;

function failed(reasons: Text[]): Ending {
  return { status: 'FAILED', reasons: reasons.slice(0, MOST_REASONS) };
}

async function compute(
  study: SourcingCase,
  { seconds, curves, range }: RunOptions,
  signal: AbortSignal,
): Promise<Ending> {
  const options = { timeLimit: seconds, signal };
  if (range && study.kind !== 'procurement') return { status: 'DONE', result: await sweepStudy(study, range, options) };
  const found = await solveStudy(study, { ...options, curves });
  if ('message' in found) return failed([found.message, ...found.breaches.map(({ message }) => message)]);
  const cents = roundTogether(Object.values(found.costs), toCents(found.objective));
  const costs = Object.fromEntries(zip(Object.keys(found.costs), cents.map(fromCents)));
  return {
    status: 'DONE',
    result: { ...found, costs, objective: fromCents(toCents(found.objective)) } as StudySolution,
  };
}
