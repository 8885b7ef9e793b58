import { forecastOf, marketsOf, meanForecast, publish, sameForecast, type Terms } from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import { notify } from '../../core/notifications/notify.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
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
  const { tx } = change;
  const toAgree = new Set<string>();
  for (const market of marketsOf(terms, code)) {
    const where = { id: market.id };
    const stored = await tx.sharedMarket.findUniqueOrThrow({ where });
    const forecasts = [...stored.forecasts, { member: code, demand: forecastOf(terms, code, data, market) }];
    await tx.sharedMarket.update({ where, data: { forecasts } });
    if (forecasts.length < market.shares.length) continue;
    const first = at(forecasts, 0).demand;
    const same = forecasts.every(({ demand }) => sameForecast(demand, first));
    const consensus = same
      ? first
      : meanForecast(market, new Map(forecasts.map(({ member, demand }) => [member, demand])));
    await tx.sharedMarket.update({ where, data: { consensus, revision: 1, agreedBy: same ? stored.seenBy : [] } });
    if (!same) for (const id of stored.seenBy) toAgree.add(id);
  }
  await notify(change, [...toAgree], msg('Forecasts of a market that you share differ. Agree on a consensus.'), {
    screen: 'exchange',
  });
}
