import { at, lookupBy, zip } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import type { LineSolution, RiskSolution } from '@chainplan/sourcing';
import { keyOf, type MakeOrBuyCase, msg, quote, type RiskCase, type Text } from '@chainplan/tables';
import { UnfitChoice } from '../unfit.js';
import type { Award, Deal, ItemAward } from './award.js';
import { flatTermsOf, meanNeedOf, sourceIdOf, stagesOf } from './from-data.js';
import type { OwnBusiness } from './own-business.js';
import { Span } from './span.js';
import { asOne, mean, priceFor, stepUp } from './supplies.js';
import { aboutPartner } from './tender-award.js';

/** A supplier or a contractor, with the whole price of one unit of the item. */
interface Bid {
  id: string;
  name?: string | undefined;
  share: number;
  price: number;
  fee: number;
}

const NO_FAILURES = msg('A plan counts on every delivery: it has no failures, no flexibility and no emergency costs.');

/** Each outside supplier can deliver its share of the need. */
export function supplyBaseAward(
  business: OwnBusiness,
  { demand, whole, fullPrices, suppliers }: RiskCase,
  { allocation }: RiskSolution,
  item: string,
): Award {
  business.requireItem(item, 'item');
  if (!fullPrices) {
    throw new UnfitChoice(
      'studyId',
      msg('Your data needs whole prices. Give the study full prices, not premiums, and solve it again.'),
    );
  }
  const bids = suppliers.map(({ id, name, unitCost: price = 0, adminCost: fee = 0 }) => {
    return { id, name, price, fee, share: allocation.find(({ supplier }) => supplier === id)?.share ?? 0 };
  });
  const shares = new Shares(business);
  const orders = { inStudy: demand, inData: meanNeedOf(business, item).demand, whole };
  return shares.award([shares.among(item, bids, orders)]);
}

/** Each operation and each contractor can work its share of the need. */
export function lineAward(
  business: OwnBusiness,
  { demand, stages, sources }: MakeOrBuyCase,
  { allocation }: LineSolution,
): Award {
  const final = at(stages, stages.length - 1).id;
  const [inFinal, shares] = [stagesOf(business, final), new Shares(business)];
  const given = lookupBy(allocation, ({ stage, source }) => keyOf(stage, source));
  const items = stages.map(({ id: item }) => {
    business.requireItem(item, 'studyId');
    const [units, materials] = [inFinal.get(item) || 1, business.recipes.materialsOf(item)];
    const own = sources.flatMap(({ stage, id, name, internal, unitCost = 0, fixedCost: fee = 0 }) => {
      const share = given.get(keyOf(stage, id))?.share ?? 0;
      return stage === item ? { id, name, internal, share, fee, price: unitCost / units + materials } : [];
    });
    shares.inHouse(
      item,
      own.filter(({ internal, share }) => internal && share > 0),
    );
    const orders = { inStudy: demand * units, inData: meanNeedOf(business, final).demand * units, materials };
    const outside = own.filter(({ internal }) => !internal);
    return { ...shares.among(item, outside, orders), replacesLimit: true };
  });
  return shares.award(items);
}

/** The units of one period that a study shares out, as it has them and as it would draw them from the data. */
interface Orders {
  inStudy: number;
  inData: number;
  whole?: boolean | undefined;
  /** No price in the study is under this. */
  materials?: number;
}

class Shares {
  private readonly span: Span;
  private readonly notes = [NO_FAILURES];
  private readonly operations: Award['operations'] = [];

  constructor(private readonly business: OwnBusiness) {
    this.span = new Span(business.calendar, business.terms.periods);
  }

  award(items: ItemAward[]): Award {
    return { span: this.span, items, operations: this.operations, notes: this.notes };
  }

  inHouse(item: string, used: Bid[]): void {
    const { business, span } = this;
    const operations = zip(business.data.operations, business.rows.operations).filter(([row]) => row.item === item);
    const stranger = used.find(({ id }) => !operations.some(([row]) => sourceIdOf(row) === id));
    if (stranger) {
      throw new UnfitChoice(
        'studyId',
        msg('No operation in your data is {id} for {item}. Name an in-house source by its site, or as site/resource.', {
          id: quote(stranger.id),
          item: quote(item),
        }),
      );
    }
    for (const [row, operation] of operations) {
      const share = used.find(({ id }) => id === sourceIdOf(row))?.share ?? 0;
      const starts = zip(this.partOfNeed(item, share), operation.capacity).map(([units, most]) =>
        Math.min(most, business.startsFor(operation, units)),
      );
      if (share < 1) this.operations.push({ ...row, capacity: span.during(row.capacity, starts, Infinity) });
    }
  }

  among(item: string, bids: Bid[], orders: Orders): ItemAward {
    const outside = bids.filter(({ id }) => !this.business.isPartner(id, item));
    for (const bid of bids) if (bid.share > 0 && !outside.includes(bid)) this.notes.push(aboutPartner(bid.id));
    const used = outside.filter(({ share }) => share > 0);
    const cost = sumOf(used, ({ share, price, fee }) => share * price + (orders.inStudy && fee / orders.inStudy));
    const share = sumOf(used, (bid) => bid.share);
    return {
      item,
      deals: outside.map((bid) => this.dealOf(item, bid, orders)),
      blend: { units: this.partOfNeed(item, share), prices: [cost / share] },
    };
  }

  /** A price or a fee that is as the data gives it leaves the data's own alone, with its dates and tiers. */
  private dealOf(item: string, bid: Bid, { inStudy, inData, whole, materials = 0 }: Orders): Deal {
    const { business, span } = this;
    const { id, share, price, fee } = bid;
    const ways = business.waysOf(bid, item);
    const [way, drawn] = ways.length > 0 ? [asOne(ways), flatTermsOf(ways, inData)] : [];
    const always = (value: number): number[] => span.periods.map(() => value);
    const terms = {
      unitCost: drawn && isAlike(price, Math.max(materials, drawn.price)) ? undefined : always(price),
      orderCost: drawn && isAlike(fee, drawn.fee) ? undefined : always(fee),
    };
    const lotSize = business.lotOf({ item, lotSize: way?.lotSize ?? 0 }) || Number(!!whole);
    const steps = { lotSize, minimum: way?.minimum ?? 0 };
    const arrivals = this.partOfNeed(item, share);
    const wanted = arrivals.map((_, t) =>
      stepUp(arrivals[t + (way?.leadTime ?? 0)] ?? (share === 1 ? Infinity : 0), steps),
    );
    const units = wanted.map((units, t) => Math.min(units, way?.capacity[t] ?? Infinity));
    if (way && share > 0) {
      const order = tidy(share * inStudy);
      const placed = stepUp(order, steps);
      const paid = priceFor({ price: terms.unitCost ?? way.price, tiers: way.tiers }, placed);
      this.notes.push(...doubtsAbout(id, item, { order, placed, price: tidy(price), paid, most: mean(way.capacity) }));
    }
    return { id, ways, terms, units };
  }

  /** Whoever has the whole need has no limit. */
  private partOfNeed(item: string, share: number): number[] {
    return this.business.needOf(item).map((need) => (share > 1 - 1e-6 ? Infinity : share * need));
  }
}

function isAlike(one: number, other: number): boolean {
  return Math.abs(one - other) <= 1e-9 * Math.max(1, one);
}

/** Where the data's terms keep a plan from buying a share as the study counted it. */
function doubtsAbout(
  id: string,
  what: string,
  { order, placed, price, paid, most }: Record<'order' | 'placed' | 'price' | 'paid' | 'most', number>,
): Text[] {
  const [supplier, item] = [quote(id), quote(what)];
  return [
    order > most &&
      msg('{supplier}, {item}: its share is {order, number}, and it can deliver only {most, number}.', {
        supplier,
        item,
        order,
        most,
      }),
    !isAlike(order, placed) &&
      msg('{supplier}, {item}: its share is {order, number}, and the least order that covers it is {placed, number}.', {
        supplier,
        item,
        order,
        placed,
      }),
    !isAlike(price, paid) &&
      msg(
        '{supplier}, {item}: the study counts a price of {price, number}, and an order of its share pays {paid, number}.',
        {
          supplier,
          item,
          price,
          paid,
        },
      ),
  ].filter((note) => note !== false);
}
