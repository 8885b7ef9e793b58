import { adopted, type Placing } from '@chainplan/business';
import { createDataset, findDataset } from '../../core/data/datasets.js';
import { companyStore } from '../../core/tables/store.js';
import type { Dataset } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { requireRevision } from '../../platform/refusals/refusal.js';
import { businessOf, ifItFits } from './own-business.js';
import { solvedStudy } from './runs.js';

interface Target extends Placing {
  datasetId: string;
  name: string;
}

/** Copies a dataset, and writes the study's answer into the copy's purchases and operations. */
export async function adoptStudy(actor: Actor, id: string, { datasetId, name, ...placing }: Target): Promise<Dataset> {
  const { study, solution } = await solvedStudy(actor, id);
  const { chainId, revision } = await findDataset(actor, datasetId);
  const business = await businessOf(actor, datasetId);
  const adoption = ifItFits(() => adopted(business, study, solution, placing));
  return createDataset(actor, chainId, name, datasetId, async (tx, copy) => {
    requireRevision(revision, (await tx.dataset.findUniqueOrThrow({ where: { id: datasetId } })).revision);
    await companyStore.write(tx, copy.id, 'purchases', adoption.purchases);
    await companyStore.write(tx, copy.id, 'operations', adoption.operations);
  });
}
