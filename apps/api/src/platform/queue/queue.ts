import type { Transaction } from '../database/database.js';

/** Each job's payload. A job may run twice, so each is written to have its effect once; only a mail may come twice. */
export interface Jobs {
  solve: { id: string };
  spareSolve: { id: string };
  helpSplit: { id: string };
  forecast: { id: string; request: number };
  study: { id: string };
  pool: { id: string };
  shadowYear: { id: string };
  checkDeadline: { cycleId: string };
  expireInvitation: { id: string };
  /** One that an earlier release queued has only the first three. */
  sendMail: {
    to: string;
    subject: string;
    text: string;
    kind?: string;
    /** From this time on, in milliseconds, a failure is the last. */
    until?: number;
    trackedIn?: { table: 'Invitation' | 'AddressLink'; id: string };
  };
}

interface Placing {
  runAt?: Date;
  /** A job with the key of one that is waiting replaces it. */
  key?: string;
  /** Jobs in one line run one at a time, across all workers. */
  line?: string;
  /** Lower goes first. */
  priority?: number;
}

/** The job exists only if the transaction commits. */
export async function enqueue<Name extends keyof Jobs>(
  tx: Transaction,
  name: Name,
  payload: Jobs[Name],
  { runAt, key, line, priority = 0 }: Placing = {},
): Promise<void> {
  await tx.$executeRaw`
    SELECT queue.add_job(${name}, ${JSON.stringify(payload)}::json, ${line ?? null},
      ${runAt?.toISOString() ?? null}::timestamptz, ${key ?? null}, ${priority}::int)`;
}
