import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import { audit, describeChange, type ValueChange } from '../../core/audit/audit.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { requireRevision } from '../../platform/refusals/refusal.js';
import { type ChangesFor, commonChanges } from './term-changes.js';

export const CHANGED = msg('Changed the definition.');
const MOST_IN_NEWS = 3;

export function requireOpenDefinition(change: Change, revision: number): void {
  change.requireStage('DEFINITION');
  requireRevision(revision, change.cycle.revision);
}

interface Revision {
  /** For tables and shared markets. Changes to the rules and the members are found here. */
  changesFor?: ChangesFor;
  /** What partners are told, where that is more than that the definition has changed. */
  news?: Text;
}

/**
 * Every step on the definition ends here. If it has changed a term, that voids the signatures, and each member learns
 * of the changes that it may see. All members see the `message`.
 */
export async function reviseDefinition(
  change: Change,
  action: string,
  message: Text,
  { changesFor = () => [], news }: Revision = {},
): Promise<void> {
  const { tx, actor, members, everyone } = change;
  const common = commonChanges(change.before, change.cycle);
  const seen = new Map(everyone.map((id) => [id, [...common, ...changesFor(id)]]));
  if ([...seen.values()].every((changes) => changes.length === 0)) return;

  await change.mark(everyone, { signed: false });
  await change.update({ revision: { increment: 1 } });
  const { id: cycleId, revision } = change.cycle;
  const changesOf = (companyId: string): ValueChange[] => seen.get(companyId) ?? [];
  await audit(tx, actor, { action, message, cycleId, revision, alsoFor: everyone, changesFor: changesOf });

  for (const { companyId, signed } of members) {
    const [changes, isOwn] = [changesOf(companyId), companyId === actor?.company.id];
    if (!signed && (isOwn || changes.length === 0)) continue;
    const name = isOwn ? actor?.name : actor?.company.name;
    const what = news ?? msg('{name} has changed the definition.', { name });
    await notify(
      change,
      [companyId],
      signed ? msg('{what} The definition needs your signature again.', { what }) : what,
      {
        screen: 'definition',
        detail: inBrief(changes),
      },
    );
  }
}

function inBrief(changes: readonly ValueChange[]): Text {
  if (changes.length === 0) return msg('None of the terms that your company sees has changed.');
  const [lines, more] = [changes.slice(0, MOST_IN_NEWS).map(describeChange), changes.length - MOST_IN_NEWS];
  const rest = more > 0 ? msg(' And {more} more.', { more }) : undefined;
  return inEachLanguage((language) => `${lines.map((line) => line[language]).join('; ')}.${rest?.[language] ?? ''}`);
}
