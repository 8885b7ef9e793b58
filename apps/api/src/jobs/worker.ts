import { EventEmitter } from 'node:events';
import { Logger, run, type TaskList, type WorkerEvents } from 'graphile-worker';
import { checkDeadline } from '../cycles/deadlines.js';
import { runForecast } from '../forecasts/runs.js';
import { sendMail } from '../notifications/mail.js';
import { runPool } from '../pools/run-pool.js';
import type { App } from '../server/app.js';
import { logFault } from '../server/log.js';
import { runSolve } from '../solves/run-solve.js';
import { runStudy } from '../studies/runs.js';
import type { Jobs } from './queue.js';

const BEAT_MS = 3000;
/** Solves run in threads, so a live worker misses this many seconds of beats only when its machine stalls. */
const DEAD_AFTER_SECONDS = 20;

/** Solves have a pool of their own, so that long ones hold up no mail and no deadline. */
export async function startWorker(app: App, connectionString: string): Promise<{ stop: () => Promise<void> }> {
  const stopping = new AbortController();
  const poolIds: string[] = [];

  function startPool(
    concurrency: number,
    tasks: { [Name in keyof Jobs]?: (payload: Jobs[Name]) => Promise<void> },
  ): ReturnType<typeof run> {
    const events: WorkerEvents = new EventEmitter();
    events.on('pool:create', ({ workerPool }) => poolIds.push(workerPool.id));
    events.on(
      'job:error',
      ({ job, error }) => stopping.signal.aborted || logFault(`the job ${job.task_identifier}`, error),
    );
    const logger = new Logger(() => () => undefined);
    return run({
      connectionString,
      concurrency,
      maxPoolSize: concurrency + 1,
      taskList: tasks as TaskList,
      events,
      logger,
      noHandleSignals: true,
      pollInterval: 1000,
      parsedCronItems: [],
    });
  }

  const runners = [
    await startPool(2, {
      solve: ({ id }) => runSolve(app, id, stopping.signal),
      forecast: (job) => runForecast(app, job, stopping.signal),
    }),
    await startPool(2, {
      study: ({ id }) => runStudy(app, id, stopping.signal),
      pool: ({ id }) => runPool(app, id, stopping.signal),
    }),
    await startPool(2, {
      checkDeadline: ({ cycleId }) => checkDeadline(app, cycleId),
      sendMail: (mail) => sendMail(app, mail),
    }),
  ];
  await beat(app, poolIds);
  const heartbeat = setInterval(
    () => beat(app, poolIds).catch((error: unknown) => logFault('the heartbeat', error)),
    BEAT_MS,
  );
  return {
    async stop() {
      clearInterval(heartbeat);
      stopping.abort();
      await Promise.allSettled(runners.map((runner) => runner.stop()));
    },
  };
}

/** A killed worker's jobs would stay locked for four hours. So each worker says that it lives, and frees the jobs of those that have stopped saying so. */
async function beat({ db }: App, poolIds: string[]): Promise<void> {
  await db.$executeRaw`INSERT INTO "WorkerBeat" SELECT unnest(${poolIds}::text[]), now() ON CONFLICT (id) DO UPDATE SET at = now()`;
  await db.$executeRaw`
    WITH dead AS (DELETE FROM "WorkerBeat" WHERE at < now() - make_interval(secs => ${DEAD_AFTER_SECONDS}) RETURNING id)
    SELECT graphile_worker.force_unlock_workers(array_agg(id)) FROM dead HAVING count(*) > 0`;
}
