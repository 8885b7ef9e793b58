import type { Forecast } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { activeSolves } from '../../core/solves/solves.js';
import type { SharedMarket } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { notNow, requireRevision } from '../../platform/refusals/refusal.js';
import { findMarket } from '../definition/shared-markets.js';

/** A new proposal voids the others' agreement. */
export function proposeConsensus(actor: Actor, id: string, revision: number, demand: Forecast): Promise<SharedMarket> {
  return onConsensus(actor, id, revision, async (change, market) => {
    const present = market.consensus ?? [];
    const consensus = checked((checks) => {
      const whole =
        demand.length === present.length &&
        present.every(({ scenario }) => demand.some((given) => (given.scenario ?? null) === scenario));
      checks.that(
        whole,
        ['demand'],
        msg('Give each scenario of the definition once; without scenarios, one entry with none.'),
      );
      demand.forEach(({ quantities }, s) => {
        checks.that(
          quantities.length === change.cycle.horizon,
          ['demand', s, 'quantities'],
          msg('Give one number for each period.'),
        );
        quantities.forEach((quantity, period) => checks.quantity(quantity, ['demand', s, 'quantities', period]));
      });
      return present.map(({ scenario }) => ({
        scenario,
        quantities: demand.find((given) => (given.scenario ?? null) === scenario)?.quantities ?? [],
      }));
    });
    const news = msg('proposes a consensus forecast for {customer}, {item}.', {
      customer: market.customer,
      item: market.item,
    });
    await notify(
      change,
      market.seenBy.filter((other) => other !== actor.company.id),
      msg('{name} {news}', { name: actor.company.name, news }),
      { screen: 'exchange' },
    );
    await change.audit('proposeConsensus', msg('Proposed a consensus forecast.'), market.seenBy);
    return change.tx.sharedMarket.update({
      where: { id },
      data: { consensus, revision: { increment: 1 }, agreedBy: [actor.company.id] },
    });
  });
}

export function agreeConsensus(actor: Actor, id: string, revision: number): Promise<SharedMarket> {
  return onConsensus(actor, id, revision, async (change, { agreedBy, seenBy }) => {
    await change.audit('agreeConsensus', msg('Agreed to a consensus forecast.'), seenBy);
    return change.tx.sharedMarket.update({
      where: { id },
      data: { agreedBy: [...new Set([...agreedBy, actor.company.id])] },
    });
  });
}

async function onConsensus(
  actor: Actor,
  id: string,
  revision: number,
  step: (change: Change, market: SharedMarket) => Promise<SharedMarket>,
): Promise<SharedMarket> {
  return changeCycle(actor, (await findMarket(actor, id)).cycleId, async (change) => {
    change.requireStage('EXCHANGE');
    const market = await change.tx.sharedMarket.findUniqueOrThrow({ where: { id } });
    if (!market.consensus) throw change.refusal(msg('Not all forecasts of this market are published yet.'));
    if ((await activeSolves(change, 'JOINT')).length > 0)
      throw notNow(msg('The joint solve is running. Cancel it first.'));
    requireRevision(revision, market.revision);
    return step(change, market);
  });
}
