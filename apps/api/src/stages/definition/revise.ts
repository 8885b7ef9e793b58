import { msg, type Text } from '@chainplan/tables';
import type { AuditEvent } from '../../core/audit/audit.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { requireRevision } from '../../platform/refusals/refusal.js';

export const CHANGED = msg('Changed the definition.');

export function requireOpenDefinition(change: Change, revision: number): void {
  change.requireStage('DEFINITION');
  requireRevision(revision, change.cycle.revision);
}

/** Every change to the definition goes through here, and voids the signatures. All members see the `message`. */
export async function reviseDefinition(
  change: Change,
  action: string,
  message: Text,
  changesFor?: AuditEvent['changesFor'],
): Promise<void> {
  const hadSigned = change.members.filter(({ signed, companyId }) => signed && change.others.includes(companyId));
  await notify(
    change,
    hadSigned.map(({ companyId }) => companyId),
    msg('The definition has changed, so it needs your signature again.'),
  );
  await change.mark(change.everyone, { signed: false });
  await change.update({ revision: { increment: 1 } });
  await change.audit(action, message, change.everyone, changesFor);
}
