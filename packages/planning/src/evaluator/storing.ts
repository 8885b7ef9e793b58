import { during, earlier, type Moment, type Operation, type Scenario, type Stock } from '../chain/chain.js';
import { negligible, sumOf, tidyIn, total } from '../numbers.js';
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
  const finished = (operation: Operation): number => {
    const start = earlier(when, operation.leadTime);
    return start ? decisions.started(operation, start.index) : 0;
  };
  const made =
    sumOf(stock.makers, (operation) => finished(operation) * (1 - operation.defectRate)) +
    sumOf(stock.yields, ({ operation, quantity }) => finished(operation) * quantity);
  const arrived = sumOf(stock.arrivals, (lane) => {
    const departure = earlier(when, lane.leadTime);
    return departure ? decisions.shipments.get(lane, departure.index) : 0;
  });
  const bought = sumOf(stock.purchases, (purchase) => {
    const order = earlier(when, purchase.leadTime);
    return order ? decisions.purchases.get(purchase, order.index) : 0;
  });
  const shipped = sumOf(stock.departures, (lane) => decisions.shipments.get(lane, when.index));
  const delivered = sumOf(stock.outlets, (outlet) => decisions.deliveries.get(outlet, when.index));
  const used = sumOf(stock.uses, ({ operation, quantity }) => quantity * decisions.started(operation, when.index));
  return { arrived, left: shipped + delivered, added: during(stock.receipts, when) + made + bought, used };
}

/** Walks each stock through a scenario, and adds up the loads on its site. */
export function replaySites(replay: Replay, { moments }: Scenario): void {
  for (const site of replay.chain.sites) {
    const loads = moments.map((when) => ({ when, storageCapacity: 0, inboundCapacity: 0, outboundCapacity: 0 }));
    let turnover = 0;
    for (const stock of site.stocks) {
      let level = stock.initial;
      let supplied = stock.initial;
      const cameIn: number[] = [];
      for (const load of loads) {
        const { when } = load;
        const { arrived, left, added, used } = movements(replay.decisions, stock, when);
        level += arrived + added - left - used - scrapOf(replay, stock, when);
        supplied += arrived + added;
        cameIn.push(arrived + added + Math.max(0, -during(stock.receipts, when)));
        if (stock.maxAge !== undefined)
          replay.within(
            level,
            goodToKeep(stock, stock.maxAge, cameIn),
            { rule: 'shelfLife', subject: stock, when },
            supplied,
          );
        replay.statements.pay(site.company, 'handling', stock, when, (arrived + left) * stock.handlingCost);
        closeStock(replay, stock, when, level, supplied);
        load.storageCapacity += level * stock.size;
        load.inboundCapacity += arrived * stock.size;
        load.outboundCapacity += left * stock.size;
      }
      turnover += supplied * stock.size;
    }
    for (const load of loads) {
      const { when } = load;
      for (const rule of ['storageCapacity', 'inboundCapacity', 'outboundCapacity'] as const) {
        replay.within(load[rule], during(site[rule], when), { rule, subject: site, when }, turnover);
      }
    }
  }
}

function scrapOf(replay: Replay, subject: Stock, when: Moment): number {
  const scrapped = replay.decisions.scrap.get(subject, when.index);
  if (scrapped === 0) return 0;
  replay.within(-scrapped, 0, { rule: 'notNegative', subject, when });
  if (!subject.mayScrap) replay.within(scrapped, 0, { rule: 'scrap', subject, when });
  replay.statements.pay(subject.site.company, 'scrap', subject, when, scrapped * (subject.scrapCost ?? 0));
  return scrapped;
}

/** All that is young enough at the end of the last period in `cameIn`. */
function goodToKeep({ initial, expiring }: Stock, maxAge: number, cameIn: readonly number[]): number {
  const expired = cameIn.length > maxAge ? initial : total(expiring.slice(0, cameIn.length));
  return (
    Math.max(0, initial - expired) + sumOf(cameIn.entries(), ([i, came]) => (cameIn.length - i <= maxAge ? came : 0))
  );
}

function closeStock(replay: Replay, subject: Stock, when: Moment, level: number, supplied: number): void {
  const { company } = subject.site;
  const closing = level < negligible(subject) ? 0 : tidyIn(subject.item.scale, level);
  const safetyStock = during(subject.safetyStock, when);
  replay.closing.set(subject, when.index, closing);
  replay.within(-level, 0, { rule: 'stockBalance', subject, when }, supplied);
  replay.within(level, during(subject.capacity, when), { rule: 'stockCapacity', subject, when }, supplied);
  replay.within(during(subject.floor, when), closing, { rule: 'stockFloor', subject, when }, supplied);
  replay.statements.pay(company, 'holding', subject, when, closing * during(subject.holdingCost, when));
  if (!earlier(when, -1))
    replay.statements.earn(
      company,
      'closingValue',
      subject,
      when,
      Math.min(closing, subject.closingLimit) * subject.closingValue,
    );
  if (subject.safetyStockCost === undefined)
    replay.within(safetyStock, closing, { rule: 'safetyStock', subject, when }, supplied);
  else
    replay.statements.pay(
      company,
      'safetyStock',
      subject,
      when,
      Math.max(0, safetyStock - closing) * subject.safetyStockCost,
    );
}
