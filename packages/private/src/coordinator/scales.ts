import type { Link, Quantities, Table } from './table.js';

/** The usual quantity and price of an item, by which steps are measured. */
export interface Scale {
  quantity: number;
  price: number;
  /** Where ends can never meet, prices would rise without end. */
  highestPrice: number;
}

/** By link. An item without quantities or prices borrows those of the others. */
export function scalesOf({ links }: Table, start: Quantities): Scale[] {
  const itemOf = ({ shared }: Link): object => ('lane' in shared ? shared.lane : shared.market).item;
  const usual = (valueAt: (link: Link) => number): number[] => {
    const tallies = new Map<object, { sum: number; count: number }>();
    const all = { sum: 0, count: 0 };
    for (const link of links.filter((each) => valueAt(each) > 1e-6)) {
      if (!tallies.has(itemOf(link))) tallies.set(itemOf(link), { sum: 0, count: 0 });
      for (const tally of [all, tallies.get(itemOf(link))!]) {
        tally.sum += valueAt(link);
        tally.count++;
      }
    }
    return links.map((link) => tallies.get(itemOf(link)) ?? all).map(({ sum, count }) => (count > 0 ? sum / count : 1));
  };
  const quantities = usual(({ ends }) => Math.max(...ends.map(({ index }) => start[index]!)));
  const prices = usual(({ shared }) => ('lane' in shared ? shared.lane.paid[shared.when.period]! : 0));
  return links.map(({ index }) => ({
    quantity: quantities[index]!,
    price: prices[index]!,
    highestPrice: 1e6 * prices[index]!,
  }));
}
