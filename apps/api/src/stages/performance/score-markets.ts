import { type PlanView, scoreForecasts, type Snapshot } from '@chainplan/cycle';
import type { Change } from '../../core/cycles/change.js';
import { asTerm } from '../../core/cycles/terms.js';
import { updateRows } from '../../platform/database/rows.js';

/** Once the firm periods are closed, notes whose forecast of each shared market was closer. */
export async function scoreMarkets(
  { tx, cycle }: Change,
  snapshot: Snapshot,
  actuals: ReadonlyMap<string, PlanView>,
): Promise<void> {
  const scored = (await tx.sharedMarket.findMany({ where: { cycleId: cycle.id } })).map((market) => {
    const forecasts = [...market.forecasts, { member: null, demand: market.consensus ?? [] }];
    return { id: market.id, scores: scoreForecasts(snapshot, actuals, asTerm(market), forecasts) };
  });
  await updateRows(tx, 'SharedMarket', ['scores'], scored);
}
