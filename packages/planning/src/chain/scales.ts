import { groupBy } from '@chainplan/lists';
import { nearestPowerOfTen } from '@chainplan/solver';
import { isPositive } from '../numbers.js';
import type { Chain, Item, Lane, Stock, Use } from './chain.js';

/** An item's usual quantities come to about this many of its scale. */
const USUAL = 100;

/** Opening stock under this part of the largest need is left over from rounding. */
const CRUMB = 1e-9;

/** The smallest and the largest of an item's quantities. */
type Span = [least: number, most: number];
type Spans = (item: Item) => Span | undefined;

/**
 * For each item, the power of ten in which a solver should count it, so that no answer depends on the user's units.
 * It lies midway between the least and the most that is asked for or is there. `agreed` adds a lane's orders.
 */
export function scalesOf(
  { stocks }: Pick<Chain, 'stocks'>,
  agreed: (lane: Lane) => number = () => 0,
): Map<Item, number> {
  const stocksOf = groupBy(stocks, ({ item }) => item);
  const remembered = (find: (stocks: Stock[]) => Span | undefined): Spans => {
    const known = new Map<Item, Span | undefined>();
    return (item) => {
      // By-products can lead back to the item, which then adds nothing to itself.
      if (!known.has(item)) known.set(item, undefined).set(item, find(stocksOf.get(item) ?? []));
      return known.get(item);
    };
  };

  const asked: Spans = remembered((own) =>
    spanOf(
      own.flatMap((stock) => [
        ...stock.outlets.map(({ market }) => peak(market.demand)),
        ...[...stock.arrivals, ...stock.departures].flatMap((lane) => [
          lotOf(lane),
          lane.minimum,
          peak(lane.floor),
          agreed(lane),
        ]),
        ...[...stock.makers, ...stock.purchases].flatMap((source) => [lotOf(source), source.minimum]),
        ...stock.purchases.flatMap(({ tiers }) => tiers.map(({ from }) => from)),
        peak(stock.safetyStock),
        peak(stock.floor),
        ...ofAllStarts(asked, stock.uses),
        ...stock.makers.flatMap(({ byProducts }) => byProducts.flatMap((use) => perStart(asked, use))),
      ]),
    ),
  );
  const given = remembered((own) => spanOf(own.flatMap(({ initial, receipts }) => [initial, peak(receipts)])));
  /** An item that nobody asks for is made only to be rid of its components, or comes as a by-product. */
  const spanFor: Spans = remembered((own) => {
    const item = own[0]?.item;
    const [wanted, there] = item ? [asked(item), given(item)] : [];
    if (wanted) return spanOf([...wanted, ...(there ?? []).filter((quantity) => quantity > CRUMB * wanted[1])]);
    const inputs = own.flatMap(({ makers }) => makers.flatMap(({ inputs }) => inputs));
    const yields = own.flatMap((stock) => stock.yields);
    return there ?? spanOf([...inputs.flatMap((use) => perStart(spanFor, use)), ...ofAllStarts(spanFor, yields)]);
  });
  return new Map(
    [...stocksOf.keys()].map((item) => {
      const span = spanFor(item);
      return [item, span ? nearestPowerOfTen(Math.sqrt(span[0] * span[1]) / USUAL) : 1];
    }),
  );
}

/** That an item is whole says nothing of its quantities. */
function lotOf({ wholeUnit, lotSize }: Pick<Lane, 'wholeUnit' | 'lotSize'>): number {
  return lotSize === wholeUnit ? 0 : lotSize;
}

/** The least and the most that the operations' quantities come to in the stock that they use or yield. */
function ofAllStarts(spans: Spans, uses: readonly Use[]): number[] {
  let [least, most] = [Infinity, 0];
  for (const { operation, quantity } of uses) {
    const span = quantity > 0 && spans(operation.item);
    if (span) [least, most] = [Math.min(least, span[0] * quantity), Math.max(most, span[1] * quantity)];
  }
  return most > 0 ? [least, most] : [];
}

/** And the other way round. */
function perStart(spans: Spans, { stock, quantity }: Use): number[] {
  return spans(stock.item)?.map((each) => each / quantity) ?? [];
}

function peak(series: readonly number[]): number {
  return series.reduce((most, each) => Math.max(most, each), 0);
}

function spanOf(quantities: number[]): Span | undefined {
  const positive = quantities.filter(isPositive);
  return positive.length > 0 ? [positive.reduce((least, each) => Math.min(least, each)), peak(positive)] : undefined;
}
