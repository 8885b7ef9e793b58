import { adopted, type Placing } from '@chainplan/business';
import { msg } from '@chainplan/tables';
import { createDataset, findDataset } from '../../core/data/datasets.js';
import { companyStore } from '../../core/tables/store.js';
import type { Dataset } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { businessOf, ifItFits } from './own-business.js';
import { solvedStudy } from './runs.js';

interface Target extends Placing {
  datasetId: string;
  name: string;
  /** The solve that was read, and the revision of the dataset. */
  runId?: string | null;
  revision?: number | null;
  requestId?: string | null;
}

/** Copies a dataset, and writes the study's answer into the copy's purchases and operations. */
export async function adoptStudy(actor: Actor, id: string, target: Target): Promise<Dataset> {
  const { datasetId, name, runId, revision: read, requestId, ...placing } = target;
  const { study, solution } = await solvedStudy(actor, id, runId);
  const { chainId, revision } = await findDataset(actor, datasetId);
  const business = await businessOf(actor, datasetId);
  const adoption = ifItFits(() => adopted(business, study, solution, placing));
  const write = async (tx: Transaction, copy: Dataset, original: Dataset): Promise<void> => {
    if (original.revision !== revision || (read ?? revision) !== revision) {
      const message = msg(
        'The data "{name}" changed after you chose it, so nothing was created. Check it, and try again.',
        { name: original.name },
      );
      throw new Refusal('STALE', message);
    }
    await companyStore.write(tx, copy.id, 'purchases', adoption.purchases);
    await companyStore.write(tx, copy.id, 'operations', adoption.operations);
  };
  return createDataset(actor, { chainId, name, copyOf: datasetId, requestId }, { given: [id, runId, placing], write });
}
