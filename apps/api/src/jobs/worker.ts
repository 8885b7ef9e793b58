import { EventEmitter } from 'node:events';
import { Logger, run, type Runner, type Task, type WorkerEvents } from 'graphile-worker';
import { checkDeadline } from '../cycles/deadlines.js';
import { openPool } from '../database/database.js';
import { helpSplit } from '../exchange/split.js';
import { runForecast } from '../forecasts/runs.js';
import { sendMail } from '../notifications/mail.js';
import { runPool } from '../pools/run-pool.js';
import type { App } from '../server/app.js';
import { log, logFault } from '../server/log.js';
import { runSolve } from '../solves/run-solve.js';
import { runStudy } from '../studies/runs.js';
import { type Holdings, startHeartbeat } from './heartbeat.js';
import type { Jobs } from './queue.js';

interface Pool {
  places: number;
  tasks: { [Name in keyof Jobs]?: (payload: Jobs[Name]) => Promise<void> };
}

/** Each kind of work has places of its own, so that long solves hold up no study, and neither holds up mail or a deadline. */
function poolsOf(app: App, stopping: AbortSignal): Pool[] {
  const { solves, mail } = app.settings;
  const spare = Math.floor(solves / 2);
  const pools: Pool[] = [
    { places: solves - spare, tasks: { solve: ({ id }) => runSolve(app, id, 'solve', stopping) } },
    {
      places: spare,
      tasks: {
        spareSolve: ({ id }) => runSolve(app, id, 'spareSolve', stopping),
        helpSplit: ({ id }) => helpSplit(app, id, stopping),
      },
    },
    {
      places: solves - spare,
      tasks: {
        forecast: (job) => runForecast(app, job, stopping),
        study: ({ id }) => runStudy(app, id, stopping),
        pool: ({ id }) => runPool(app, id, stopping),
      },
    },
    { places: 1, tasks: { checkDeadline: ({ cycleId }) => checkDeadline(app, cycleId) } },
    { places: mail ? 2 : 0, tasks: { sendMail: (letter) => sendMail(app, letter) } },
  ];
  return pools.filter(({ places }) => places > 0);
}

/** When it stops, the jobs that it is running go back into the queue. */
export async function startWorker(app: App): Promise<{ stop: () => Promise<void> }> {
  const stopping = new AbortController();
  const holdings: Holdings = { pools: [], jobs: new Set() };
  const pools = poolsOf(app, stopping.signal);
  // Each pool keeps one connection for listening.
  const pgPool = openPool(app.databaseUrl, { max: pools.length + 3 });
  const events: WorkerEvents = new EventEmitter();
  events.on('pool:create', ({ workerPool }) => holdings.pools.push(workerPool.id));

  const observed =
    (work: (payload: never) => Promise<void>): Task =>
    async (payload, { job: { id: jobId, task_identifier: task } }) => {
      const end = app.metrics.jobs.startTimer({ task });
      let outcome = 'done';
      holdings.jobs.add(jobId);
      try {
        await work(payload as never);
      } catch (error) {
        outcome = stopping.signal.aborted ? 'put back' : 'failed';
        if (outcome === 'failed') logFault(`the job ${task}`, error, { jobId });
        // The queue keeps the message, which could quote a company's figures.
        throw new Error(outcome, { cause: error });
      } finally {
        holdings.jobs.delete(jobId);
        log.info(
          { jobId, task, subject: (payload as { id?: string }).id, outcome, ms: Math.round(1000 * end({ outcome })) },
          'Job',
        );
      }
    };

  const runners: Runner[] = [];
  for (const { places, tasks } of pools)
    runners.push(
      await run({
        pgPool,
        events,
        concurrency: places,
        taskList: Object.fromEntries(Object.entries(tasks).map(([name, work]) => [name, observed(work)])),
        logger: new Logger(() => () => undefined),
        noHandleSignals: true,
        pollInterval: 1000,
        parsedCronItems: [],
      }),
    );
  const heartbeat = await startHeartbeat(app.db, holdings);
  return {
    async stop() {
      stopping.abort();
      await Promise.allSettled(runners.map((runner) => runner.stop()));
      await heartbeat.stop().finally(() => pgPool.end());
    },
  };
}
