import { figureIn, inEachLanguage, msg, type Text } from '@chainplan/tables';
import type { Actor } from '../../platform/app/actor.js';
import { type Transaction } from '../../platform/database/database.js';

/** Null is an empty cell, or a row that was not there. */
export type Value = number | string | boolean | null;

export interface ValueChange {
  subject: Text;
  before: Value;
  after: Value;
  /** The table, the row's key, the field and the date, as far as it has them. */
  path?: string[];
  /** A whole row came or went. */
  isRow?: boolean;
  /** Where the bare values would mislead, as 0.2 for 20%. */
  words?: { before: Text; after: Text };
}

/** One side of a change, as people read it. */
export function inWords(change: ValueChange, side: 'before' | 'after'): Text {
  const value = change[side];
  if (value === null) return inEachLanguage(() => '–');
  if (change.words) return change.words[side];
  if (typeof value === 'boolean') return value ? msg('Yes') : msg('No');
  return inEachLanguage((language) =>
    typeof value === 'number' ? figureIn(language, value, { maximumSignificantDigits: 15, useGrouping: true }) : value,
  );
}

export function describeChange(change: ValueChange): Text {
  const [{ subject }, before, after] = [change, inWords(change, 'before'), inWords(change, 'after')];
  if (change.isRow) return change.after ? msg('{subject} added', { subject }) : msg('{subject} removed', { subject });
  if (change.before === null) return msg('{label}: {part}', { label: subject, part: after });
  if (change.after === null) return msg('{subject}: no longer {before}', { subject, before });
  return msg('{subject}: from {before} to {after}', { subject, before, after });
}

export interface AuditEvent {
  /** The mutation or step, for programs. */
  action: string;
  /** It names things, never figures: an admin reads it too. */
  message: Text;
  cycleId?: string;
  /** The revision of the definition that it made. */
  revision?: number;
  /** Other companies that learn of it. They see which company acted, not which person. */
  alsoFor?: readonly string[];
  /** The values that it changed, as far as a company may see them, and in its own units. */
  changesFor?: (companyId: string) => readonly ValueChange[];
}

/** Without an actor, the platform itself acted. */
export async function audit(
  tx: Transaction,
  actor: (Pick<Actor, 'name' | 'company'> & { id?: string }) | undefined,
  { action, message, cycleId, revision, alsoFor = [], changesFor }: AuditEvent,
): Promise<void> {
  const companies = new Set([...(actor ? [actor.company.id] : []), ...alsoFor]);
  const nameFor = (companyId: string): string =>
    actor ? (companyId === actor.company.id ? actor.name : actor.company.name) : 'Chainplan';
  await tx.auditEntry.createMany({
    data: [...companies].map((companyId) => ({
      companyId,
      cycleId,
      action,
      revision,
      actor: nameFor(companyId),
      actorId: companyId === actor?.company.id ? actor.id : undefined,
      message,
      changes: changesFor?.(companyId).filter(({ before, after }) => before !== after),
    })),
  });
}
