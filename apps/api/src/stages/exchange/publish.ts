import {
  forecastOf,
  gapOf,
  lineKey,
  marketsOf,
  meanForecast,
  type PlanView,
  publish,
  sameForecast,
  type Snapshot,
  type Terms,
} from '@chainplan/cycle';
import { at, Lookup } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import { describeGap, raise, thresholdsOf } from '../../core/exceptions/raise.js';
import { notify } from '../../core/notifications/notify.js';
import { inputOf, viewIn } from '../../core/plans/plans.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { approvedPlanIdOf, type LocalInput } from '../local-plan/local-plan.js';

type Approved = LocalInput & { view: PlanView };

async function approvedBy({ tx }: Change, member: Participant): Promise<Approved> {
  const id = approvedPlanIdOf(member);
  return { ...(await inputOf<LocalInput>(tx, { id })), view: await viewIn(tx, id, member.companyId) };
}

/** A member's own units in one of the case's. */
function factorOf({ glossaries }: Snapshot, code: string, item: string): number {
  const own = glossaries[code]?.[item];
  if (!own) throw new Error('A member trades an item that is not among its own.');
  return own.factor;
}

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
      if (lines.some(({ kind }) => kind === 'ORDERS')) await compareWithSeller(change, own, partner);
    }
    await publishForecasts(change, terms, own);
    await change.mark([me.companyId], { published: true });
    await change.audit('publishPlan', msg('Published its plan to the partners concerned.'), change.everyone);
  });
}

/** The seller owns the exception, because only it knows both figures. */
async function compareWithSeller(change: Change, buyer: Approved, seller: Participant): Promise<void> {
  const { snapshot, view } = await approvedBy(change, seller);
  const ordered = new Lookup(buyer.view.lines.map(({ key, quantities }) => [key, quantities]));
  const exceptions = view.lines
    .filter(({ kind, partner }) => kind === 'OUTBOUND' && partner === buyer.code)
    .flatMap((line) => {
      const expected = snapshot.expectedOrders.filter(({ at }) => lineKey('OUTBOUND', at) === line.key);
      const item = expected[0]?.at['item'];
      if (!item) throw new Error('A seller planned a lane without a forecast of its orders.');
      const [ours, theirs] = [factorOf(snapshot, seller.code, item), factorOf(buyer.snapshot, buyer.code, item)];
      const gap = gapOf(
        line,
        expected.map(({ most }) => {
          if (most === undefined) throw new Error('An expected order has no quantity.');
          return most * ours;
        }),
        ordered.of(line.key).map((quantity) => (quantity / theirs) * ours),
        thresholdsOf(change).forecast,
      );
      if (!gap) return [];
      const message = describeGap(gap, view.periods, (found, expected) =>
        msg('the buyer plans to order {found}, and you forecast {expected}.', { found, expected }),
      );
      return {
        companyId: seller.companyId,
        kind: 'FORECAST' as const,
        subject: line.key,
        lineKey: line.key,
        value: gap.value,
        message,
      };
    });
  await raise(change, exceptions);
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
  await notify(change, [...toAgree], msg('Forecasts of a market that you share differ. Agree on a consensus.'));
}
