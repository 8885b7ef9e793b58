import { msg, seriesOver, type Text } from '@chainplan/tables';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import { definitionStore } from '../../core/tables/store.js';
import type { Actor } from '../../platform/app/actor.js';
import { found } from '../../platform/refusals/refusal.js';
import { nameIn } from './term-changes.js';

export interface DefinitionReview {
  signedRevision: number | null;
  gaps: Text[];
  warnings: Text[];
}

/** What a member should know before it signs. Of others' lanes and markets it learns only whether there are any. */
export async function reviewDefinition({ app, reader, company }: Actor, cycleId: string): Promise<DefinitionReview> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  const { items, lanes } = await definitionStore.read(reader, cycleId);
  const inCycle = { where: { cycleId } };
  const isLinked = (await app.db.termLanes.count(inCycle)) + (await app.db.sharedMarket.count(inCycle)) > 0;
  const periods = periodsOf(cycle);
  const unpriced = lanes.flatMap(({ item, seller, from, buyer, to, price }) => {
    const prices = seriesOver({}, price ?? 0, periods);
    const free = periods.filter((_, i) => !(Array.isArray(prices) ? prices[i] : prices));
    if (free.length === 0) return [];
    const lane = msg('{item} from {seller} ({from}) to {buyer} ({to})', {
      item,
      from,
      to,
      seller: nameIn(cycle, seller),
      buyer: nameIn(cycle, buyer),
    });
    return free.length === periods.length
      ? msg('{lane} has no price, so the buyer pays nothing for it.', { lane })
      : msg('{lane} has no price in {periods}.', { lane, periods: free.join(', ') });
  });
  return {
    signedRevision: participantOf(cycle, company.id).signedRevision,
    gaps: [
      ...(items.length > 0 ? [] : [msg('It has no items yet. List what the members trade under Items.')]),
      ...(isLinked ? [] : [msg('It has no lanes yet. Say who sells what to whom under Lanes.')]),
    ],
    warnings: isLinked && lanes.length === 0 ? [msg('Your company buys and sells on no lane.')] : unpriced,
  };
}
