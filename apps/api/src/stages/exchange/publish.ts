import { forecastsOf, meanForecast, publish, sameForecast, type Terms } from '@chainplan/cycle';
import { at, lookupBy } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import { notify } from '../../core/notifications/notify.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { updateRows } from '../../platform/database/rows.js';
import { type Approved, approvedBy, compareLanes } from './compare-lanes.js';
import { exchangeLoads } from './room.js';

/** Shows each partner the part of the approved plan that concerns it. */
export function publishPlan(actor: Actor, cycleId: string): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    change.requireStage('EXCHANGE');
    const { tx, cycle, me } = change;
    if (me.published) return;
    const [terms, own] = [await termsOf(tx, cycle), await approvedBy(change, me)];
    for (const partner of change.members.filter((member) => member !== me)) {
      const lines = publish(terms, own.snapshot, own.view, me.code, partner.code);
      if (lines.length > 0)
        await tx.publication.create({
          data: {
            cycleId,
            ownerId: me.companyId,
            readerId: partner.companyId,
            from: me.code,
            to: partner.code,
            lines,
          },
        });
      if (lines.some(({ kind }) => kind === 'ORDERS' || kind === 'CONFIRMATIONS'))
        await compareLanes(change, own, await approvedBy(change, partner));
    }
    await publishForecasts(change, terms, own);
    await change.mark([me.companyId], { published: true });
    await exchangeLoads(change, terms, own);
    await change.audit('publishPlan', msg('Published its plan to the partners concerned.'), change.everyone);
  });
}

/** With the last forecast of a market comes a first consensus, which needs no agreeing if all forecasts are the same. */
async function publishForecasts(change: Change, terms: Terms, { code, data }: Approved): Promise<void> {
  const { tx, cycle } = change;
  const toAgree = new Set<string>();
  const markets = lookupBy(await tx.sharedMarket.findMany({ where: { cycleId: cycle.id } }), ({ id }) => id);
  const updated = [...forecastsOf(terms, code, data)].map(([market, own]) => {
    const stored = markets.of(market.id);
    const forecasts = [...stored.forecasts, { member: code, demand: own }];
    if (forecasts.length < market.shares.length) return { ...stored, forecasts };
    const first = at(forecasts, 0).demand;
    const same = forecasts.every(({ demand }) => sameForecast(demand, first));
    const consensus = same
      ? first
      : meanForecast(market, new Map(forecasts.map(({ member, demand }) => [member, demand])));
    if (!same) for (const id of stored.seenBy) toAgree.add(id);
    return { ...stored, forecasts, consensus, revision: 1, agreedBy: same ? stored.seenBy : [] };
  });
  await updateRows(tx, 'SharedMarket', ['forecasts', 'consensus', 'revision', 'agreedBy'], updated);
  await notify(change, [...toAgree], msg('Forecasts of a market that you share differ. Agree on a consensus.'), {
    screen: 'exchange',
  });
}
