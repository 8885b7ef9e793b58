import type { Participant } from '../../generated/client.js';
import type { Database } from '../../platform/database/database.js';

/** A working agent calls at least twice in this time. */
const CONNECTED_MS = 25_000;
const NOTE_EVERY_MS = 3000;

function awayFor({ agentSeenAt }: Participant): number {
  return Date.now() - (agentSeenAt?.getTime() ?? 0);
}

export function isConnected(member: Participant): boolean {
  return awayFor(member) < CONNECTED_MS;
}

export async function noteSeen(db: Database, member: Participant): Promise<void> {
  const { cycleId, companyId } = member;
  if (awayFor(member) > NOTE_EVERY_MS)
    await db.participant.updateMany({ where: { cycleId, companyId }, data: { agentSeenAt: new Date() } });
}
