import { explanationsOf, writeMoney } from '@chainplan/cycle';
import { zip } from '@chainplan/lists';
import { fromCents, profitsInCents, sumCents, withDeals } from '@chainplan/planning';
import { checkJoinedCase } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { centsOf, savePlan, snapshotOf, viewIn, wholeOf } from '../../core/plans/plans.js';
import { explained } from '../../core/solves/explained.js';
import type { Plan } from '../../generated/client.js';
import { logFault } from '../../platform/log/log.js';
import { sumFor, type WithParts } from './deals.js';

/** Writes the baseline with exactly these deals, as a plan of its own. It takes no search, so it cannot run out of time. */
export async function saveWithDeals(change: Change, baseline: Plan, deals: readonly WithParts[]): Promise<Plan> {
  const { tx, cycle } = change;
  const [snapshot, { evaluation: alone }] = [await snapshotOf(tx, cycle.id), await wholeOf(tx, baseline.id)];
  const plans = [];
  for (const { id } of deals) plans.push((await tx.wholeDeal.findUniqueOrThrow({ where: { dealId: id } })).plan);
  const evaluation = withDeals(checkJoinedCase(snapshot.chainCase), alone.plan, plans);

  const baselineViews = [];
  for (const companyId of change.everyone) baselineViews.push(await viewIn(tx, baseline.id, companyId));
  const companyIds = alone.companies.map(({ id }) => change.memberWith(id).companyId);
  const options = { onFault: (error: unknown) => logFault('explaining deals', error, { cycleId: cycle.id }) };
  const { plan } = await savePlan(change, {
    kind: 'DEALS',
    // The baseline's solve holds the snapshot.
    solveId: baseline.solveId,
    proven: false,
    floors: alone.floors,
    snapshot,
    evaluation,
    baselineViews,
    ...explained({ options }, snapshot, () => explanationsOf(snapshot, evaluation, { by: 'planBaseline' }, alone)),
    gain: writeMoney(sumCents(deals.map(({ gain }) => centsOf(gain)))),
    carried: companyIds.map((id) => sumFor(deals, id, 'carried')),
    outcomes: zip(alone.companies, profitsInCents(alone), companyIds).map(([{ id, name }, profit, companyId]) => {
      const [share, compensation] = [sumFor(deals, companyId, 'share'), sumFor(deals, companyId, 'compensation')];
      return {
        ...{ id, name, baseline: fromCents(profit), joint: fromCents(profit + share - compensation) },
        ...{ share: fromCents(share), compensation: fromCents(compensation), final: fromCents(profit + share) },
      };
    }),
  });
  return plan;
}
