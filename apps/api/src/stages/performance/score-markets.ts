import { type PlanView, scoreForecasts, type Snapshot } from '@chainplan/cycle';
import type { Change } from '../../core/cycles/change.js';
import { asTerm } from '../../core/cycles/terms.js';

/** Once the firm periods are closed, notes whose forecast of each shared market was closer. */
export async function scoreMarkets(
  { tx, cycle }: Change,
  snapshot: Snapshot,
  actuals: ReadonlyMap<string, PlanView>,
): Promise<void> {
  for (const market of await tx.sharedMarket.findMany({ where: { cycleId: cycle.id } })) {
    const scores = scoreForecasts(snapshot, actuals, asTerm(market), [
      ...market.forecasts,
      { member: null, demand: market.consensus ?? [] },
    ]);
    await tx.sharedMarket.update({ where: { id: market.id }, data: { scores } });
  }
}
