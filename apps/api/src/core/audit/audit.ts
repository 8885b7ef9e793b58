import type { Text } from '@chainplan/tables';
import type { Actor } from '../../platform/app/actor.js';
import { type Transaction } from '../../platform/database/database.js';

/** Null is an empty cell, or a row that was not there. */
export type Value = number | string | boolean | null;

export interface ValueChange {
  subject: Text;
  before: Value;
  after: Value;
}

export interface AuditEvent {
  /** The mutation or step, for programs. */
  action: string;
  /** It names things, never figures: an admin reads it too. */
  message: Text;
  cycleId?: string;
  /** Other companies that learn of it. They see which company acted, not which person. */
  alsoFor?: readonly string[];
  /** The values that it changed, as far as a company may see them, and in its own units. */
  changesFor?: (companyId: string) => readonly ValueChange[];
}

/** Without an actor, the platform itself acted. */
export async function audit(
  tx: Transaction,
  actor: Pick<Actor, 'name' | 'company'> | undefined,
  { action, message, cycleId, alsoFor = [], changesFor }: AuditEvent,
): Promise<void> {
  const companies = new Set([...(actor ? [actor.company.id] : []), ...alsoFor]);
  const nameFor = (companyId: string): string =>
    actor ? (companyId === actor.company.id ? actor.name : actor.company.name) : 'Chainplan';
  await tx.auditEntry.createMany({
    data: [...companies].map((companyId) => ({
      companyId,
      cycleId,
      action,
      actor: nameFor(companyId),
      message,
      changes: changesFor?.(companyId).filter(({ before, after }) => before !== after),
    })),
  });
}
