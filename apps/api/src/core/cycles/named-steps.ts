import { createHash } from 'node:crypto';
import { msg } from '@chainplan/tables';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { Refusal } from '../../platform/refusals/refusal.js';

/** What every mutation says of its `requestId`. */
export const REQUEST_ID = {
  nullable: true,
  description: 'Any name that you give this request, such as a UUID. Sent again with the same one, it counts once.',
} as const;

/**
 * Takes a step unless its sender has sent it before under this name. Either way it returns the ids of what the step
 * made. `given` is what the step is asked to do. The caller holds the lock under which the step is taken.
 */
export async function once(
  tx: Transaction,
  { company }: Actor,
  requestId: string | null | undefined,
  given: unknown,
  step: () => Promise<string[]>,
): Promise<string[]> {
  if (requestId === null || requestId === undefined) return step();
  const key = { companyId: company.id, requestId: checked((checks) => checks.name(requestId, ['requestId'])) };
  const fingerprint = createHash('sha256').update(JSON.stringify(given)).digest('base64');
  const earlier = await tx.namedStep.findUnique({ where: { companyId_requestId: key } });
  if (earlier?.fingerprint === fingerprint) return earlier.ids;
  if (earlier)
    throw new Refusal(
      'STALE',
      msg('Your last try was recorded, with other figures than these. Look at what stands now before you go on.'),
    );
  const ids = await step();
  await tx.namedStep.create({ data: { ...key, fingerprint, ids } });
  return ids;
}
