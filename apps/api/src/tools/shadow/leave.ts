import { checkFit, type Terms } from '@chainplan/cycle';
import { type CompanyData, msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { lockDataset } from '../../core/data/datasets.js';
import { asFinding } from '../../core/data/review.js';
import { inputOf } from '../../core/plans/plans.js';
import { companyStore } from '../../core/tables/store.js';
import type { Cycle, Participant, ShadowBasis, ShadowPart } from '../../generated/client.js';
import { found, manyBadInputs } from '../../platform/refusals/refusal.js';
import type { LocalInput } from '../../stages/local-plan/local-plan.js';

/** What a member puts into a shadow year. */
export interface Lent extends Pick<ShadowPart, 'datasetId' | 'datasetRevision'> {
  data: CompanyData;
  withSales: boolean;
}

/** Like a signature, a leave is void once the definition changes: it was given to these members, under these limits. */
export function hasLeave({ leaveRevision }: Participant, { revision }: Pick<Cycle, 'revision'>): boolean {
  return leaveRevision === revision;
}

/**
 * Nothing while the member is awaited. Approving a local plan has given its data to the chain's solves already. It has
 * not given the sales history, which matters only where the member has customers of its own.
 */
export async function lentBy(
  change: Change,
  member: Participant,
  terms: Terms,
  basis: ShadowBasis,
): Promise<Lent | undefined> {
  const isAllowed = hasLeave(member, change.cycle);
  const source = member.approvedPlanId
    ? await approvedData(change, member.approvedPlanId)
    : isAllowed && (await presentData(change, member.leaveDatasetId));
  if (!source || checkFit(terms, member.code, source.data).problems.length > 0) return undefined;
  const withSales = basis === 'PAST_SALES' && source.data.outlets.length > 0;
  return withSales && !isAllowed ? undefined : { ...source, withSales };
}

async function approvedData({ tx }: Change, id: string): Promise<Omit<Lent, 'withSales'>> {
  const { data, source } = await inputOf<LocalInput>(tx, { id });
  return { data, datasetId: source.datasetId, datasetRevision: source.datasetRevision };
}

async function presentData({ tx }: Change, id: string | null): Promise<Omit<Lent, 'withSales'> | undefined> {
  if (!id || !(await tx.dataset.count({ where: { id } }))) return undefined;
  const { revision } = await lockDataset(tx, id);
  return { data: await companyStore.read(tx, id), datasetId: id, datasetRevision: revision };
}

/** Without `datasetId`, for the data that the member last gave, or else its first. An approved plan's data goes before any. */
export async function giveLeave(change: Change, terms: Terms, datasetId?: string | null): Promise<void> {
  const { tx, cycle, me } = change;
  const datasets = await tx.dataset.findMany({
    where: { companyId: me.companyId, chainId: cycle.chainId, id: datasetId ?? undefined },
    orderBy: { id: 'asc' },
  });
  const { id } = found(datasets.find(({ id }) => id === me.leaveDatasetId) ?? datasets[0]);
  if (!me.approvedPlanId) {
    const data = await companyStore.read(tx, id);
    const { problems } = checkFit(terms, me.code, data);
    if (problems.length > 0)
      throw manyBadInputs(
        problems.map((problem) => ({ path: ['datasetId'], message: asFinding(problem, data).message })),
      );
  }
  await change.mark([me.companyId], { leaveRevision: cycle.revision, leaveDatasetId: id });
  if (!hasLeave(me, cycle))
    await change.audit('allowShadowYears', msg('Allowed shadow years on its data and sales history.'), change.everyone);
}
