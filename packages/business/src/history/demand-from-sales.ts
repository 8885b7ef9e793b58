import { type Sale, stretchOf } from '@chainplan/forecasting';
import { at, groupBy, hasSome, last, mapSome, obtain, type Some } from '@chainplan/lists';
import { CaseError, type ChainCase, keyOf, msg, type Text } from '@chainplan/tables';
import { listed } from '../forecasts/takers.js';
import { divided, type Market, marketsOf, type SellingCase } from './markets.js';
import { type Mismatch, type Placed, placeSales, type Series } from './place-sales.js';
import { nameOf } from '../shadow/own-demand.js';

/** What a sales history gives a shadow year. Its warnings name items and customers, and are for the history's owner. */
export interface SoldDemand {
  /** A market without sales has no row. In a period that the history does not cover, the case's demand stands. */
  actuals: ChainCase['demands'];
  /** The case's periods that the history covers whole. */
  covered: string[];
  warnings: Text[];
  /** Those of the warnings that say where a name did not decide. */
  mismatches: Text[];
  /** From the sales before this period alone. A market with too little history has no row. */
  forecastAt: (period: number) => ChainCase['demands'];
  /** Where `forecastAt` leaves the case's forecast standing. */
  forecastWarnings: () => Text[];
}

/** Of fewer periods, forecasting can only take the mean, and the case's own forecast knows more. */
const FEWEST_PERIODS = 5;
/** Keeps a mistyped period from filling the memory. */
const MOST_PERIODS = 4000;
const MOST_MISMATCHES = 20;
const NO_MARKET = msg('None of the sales is of a market of the case.');

/** Throws a `CaseError` if the sales say nothing of the case's markets in its periods. */
export function demandFromSales(chainCase: SellingCase, sales: readonly Sale[]): SoldDemand {
  if (!hasSome(sales)) throw new CaseError([{ cause: msg('It holds no sales.') }]);
  const { periods } = chainCase;
  const stretch = stretchOf(periods);
  const markets = marketsOf(chainCase);
  const labels = [...new Set(sales.map(({ period }) => period))] as Some<string>;
  const series = seriesOf(sales, stretch.stepOf);
  const { from, until } = stretch.spanOf(labels);
  const isCovered = (step: number): boolean => step >= from && step < until;
  const covered = periods.filter((_, step) => isCovered(step));
  const { placed, mismatches } = placeSales(chainCase, markets, series);
  if (placed.length === 0) throw new CaseError([NO_MARKET, ...fewOf(mismatches)].map((cause) => ({ cause })));

  const inOrder = labels.sort((a, b) => stretch.stepOf(a) - stretch.stepOf(b) || a.localeCompare(b));
  const reach = msg('The sales run from {first} to {last}.', { first: inOrder[0], last: last(inOrder) });
  if (covered.length === 0) {
    const cause = msg("{reach} They cover none of the case's periods whole: {periods}.", {
      reach,
      periods: range(periods),
    });
    throw new CaseError([{ field: 'period', cause }]);
  }

  /** Even which market a series belongs to, and where the history starts, is decided without any later sale. */
  const historiesAt = (period: number): { markets: Some<Market>; quantities: number[] }[] => {
    const earlier = labels.filter((label) => stretch.stepOf(label) < period);
    if (!hasSome(earlier)) return [];
    const [start, end] = [Math.max(stretch.spanOf(earlier).from, -MOST_PERIODS), Math.min(period, until)];
    return placeSales(chainCase, markets, before(series, period)).placed.flatMap((each) => {
      const hasEnough = [...each.sold.keys()].some((step) => Math.max(step, start) <= end - FEWEST_PERIODS);
      const quantities = Array.from({ length: end - start }, (_, count) => demandIn(each, start + count));
      return hasEnough ? { markets: each.markets, quantities } : [];
    });
  };

  return {
    actuals: placed.flatMap((each) =>
      divided(each.markets, (step) => (isCovered(step) ? demandIn(each, step) : undefined)),
    ),
    covered,
    mismatches: fewOf(mismatches),
    warnings: [
      ...fewOf(mismatches),
      ...aboutUnsold(without(markets, placed)),
      ...[periods.slice(0, Math.max(0, from)), periods.slice(until)].filter(hasSome).map((open) =>
        msg("{reach} They do not cover {periods} whole, so the case's demand stands there.", {
          reach,
          periods: range(open),
        }),
      ),
      ...aboutReturns(placed, periods, isCovered),
    ],
    forecastAt(period) {
      const end = Math.min(period, until);
      return historiesAt(period).flatMap(({ markets, quantities }) => {
        const forecast = stretch.forecast(quantities, periods.length - end);
        return divided(markets, (step) => (step < period ? undefined : at(forecast, step - end)));
      });
    },
    forecastWarnings() {
      const lacking = periods.flatMap((label, step) =>
        without(markets, historiesAt(step)).map((market) => ({ market, label })),
      );
      return aboutShortHistories(lacking);
    },
  };
}

function seriesOf(sales: readonly Sale[], stepOf: (label: string) => number): Series[] {
  const series = new Map<string, Series & { sold: Map<number, number> }>();
  for (const { item, customer, period, quantity } of sales) {
    const { sold } = obtain(series, keyOf(item, customer ?? ''), () => ({ item, customer, sold: new Map() }));
    const step = stepOf(period);
    sold.set(step, (sold.get(step) ?? 0) + quantity);
  }
  return [...series.values()];
}

function before(series: readonly Series[], period: number): Series[] {
  return series
    .map((each) => ({ ...each, sold: new Map([...each.sold].filter(([step]) => step < period)) }))
    .filter(({ sold }) => sold.size > 0);
}

const demandIn = ({ sold }: Placed, step: number): number => Math.max(0, sold.get(step) ?? 0);

function without(markets: readonly Market[], others: readonly Pick<Placed, 'markets'>[]): Market[] {
  const taken = new Set(others.flatMap((each) => each.markets));
  return markets.filter((market) => !taken.has(market));
}

function range(periods: readonly string[]): string {
  return periods.length > 1 ? `${periods[0]} – ${periods.at(-1)}` : at(periods, 0);
}

function fewOf(mismatches: readonly Mismatch[]): Text[] {
  const more = mismatches.length - MOST_MISMATCHES;
  const rest = more > 0 ? [msg('Further names in the sales that match no market: {more}.', { more })] : [];
  return [...mismatches.slice(0, MOST_MISMATCHES).map((inWords) => inWords()), ...rest];
}

function aboutUnsold(unsold: readonly Market[]): Text[] {
  const markets = listed(unsold.filter(({ expected }) => expected.some(Boolean)).map(nameOf));
  return markets ? [msg("The sales have no row for {markets}, so the case's demand stands there.", { markets })] : [];
}

function aboutReturns(
  placed: readonly Placed[],
  periods: readonly string[],
  isCovered: (step: number) => boolean,
): Text[] {
  const places = listed(
    placed.flatMap(({ markets: [market, ...others], sold }) =>
      periods
        .filter((_, step) => isCovered(step) && (sold.get(step) ?? 0) < 0)
        .map((period) => `${hasSome(others) ? market.item : nameOf(market)}, ${period}`),
    ),
  );
  return places ? [msg('More was returned than sold, so demand is zero for {places}.', { places })] : [];
}

function aboutShortHistories(lacking: readonly { market: Market; label: string }[]): Text[] {
  const ofMarkets = groupBy(lacking, ({ market }) => market);
  const alike = groupBy(ofMarkets, ([, steps]) => range(mapSome(steps, ({ label }) => label)));
  return [...alike].map(([periods, same]) =>
    msg(
      "Plans made in {periods} use the case's forecast for {markets}: fewer than {fewest} periods of sales came before.",
      {
        periods,
        markets: listed(same.map(([market]) => nameOf(market))),
        fewest: FEWEST_PERIODS,
      },
    ),
  );
}
