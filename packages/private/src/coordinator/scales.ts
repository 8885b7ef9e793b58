import { obtain, zip } from '@chainplan/lists';
import { during } from '@chainplan/planning';
import { type Link, type Meeting, type Quantities, quantityAt } from './meeting.js';

/** The usual quantity and price of an item, by which steps are measured. */
export interface Scale {
  quantity: number;
  price: number;
  /** Where ends can never meet, prices would rise without end. */
  highestPrice: number;
}

/** An item without quantities or prices borrows those of the others. */
export function scalesOf({ links }: Meeting, start: Quantities): Map<Link, Scale> {
  const itemOf = ({ shared }: Link): object => ('lane' in shared ? shared.lane : shared.market).item;
  const usual = (valueAt: (link: Link) => number): number[] => {
    const tallies = new Map<object, { sum: number; count: number }>();
    const all = { sum: 0, count: 0 };
    for (const link of links.filter((each) => valueAt(each) > 1e-6)) {
      for (const tally of [all, obtain(tallies, itemOf(link), () => ({ sum: 0, count: 0 }))]) {
        tally.sum += valueAt(link);
        tally.count++;
      }
    }
    return links.map((link) => tallies.get(itemOf(link)) ?? all).map(({ sum, count }) => (count > 0 ? sum / count : 1));
  };
  const quantities = usual(({ ends }) => Math.max(...ends.map((end) => quantityAt(start, end))));
  const prices = usual(({ shared }) => ('lane' in shared ? during(shared.lane.paid, shared.when) : 0));
  return new Map(
    zip(links, quantities, prices).map(([link, quantity, price]) => [
      link,
      { quantity, price, highestPrice: 1e6 * price },
    ]),
  );
}
