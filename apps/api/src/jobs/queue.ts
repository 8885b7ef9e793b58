import type { Transaction } from '../database/database.js';
import type { Mail } from '../notifications/mail.js';

/** Each job's payload. A job may run twice, so each is written to have its effect once; only a mail may come twice. */
export interface Jobs {
  solve: { id: string };
  forecast: { id: string; request: number };
  study: { id: string };
  pool: { id: string };
  checkDeadline: { cycleId: string };
  sendMail: Mail;
}

/** The job exists only if the transaction commits. A job with the `key` of one that is waiting replaces it. */
export async function enqueue<Name extends keyof Jobs>(
  tx: Transaction,
  name: Name,
  payload: Jobs[Name],
  { runAt, key }: { runAt?: Date; key?: string } = {},
): Promise<void> {
  await tx.$executeRaw`
    SELECT graphile_worker.add_job(${name}, ${JSON.stringify(payload)}::json, run_at => ${runAt?.toISOString() ?? null}::timestamptz, job_key => ${key ?? null})`;
}
