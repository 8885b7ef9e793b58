import { type LaneForecast, laneForecasts } from '@chainplan/cycle';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import type { Actor } from '../../platform/app/actor.js';
import { found } from '../../platform/refusals/refusal.js';

/** The company's lanes on which either end has published. */
export async function readLaneForecasts({ reader, company }: Actor, cycleId: string): Promise<LaneForecast[]> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  const { code } = participantOf(cycle, company.id);
  const publications = await reader.publication.findMany({ where: { cycleId } });
  const agreed = await reader.planView.findFirst({ where: { planId: cycle.agreedPlanId ?? '' } });
  const actual = await reader.memberResult.findFirst({ where: { cycleId } });
  const lanes = laneForecasts(await termsOf(reader, cycle), code, {
    publications,
    agreed: agreed?.view,
    actual: actual?.view,
  });
  return lanes.filter(({ ordered, offered }) => ordered ?? offered);
}
