import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Database } from '../database/database.js';

/** Counts and times only. No label comes from a user, and none names a company. */
export class Metrics {
  readonly registry = new Registry();
  private readonly registers = [this.registry];

  readonly requests = new Histogram({
    name: 'chainplan_request_seconds',
    help: 'Time to answer a request.',
    labelNames: ['route', 'status'],
    buckets: [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
    registers: this.registers,
  });
  readonly errors = new Counter({
    name: 'chainplan_graphql_errors_total',
    help: 'Answers with an error, by its code.',
    labelNames: ['code'],
    registers: this.registers,
  });
  readonly subscriptions = new Gauge({
    name: 'chainplan_subscriptions',
    help: 'Open subscriptions.',
    registers: this.registers,
  });
  readonly jobs = new Histogram({
    name: 'chainplan_job_seconds',
    help: 'Time to run a job.',
    labelNames: ['task', 'outcome'],
    buckets: [0.1, 1, 5, 20, 60, 300, 1200, 3600],
    registers: this.registers,
  });

  constructor(db: Database) {
    const ofInstallation = (name: string, help: string, read: () => Promise<[{ value: number }]>): Gauge =>
      new Gauge({
        name,
        help,
        registers: this.registers,
        async collect() {
          this.set(
            await read().then(
              ([{ value }]) => value,
              () => NaN,
            ),
          );
        },
      });
    ofInstallation(
      'chainplan_solves_waiting',
      'Solves that no worker has begun, in the whole installation.',
      () => db.$queryRaw`SELECT count(*)::float8 AS value FROM "Solve" WHERE status = 'QUEUED'`,
    );
    ofInstallation(
      'chainplan_longest_wait_seconds',
      'How long the oldest of those solves has waited.',
      () =>
        db.$queryRaw`SELECT coalesce(extract(epoch FROM now() - min("createdAt")), 0)::float8 AS value FROM "Solve" WHERE status = 'QUEUED'`,
    );
    ofInstallation(
      'chainplan_jobs_retrying',
      'Jobs that have failed and wait for another try, in the whole installation.',
      () =>
        db.$queryRaw`SELECT count(*)::float8 AS value FROM graphile_worker.jobs WHERE last_error IS NOT NULL AND attempts < max_attempts`,
    );
  }

  /** Its processor time, memory and event loop. This cannot be undone. */
  includeProcess(): void {
    collectDefaultMetrics({ register: this.registry });
  }
}
