import { CarriedUnknown } from '@chainplan/cycle';
import { UnboundedQuantity } from '@chainplan/planning';
import { SolverOutOfMemory } from '@chainplan/solver';
import { CaseError, text } from '@chainplan/tables';
import type { Prisma, Solve } from '../../generated/client.js';
import type { App } from '../../platform/app/app.js';
import { toJson } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { underLock } from '../cycles/change-cycle.js';
import type { Change } from '../cycles/change.js';
import { notify } from '../notifications/notify.js';
import { outOfMemory } from './limits.js';
import { Reporter } from './reporter.js';
import { ACTIVE, AT_REST } from './solves.js';
import { SolveFailure, type Solvers } from './task.js';

/** A solve that has broken down, or taken its worker down, this often is not tried again by itself. */
export const MOST_ATTEMPTS = 3;
export const BROKE_DOWN = new SolveFailure(
  text(
    'The solve broke down on the server. Run it again.',
    'La optimización falló en el servidor. Ejecútela de nuevo.',
  ),
);
const TOO_LARGE = new SolveFailure(
  text(
    'Some quantity has no workable bound. Give lanes and operations a capacity.',
    'Alguna cantidad no tiene un límite manejable. Dé una capacidad a las rutas y operaciones.',
  ),
);

/**
 * Of a solve's two jobs, the first to come keeps it, also for later tries. Run twice, even at once, it writes one
 * result: only the run that finds the solve still open may save.
 */
export async function runSolve(
  app: App,
  solvers: Solvers,
  id: string,
  job: 'solve' | 'spareSolve',
  stopping: AbortSignal,
): Promise<void> {
  const { db, events, settings } = app;
  const { count } = await db.solve.updateMany({
    where: { id, status: ACTIVE, OR: [{ job: null }, { job }] },
    data: { status: 'RUNNING', job, attempts: { increment: 1 } },
  });
  if (count === 0) return;
  const { input, ...solve } = await db.solve.findUniqueOrThrow({
    where: { id },
    include: { input: true, cycle: true },
  });

  const [ended, enough] = [new AbortController(), new AbortController()];
  const reporter = new Reporter(db, id);
  const checkOpen = (): Promise<void> =>
    db.solve.findFirst({ where: { id, status: ACTIVE }, select: { isEnough: true } }).then(
      (open) => void (open ? open.isEnough && enough.abort() : ended.abort()),
      () => undefined,
    );
  const stopListening = events.on(`solve:${id}`, checkOpen);
  const signal = AbortSignal.any([ended.signal, stopping]);
  try {
    await announce(db, `solve:${id}`);
    if (solve.attempts > MOST_ATTEMPTS) throw BROKE_DOWN;
    const options = {
      signal,
      enough: enough.signal,
      timeLimit: Math.min(solve.cycle.solveSeconds, settings.solveSeconds),
    };
    const save = await solvers[solve.kind]({
      db,
      events,
      solve,
      input: input!.input as never,
      options,
      report: reporter.report,
    });
    signal.throwIfAborted();
    await finish(app, solve, async (change) => ({ status: 'DONE', ...(await save(change)) }));
  } catch (error) {
    if (ended.signal.aborted) return;
    const failure = stopping.aborted ? undefined : failureFor(error, app);
    if (failure) return await finish(app, solve, (change) => fail(change, solve, failure));
    // The server is stopping, or the fault may pass, as a lost connection does. Failing the job puts it back in the queue.
    await db.solve.updateMany({
      where: { id, status: 'RUNNING' },
      data: { status: 'QUEUED', ...AT_REST, attempts: { decrement: stopping.aborted ? 1 : 0 } },
    });
    throw error;
  } finally {
    stopListening();
    reporter.stop();
  }
}

/** Nothing for an error that another try may not meet. */
function failureFor(error: unknown, { settings }: App): SolveFailure | undefined {
  if (error instanceof SolverOutOfMemory) return new SolveFailure(outOfMemory(settings));
  if (error instanceof CarriedUnknown) return new SolveFailure(error.text);
  if (error instanceof UnboundedQuantity) return TOO_LARGE;
  if (error instanceof CaseError) return unusableData(error);
  return error instanceof SolveFailure ? error : undefined;
}

/** A problem's cause and row may tell of one member's data, so only the table and the field are named. */
function unusableData({ problems }: CaseError): SolveFailure {
  const places = [...new Set(problems.map(({ table, field }) => [table, field].filter(Boolean).join('.')))];
  const where = places.some(Boolean) ? ` (${places.filter(Boolean).join(', ')})` : '';
  return new SolveFailure(
    text(
      `The data of this solve cannot be used together${where}. Check it, and run the solve again.`,
      `Los datos de esta optimización no se pueden usar juntos${where}. Revíselos y ejecútela de nuevo.`,
    ),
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
  { id, kind, companyId }: Solve,
  failure: SolveFailure,
): Promise<Prisma.SolveUncheckedUpdateInput> {
  const told = [...failure.reasons].filter(([, { reasons, fixes }]) => reasons.length + fixes.length > 0);
  await change.tx.solveReasons.createMany({
    data: told.map(([code, { reasons, fixes }]) => ({
      solveId: id,
      companyId: change.memberWith(code).companyId,
      reasons: toJson(reasons),
      fixes: toJson(fixes),
    })),
  });
  if (kind === 'JOINT')
    await notify(
      change,
      change.everyone,
      text('The joint solve found no proposal.', 'La optimización conjunta no halló una propuesta.'),
    );
  if (kind === 'COUNTER')
    await notify(
      change,
      [companyId],
      text(
        'Your counter is refused, and the last proposal stands.',
        'Su contrapropuesta fue rechazada, y la última propuesta sigue en pie.',
      ),
    );
  return { status: 'FAILED', failure: toJson(failure.text) };
}
