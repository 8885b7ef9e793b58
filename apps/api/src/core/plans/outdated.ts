import { msg, type Text } from '@chainplan/tables';
import type { Cycle, Dataset, Plan } from '../../generated/client.js';

/** What has changed under a local plan, so that it cannot be approved. `dataset` is its data as that stands now. */
export function whyOutdated(
  plan: Pick<Plan, 'number' | 'datasetId' | 'datasetName' | 'datasetRevision' | 'termsRevision'>,
  cycle: Pick<Cycle, 'revision'>,
  dataset: Pick<Dataset, 'name' | 'revision'> | null,
): Text | null {
  const { number, datasetName, datasetRevision, termsRevision } = plan;
  if (!dataset)
    return msg('The data “{name}” has been deleted since plan {number} was made.', { name: datasetName, number });
  if (dataset.revision !== datasetRevision)
    return msg('The data “{name}” has changed since plan {number} was made.', { name: dataset.name, number });
  return cycle.revision === termsRevision
    ? null
    : msg('The definition has changed since plan {number} was made.', { number });
}
