import { groupBy } from '@chainplan/lists';
import { nearestPowerOfTen } from '@chainplan/solver';
import { isPositive } from '../numbers.js';
import type { Chain, Item, Lane, Stock } from './chain.js';

/** An item's usual quantities come to about this many of its scale. */
const USUAL = 100;

/** Opening stock under this part of the largest need is left over from rounding. */
const CRUMB = 1e-9;

/** The smallest and the largest of an item's quantities. */
type Span = [least: number, most: number];

/**
 * For each item, the power of ten in which a solver should count it, so that no answer depends on the user's units.
 * It lies midway between the least and the most that is asked for or is there. `agreed` adds a lane's orders.
 */
export function scalesOf(
  { stocks }: Pick<Chain, 'stocks'>,
  agreed: (lane: Lane) => number = () => 0,
): Map<Item, number> {
  const stocksOf = groupBy(stocks, ({ item }) => item);
  const remembered = (find: (stocks: Stock[]) => Span | undefined): ((item: Item) => Span | undefined) => {
    const known = new Map<Item, Span | undefined>();
    return (item) => (known.has(item) ? known : known.set(item, find(stocksOf.get(item) ?? []))).get(item);
  };

  const asked = remembered((own) =>
    spanOf(
      own.flatMap((stock) => [
        ...stock.outlets.map(({ market }) => peak(market.demand)),
        ...[...stock.arrivals, ...stock.departures].flatMap((lane) => [
          lane.lotSize,
          lane.minimum,
          peak(lane.floor),
          agreed(lane),
        ]),
        peak(stock.safetyStock),
        peak(stock.floor),
        ...stock.uses.flatMap(({ operation, quantity }) => asked(operation.item)?.map((each) => each * quantity) ?? []),
      ]),
    ),
  );
  const given = remembered((own) => spanOf(own.flatMap(({ initial, receipts }) => [initial, peak(receipts)])));
  /** An item that nobody asks for is made only to be rid of its components. */
  const spanFor: (item: Item) => Span | undefined = remembered((own) => {
    const item = own[0]?.item;
    const [wanted, there] = item ? [asked(item), given(item)] : [];
    if (wanted) return spanOf([...wanted, ...(there ?? []).filter((quantity) => quantity > CRUMB * wanted[1])]);
    const inputs = own.flatMap(({ makers }) => makers.flatMap(({ inputs }) => inputs));
    return (
      there ?? spanOf(inputs.flatMap(({ stock, quantity }) => spanFor(stock.item)?.map((n) => n / quantity) ?? []))
    );
  });
  return new Map(
    [...stocksOf.keys()].map((item) => {
      const span = spanFor(item);
      return [item, span ? nearestPowerOfTen(Math.sqrt(span[0] * span[1]) / USUAL) : 1];
    }),
  );
}

function peak(series: readonly number[]): number {
  return series.reduce((most, each) => Math.max(most, each), 0);
}

function spanOf(quantities: number[]): Span | undefined {
  const positive = quantities.filter(isPositive);
  return positive.length > 0 ? [positive.reduce((least, each) => Math.min(least, each)), peak(positive)] : undefined;
}
