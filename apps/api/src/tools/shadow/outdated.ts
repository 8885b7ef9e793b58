import { lookupBy } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import type { ShadowPart, ShadowYear } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Database } from '../../platform/database/database.js';

/** What has changed under a finished shadow year. Of partners' data it says only that some has. */
export async function whyOutdated({ app: { db }, company }: Actor, year: ShadowYear): Promise<Text | null> {
  if (year.status !== 'DONE') return null;
  const { revision, participants } = await db.cycle.findUniqueOrThrow({
    where: { id: year.cycleId },
    select: { revision: true, participants: { select: { companyId: true, approvedPlanId: true } } },
  });
  if (revision !== year.termsRevision) return msg('The definition has changed since this shadow year ran.');
  const members = lookupBy(participants, ({ companyId }) => companyId);
  const changed: string[] = [];
  for (const part of await db.shadowPart.findMany({ where: { shadowYearId: year.id }, omit: { view: true } }))
    if (await hasChanged(db, part, members.get(part.companyId)?.approvedPlanId)) changed.push(part.companyId);
  if (changed.includes(company.id)) return msg('Your data or sales history has changed since this shadow year ran.');
  return changed.length > 0 ? msg("A partner's data has changed since this shadow year ran.") : null;
}

/** Once a member has approved a plan, the data behind that plan is what counts. */
async function hasChanged(db: Database, part: Omit<ShadowPart, 'view'>, planId?: string | null): Promise<boolean> {
  const { companyId, datasetId, datasetRevision, salesRevision } = part;
  const asUsed = planId
    ? await db.plan.count({ where: { id: planId, datasetId, datasetRevision } })
    : await db.dataset.count({ where: { id: datasetId ?? '', revision: datasetRevision ?? 0 } });
  if (asUsed === 0) return true;
  return salesRevision !== null && !(await db.company.count({ where: { id: companyId, salesRevision } }));
}
