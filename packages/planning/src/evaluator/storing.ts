import { earlier, type Moment, type Scenario, type Stock } from '../chain/chain.js';
import { negligible, sumOf, tidyIn } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import type { Replay } from './replay.js';

interface Movements {
  /** By lane. */
  arrived: number;
  /** By lane, or to a customer. */
  left: number;
  /** Received, made or bought. */
  added: number;
  used: number;
}

function movements(decisions: Decisions, stock: Stock, when: Moment): Movements {
  const made = sumOf(stock.makers, (operation) => {
    const start = earlier(when, operation.leadTime);
    return start ? decisions.started(operation, start.index) * (1 - operation.defectRate) : 0;
  });
  const arrived = sumOf(stock.arrivals, (lane) => {
    const departure = earlier(when, lane.leadTime);
    return departure ? decisions.shipments.get(lane, departure.index) : 0;
  });
  const bought = sumOf(stock.purchases, (purchase) => decisions.purchases.get(purchase, when.index));
  const shipped = sumOf(stock.departures, (lane) => decisions.shipments.get(lane, when.index));
  const delivered = sumOf(stock.outlets, (outlet) => decisions.deliveries.get(outlet, when.index));
  const used = sumOf(stock.uses, ({ operation, quantity }) => quantity * decisions.started(operation, when.index));
  return { arrived, left: shipped + delivered, added: stock.receipts[when.period]! + made + bought, used };
}

/** Walks each stock through a scenario, and adds up the loads on its site. */
export function replaySites(replay: Replay, { moments }: Scenario): void {
  for (const site of replay.chain.sites) {
    const loads = moments.map(() => ({ storageCapacity: 0, inboundCapacity: 0, outboundCapacity: 0 }));
    let turnover = 0;
    for (const stock of site.stocks) {
      let level = stock.initial;
      let supplied = stock.initial;
      for (const when of moments) {
        const { arrived, left, added, used } = movements(replay.decisions, stock, when);
        level += arrived + added - left - used;
        supplied += arrived + added;
        replay.ledger.pay(site.company, 'handling', stock, when, (arrived + left) * stock.handlingCost);
        closeStock(replay, stock, when, level, supplied);
        const load = loads[when.period]!;
        load.storageCapacity += level * stock.size;
        load.inboundCapacity += arrived * stock.size;
        load.outboundCapacity += left * stock.size;
      }
      turnover += supplied * stock.size;
    }
    for (const when of moments) {
      for (const rule of ['storageCapacity', 'inboundCapacity', 'outboundCapacity'] as const) {
        replay.within(loads[when.period]![rule], site[rule][when.period]!, { rule, subject: site, when }, turnover);
      }
    }
  }
}

function closeStock(replay: Replay, subject: Stock, when: Moment, level: number, supplied: number): void {
  const { company } = subject.site;
  const closing = level < negligible(subject) ? 0 : tidyIn(subject.item.scale, level);
  const safetyStock = subject.safetyStock[when.period]!;
  replay.closing.set(subject, when.index, closing);
  replay.within(-level, 0, { rule: 'stockBalance', subject, when }, supplied);
  replay.within(level, subject.capacity[when.period]!, { rule: 'stockCapacity', subject, when }, supplied);
  replay.within(subject.floor[when.period]!, closing, { rule: 'stockFloor', subject, when }, supplied);
  replay.ledger.pay(company, 'holding', subject, when, closing * subject.holdingCost[when.period]!);
  if (!earlier(when, -1))
    replay.ledger.earn(
      company,
      'closingValue',
      subject,
      when,
      Math.min(closing, subject.closingLimit) * subject.closingValue,
    );
  if (subject.safetyStockCost === undefined)
    replay.within(safetyStock, closing, { rule: 'safetyStock', subject, when }, supplied);
  else
    replay.ledger.pay(
      company,
      'safetyStock',
      subject,
      when,
      Math.max(0, safetyStock - closing) * subject.safetyStockCost,
    );
}
