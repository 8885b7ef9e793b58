import { at } from '@chainplan/lists';
import { figureIn, inEachLanguage, msg, quote, type Text } from '@chainplan/tables';
import type { Place, Sale } from './subject.js';

/** One kind of thing that would make a plan silly, with the places where it was found. */
export interface Doubt {
  kind: DoubtKind;
  title: Text;
  /** What the plan would do, and how to mend it. */
  advice: Text;
  /** Over all its places, in whole units of money. Null where the data gives no figure. */
  amount: number | null;
  /** The amount in words, which say whether it is an estimate or a bound. */
  stake: Text | null;
  count: number;
  /** The first few, by money. */
  places: (Place & { message: Text; amount: number | null })[];
}

/** A place where a check has found something. Only those that are shown get put into words. */
export interface Sighting {
  kind: DoubtKind;
  place: Place;
  amount?: number;
  says: () => Text;
}

interface Words {
  title: Text;
  advice: Text;
  stake?: (money: Text) => Text;
}

const revenueDropped = (money: Text): Text => msg('An estimated {money} of revenue is dropped', { money });

export const KINDS: Record<DoubtKind, Words> = {
  slip: {
    title: msg('A figure far from its neighbours'),
    advice: msg('The plan takes it as it stands. Check its decimal mark and its unit, and correct it if it is a slip.'),
    stake: (money) => msg('An estimated {money} too much or too little', { money }),
  },
  noSource: {
    title: msg('Demand with no source'),
    advice: msg(
      'The plan delivers only what stock allows, and there is no plan if all demand must be met. Add the missing link.',
    ),
    stake: revenueDropped,
  },
  overCapacity: {
    title: msg('Demand far above capacity'),
    advice: msg('The plan leaves most of it unmet. Check that demand and capacity count the same unit and period.'),
    stake: (money) => msg('At least {money} of revenue is out of reach', { money }),
  },
  underCost: {
    title: msg('A price under cost'),
    advice: msg('The plan sells from stock and drops the rest. Check the price, the costs and their units.'),
    stake: revenueDropped,
  },
  atLoss: {
    title: msg('Sales at a loss'),
    advice: msg(
      'The plan sells all the same, because customers have ordered it, or a shortage is forbidden or costs more. Check the price, the costs and their units.',
    ),
    stake: (money) => msg('An estimated {money} is lost', { money }),
  },
  noPrice: {
    title: msg('Demand with no price'),
    advice: msg('Delivering earns nothing, so the plan has no reason to. Enter the price.'),
    stake: revenueDropped,
  },
  endsEarly: {
    title: msg('Demand that ends before the horizon'),
    advice: msg(
      'The plan sells nothing after that, and runs its stock down. Enter the later periods, with 0 if it does end.',
    ),
    stake: (money) => msg('An estimated {money} of revenue is missing', { money }),
  },
  noCost: {
    title: msg('A source with no cost'),
    advice: msg('The plan takes these goods as free, and overstates the profit. Enter the cost.'),
  },
  noHoldingCost: {
    title: msg('No holding cost'),
    advice: msg(
      'Keeping stock is free, so the plan may buy or make everything long before it is needed. Enter a holding cost.',
    ),
    stake: (money) => msg('An estimated {money} is left out, for one period’s need in stock', { money }),
  },
  spoils: {
    title: msg('A batch that outlasts its shelf life'),
    advice: msg('The plan scraps the rest, or does without. Check the minimum, the lot size and the shelf life.'),
    stake: (money) => msg('An estimated {money} is scrapped with one batch of each', { money }),
  },
  lateSource: {
    title: msg('A lead time beyond the horizon'),
    advice: msg(
      'Nothing would arrive in time, so the plan never uses this source. Check that the lead time counts periods, or plan further ahead.',
    ),
  },
  idleTier: {
    title: msg('A price tier that never applies'),
    advice: msg(
      'An order pays the cheapest price that it reaches, so the plan ignores this one. Check its figures and the purchase.',
    ),
  },
  loadScale: {
    title: msg('Loads that do not suit the vehicles'),
    advice: msg(
      'The plan runs far too many trips, or too few. Check that sizes and vehicles count the same unit, such as kg or t.',
    ),
  },
  rateScale: {
    title: msg('A rate far from the cost of a trip'),
    advice: msg(
      'Freight is the rate times the size that is shipped. Check that the rate is for one unit of size, and the cost for one trip.',
    ),
  },
  freeRoute: {
    title: msg('A route with no cost'),
    advice: msg('The plan takes this transport as free, so it has no reason to fill vehicles. Enter the cost.'),
  },
  commitmentScale: {
    title: msg('A commitment out of proportion'),
    advice: msg(
      "The plan keeps to it as it stands. Check its figures, which count the chain's units over its whole span.",
    ),
  },
  noDemand: {
    title: msg('Nothing to sell'),
    advice: msg('The plan has no reason to buy or make anything. Enter demand, or take it from a forecast.'),
  },
};

export type DoubtKind =
  | 'slip'
  | 'noSource'
  | 'overCapacity'
  | 'underCost'
  | 'atLoss'
  | 'noPrice'
  | 'endsEarly'
  | 'noCost'
  | 'noHoldingCost'
  | 'spoils'
  | 'lateSource'
  | 'idleTier'
  | 'loadScale'
  | 'rateScale'
  | 'freeRoute'
  | 'commitmentScale'
  | 'noDemand';

/** With enough digits to tell a price from a cost, and to know a cell again. */
export function figure(value: number): Text {
  const digits = value < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: value < 100 ? 3 : 2 };
  return inEachLanguage((language) => figureIn(language, value, { ...digits, useGrouping: true }));
}

export function nameOfSale({ item, customer }: Sale): Text {
  return msg('{item} for {customer}', { item: quote(item), customer: quote(customer) });
}

/** The best that any of its outlets gets. */
export function priceIn({ outlets }: Sale, period: number): number {
  return Math.max(0, ...outlets.map(({ price }) => at(price, period)));
}
