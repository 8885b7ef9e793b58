import { EventEmitter } from 'node:events';
import { Logger, run, type Runner, type Task, type WorkerEvents } from 'graphile-worker';
import type { App } from '../app/app.js';
import { openPool } from '../database/connections.js';
import { log, logFault } from '../log/log.js';
import type { Holdings } from './abandoned.js';
import { startHeartbeat } from './heartbeat.js';
import type { Jobs } from './queue.js';

/** Some places in a worker, and the jobs that they take. */
export interface Crew {
  places: number;
  tasks: { [Name in keyof Jobs]?: (payload: Jobs[Name]) => Promise<void> };
}

/** When it stops, the jobs that it is running go back into the queue. */
export async function startWorker(
  app: App,
  crewsOf: (app: App, stopping: AbortSignal) => Crew[],
): Promise<{ stop: () => Promise<void> }> {
  const stopping = new AbortController();
  const holdings: Holdings = { pools: [], jobs: new Set(), replaced: new Set() };
  const crews = crewsOf(app, stopping.signal);
  // Each crew keeps one connection for listening.
  const pgPool = openPool(app.databaseUrl, { max: crews.length + 3 });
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
  for (const { places, tasks } of crews)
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
