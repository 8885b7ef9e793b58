import { OwnBusiness, UnfitChoice } from '@chainplan/business';
import { checkFit } from '@chainplan/cycle';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { termsOf } from '../../core/cycles/terms.js';
import { findDataset } from '../../core/data/datasets.js';
import { asFinding } from '../../core/data/review.js';
import { companyStore } from '../../core/tables/store.js';
import type { Actor } from '../../platform/app/actor.js';
import { badInput, found, manyBadInputs } from '../../platform/refusals/refusal.js';

export async function businessOf(actor: Actor, datasetId: string): Promise<OwnBusiness> {
  const { reader, company } = actor;
  const { chainId } = await findDataset(actor, datasetId);
  const cycle = found(
    await reader.cycle.findFirst({ where: { chainId }, orderBy: { number: 'desc' }, include: WHOLE_CYCLE }),
  );
  const { code } = participantOf(cycle, company.id);
  const [terms, data] = [await termsOf(reader, cycle), await companyStore.read(reader, datasetId)];
  const { problems } = checkFit(terms, code, data);
  if (problems.length > 0)
    throw manyBadInputs(
      problems.map((problem) => ({ path: ['datasetId'], message: asFinding(problem, data).message })),
    );
  return new OwnBusiness(terms, code, data, calendarOf(cycle));
}

/** Refuses a choice that does not fit the data, at the argument of that name. */
export function ifItFits<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UnfitChoice ? badInput({ path: [error.choice], message: error.text }) : error;
  }
}
