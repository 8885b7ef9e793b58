import { CarriedUnknown } from '@chainplan/cycle';
import { NONE_IN_TIME, UnboundedQuantity } from '@chainplan/planning';
import { lessTimeSpent } from '@chainplan/solver';
import { CaseError, chainTables, inEachLanguage, listOf, msg } from '@chainplan/tables';
import type { Cycle, Prisma, Solve, SolveKind } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import { announce } from '../../platform/database/events.js';
import { logFault } from '../../platform/log/log.js';
import { underLock } from '../cycles/change-cycle.js';
import type { Change } from '../cycles/change.js';
import { sizeOfCycle } from '../cycles/size.js';
import { notify } from '../notifications/notify.js';
import { ACTIVE, type Run, type RunFailure } from '../runs/run.js';
import { Reporter } from './reporter.js';
import { limitOf } from './run-time.js';
import { AT_REST } from './solves.js';
import { type Saving, SolveFailure, type Solvers } from './task.js';

export const BROKE_DOWN = msg('The solve broke down on the server. Run it again.');
const TOO_LARGE = new SolveFailure(msg('Some quantity has no workable bound. Give lanes and operations a capacity.'));

/** Only these can be given more time, so no other's failure asks for it. */
const MAY_GO_ON: readonly SolveKind[] = ['LOCAL', 'JOINT', 'COUNTER', 'TRIAL'];
const OUT_OF_TIME = msg(
  'The search reached its time limit before it found a plan. Try again, or agree on a longer limit when the definition is next open.',
);

/** `began` is by `Date.now()`. */
type Claim = Solve & { cycle: Cycle; began: number };

/** Of a solve's two jobs, the first to come keeps it, also for later tries. */
export function solveRun(app: App, solvers: Solvers, id: string, job: 'solve' | 'spareSolve'): Run<Claim, Saving> {
  const { db, events, settings } = app;
  const enough = new AbortController();
  return {
    async claim() {
      const began = Date.now();
      const { count } = await db.solve.updateMany({
        where: { id, status: ACTIVE, OR: [{ job: null }, { job }] },
        data: { status: 'RUNNING', job, attempts: { increment: 1 } },
      });
      if (count === 0) return undefined;
      return { ...(await db.solve.findUniqueOrThrow({ where: { id }, include: { cycle: true } })), began };
    },
    size: ({ cycleId }) => sizeOfCycle(db, cycleId),
    watch: () => ({
      topic: `solve:${id}`,
      async isOpen() {
        const open = await db.solve.findFirst({ where: { id, status: ACTIVE }, select: { isEnough: true } });
        if (open?.isEnough) enough.abort();
        return open !== null;
      },
    }),
    async compute({ began, ...solve }, signal) {
      const { input } = await db.solveInput.findUniqueOrThrow({ where: { solveId: id } });
      const reporter = new Reporter(db, id);
      const timeLimit = lessTimeSpent(limitOf(solve, solve.cycle, settings), (Date.now() - began) / 1000);
      const onFault = (error: unknown): void => logFault('a step of a solve', error, { id });
      const options = { signal, enough: enough.signal, timeLimit, onFault };
      return solvers[solve.kind]({ db, events, solve, input: input as never, options, report: reporter.report })
        .catch((error: unknown) => Promise.reject(inWords(error)))
        .finally(() => reporter.stop());
    },
    save: (solve, save) => finish(app, solve, async (change) => ({ status: 'DONE', ...(await save(change)) })),
    fail: (solve, failure) => finish(app, solve, (change) => fail(change, solve, failure)),
    putBack: (uncounted) =>
      db.solve.updateMany({
        where: { id, status: 'RUNNING' },
        data: { status: 'QUEUED', ...AT_REST, attempts: { decrement: uncounted } },
      }),
    brokeDown: BROKE_DOWN,
  };
}

/** The errors of planning that another try would meet again, as all who see the solve may read them. */
export function inWords(error: unknown): unknown {
  if (error instanceof CarriedUnknown) return new SolveFailure(error.text, new Map(), error.isCutShort);
  if (error instanceof UnboundedQuantity) return TOO_LARGE;
  return error instanceof CaseError ? unusableData(error) : error;
}

/** A problem's cause and row may tell of one member's data, so only its table is named. */
function unusableData({ problems }: CaseError): SolveFailure {
  const tables = Object.entries(chainTables).filter(([name]) => problems.some(({ table }) => table === name));
  const labels = listOf(
    tables.map(([, { label }]) => label),
    'and',
  );
  const where = inEachLanguage((language) => labels[language] && ` (${labels[language]})`);
  return new SolveFailure(
    msg('The data of this solve cannot be used together{where}. Check it, and run the solve again.', { where }),
  );
}

function finish(
  app: App,
  { id, cycleId }: Solve,
  conclude: (change: Change) => Promise<Prisma.SolveUncheckedUpdateInput>,
): Promise<void> {
  return underLock(app, cycleId, undefined, async (change) => {
    const { tx } = change;
    if (!(await tx.solve.count({ where: { id, status: ACTIVE } }))) return;
    await tx.solve.update({
      where: { id },
      data: { ...(await conclude(change)), ...AT_REST, finishedAt: new Date() },
    });
    await tx.split.deleteMany({ where: { solveId: id } });
    await announce(tx, `solve:${id}`);
  });
}

async function fail(
  change: Change,
  { id, kind, companyId, planId }: Solve,
  failure: RunFailure,
): Promise<Prisma.SolveUncheckedUpdateInput> {
  const own = failure instanceof SolveFailure ? [...failure.reasons] : [];
  const told = own.filter(([, { reasons, fixes }]) => reasons.length + fixes.length > 0);
  await change.tx.solveReasons.createMany({
    data: told.map(([code, { reasons, fixes }]) => ({
      solveId: id,
      companyId: change.memberWith(code).companyId,
      reasons,
      fixes,
    })),
  });
  if (kind === 'JOINT' && planId)
    await notify(change, change.everyone, msg('More time gave no new version, so the last proposal stands.'), {
      screen: 'negotiation',
    });
  else if (kind === 'JOINT')
    await notify(change, change.everyone, msg('The joint solve found no proposal.'), { screen: 'exchange' });
  if (kind === 'COUNTER')
    await notify(change, [companyId], msg('Your counter is refused, and the last proposal stands.'), {
      screen: 'negotiation',
    });
  const text = failure.text.en === NONE_IN_TIME.message.en && !MAY_GO_ON.includes(kind) ? OUT_OF_TIME : failure.text;
  return { status: 'FAILED', failure: text, isCutShort: failure instanceof SolveFailure && failure.isCutShort };
}
