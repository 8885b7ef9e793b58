import { adopted, type Placing } from '@chainplan/business';
import { companyTables, type Language, msg, rowKey, type SourcingCase, type Text } from '@chainplan/tables';
import { createDataset, findDataset } from '../../core/data/datasets.js';
import { companyStore } from '../../core/tables/store.js';
import type { Dataset } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { followAdopted } from './links.js';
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

/** What a planner should know before adopting the study's answer into a copy of this dataset. */
export async function adoptionNotes(actor: Actor, id: string, datasetId: string, placing: Placing): Promise<Text[]> {
  const { study, solution } = await solvedStudy(actor, id);
  const business = await businessOf(actor, datasetId);
  return ifItFits(() => adopted(business, study, solution, placing)).notes;
}

/** Copies a dataset, and writes the study's answer into the copy's purchases, price tiers and operations. */
export async function adoptStudy(actor: Actor, id: string, target: Target, language: Language): Promise<Dataset> {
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
    const removed = adoption.removedTiers.map((row) => rowKey(companyTables.purchaseTiers, row));
    await companyStore.write(tx, copy.id, 'purchaseTiers', adoption.purchaseTiers, removed);
    await companyStore.write(tx, copy.id, 'operations', adoption.operations);
    const subject = { datasetId: copy.id, item: subjectOf(study, placing), language };
    await followAdopted(tx, id, business.with(await companyStore.read(tx, copy.id)), subject);
  };
  return createDataset(actor, { chainId, name, copyOf: datasetId, requestId }, { given: [id, runId, placing], write });
}

/** The item to draw such a study for. A tender of several is drawn for all that is bought. */
function subjectOf(study: SourcingCase, { item }: Placing): string | undefined {
  if (study.kind === 'procurement') return study.items.length === 1 ? study.items[0]?.id : undefined;
  return study.kind === 'make-or-buy' ? study.stages.at(-1)?.id : (item ?? undefined);
}
