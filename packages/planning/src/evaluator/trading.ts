import { arrivesInTime, demandAt, during, earlier, joinsCompanies, type Moment } from '../chain/chain.js';
import { sumOf, tidyIn, total } from '../numbers.js';
import { replayOrders } from './customer-orders.js';
import type { Replay } from './replay.js';
import { checkSteps, isUsedInAnyScenario } from './steps.js';

export function replayLanes(replay: Replay, when: Moment): void {
  const { chain, decisions, statements } = replay;

  for (const subject of chain.lanes) {
    const { seller, buyer } = subject;
    const shipped = decisions.shipments.get(subject, when.index);
    replay.within(-shipped, 0, { rule: 'notNegative', subject, when });
    replay.within(shipped, during(subject.capacity, when), { rule: 'laneCapacity', subject, when });
    replay.within(during(subject.floor, when), shipped, { rule: 'laneFloor', subject, when });
    if (!arrivesInTime(chain, subject, when)) replay.within(shipped, 0, { rule: 'horizon', subject, when });
    checkSteps(replay, subject, when, shipped, { lot: 'lotSize', minimum: 'laneMinimum' });

    if (joinsCompanies(subject)) {
      statements.earn(seller, 'memberSales', subject, when, shipped * during(subject.paid, when));
      statements.pay(buyer, 'memberPurchases', subject, when, shipped * during(subject.paid, when));
    }
    statements.pay(seller, 'transport', subject, when, shipped * during(subject.transportCost, when));
    statements.pay(buyer, 'rework', subject, when, shipped * subject.defectiveShare * subject.reworkCost);
    if (during(subject.fixedCost, when) > 0 && isUsedInAnyScenario(chain, decisions.shipments, subject, when))
      statements.pay(seller, 'laneUse', subject, when, during(subject.fixedCost, when));
  }
}

export function replayMarkets(replay: Replay, when: Moment): void {
  const { chain, decisions, statements, unmet, unmetForecast } = replay;
  const before = earlier(when, 1);
  for (const subject of chain.markets) {
    const open = subject.unmet === 'backorder' && before ? unmetForecast.get(subject, before.index) : 0;
    const orders = replayOrders(replay, subject, when);
    const wanted = Math.max(0, demandAt(subject, when) - orders.due) + orders.served + open;
    const delivered = sumOf(subject.outlets, (outlet) => decisions.deliveries.get(outlet, when.index));
    const short = Math.max(0, tidyIn(subject.item.scale, wanted - delivered));
    const scale = subject.unmet === 'backorder' ? total(subject.demand) : wanted;
    unmetForecast.set(subject, when.index, short);
    unmet.set(subject, when.index, short + orders.unmet);
    replay.within(delivered, wanted, { rule: 'demand', subject, when }, scale);
    if (subject.unmet === 'forbidden') replay.within(wanted, delivered, { rule: 'demandInFull', subject, when });

    for (const outlet of subject.outlets) {
      const { company } = outlet.site;
      const sold = decisions.deliveries.get(outlet, when.index);
      replay.within(-sold, 0, { rule: 'notNegative', subject: outlet, when });
      statements.earn(company, 'sales', subject, when, sold * during(outlet.price, when));
      statements.pay(company, 'delivery', subject, when, sold * during(outlet.deliveryCost, when));
      statements.pay(company, 'shortage', subject, when, short * outlet.share * subject.shortageCost);
    }
  }
}
