import { at, groupBy, hasSome, last, lookupBy, pickerBy } from '@chainplan/lists';
import type { ChainCase, ChainRow } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { type Chain, joinsCompanies, type Lane } from '../chain/chain.js';
import { sumOf, unitsIn } from '../numbers.js';
import { type Plan, readPlan } from '../plan/plan.js';
import { neat } from './blend.js';
import { type Steering, type Trade, tradeKey, type Volume } from './steering.js';
import { smallestLot } from './usage.js';

export const DEFAULT_BAND = 0.1;

/** What a window of weeks has to ship of a month's volume. */
export interface Band extends Trade {
  /** That of its commitment. */
  id: string;
  month: string;
  /** The whole month's volume. */
  volume: number;
  /** What left in the month before the window. */
  before: number;
  first: string;
  last: string;
  least: number;
  most: number;
  /** The month goes on after the last period in which the window can ship, so the least is only that part's. */
  goesOn: boolean;
  /** Its most was raised to what its two ends have committed to. */
  givesWay?: true;
}

export interface Shipped extends Trade {
  month: string;
  quantity: number;
}

/** A month's volume, with what the weeks ship of it. */
export interface Progress extends Shipped {
  volume: number;
  periods: { period: string; quantity: number }[];
}

export interface BandOptions {
  /** The part by which a month's volume may be missed or exceeded. */
  band?: number;
  /** What left before the window, in its first month. Without the list, that month is taken to be on course. */
  shipped?: readonly Shipped[];
}

export function bandsOf(chain: Chain, steering: Steering, { band = DEFAULT_BAND, shipped }: BandOptions): Band[] {
  const months = lookupBy(steering.months, ({ id }) => id);
  const lanesOf = lanesByTrade(chain);
  const gone = groupBy(shipped ?? [], (row) => tradeKey(row, row.month));
  const bands = steering.volumes.flatMap((volume): Band | [] => {
    const { month, quantity, low, high, ...trade } = volume;
    const [{ periods }, lanes] = [months.of(month), lanesOf(trade)];
    const covered = periods.filter((period) => chain.periods.includes(period));
    if (!hasSome(covered) || lanes.length === 0) return [];
    const past = periods.indexOf(covered[0]);
    const left = sumOf(gone.get(tradeKey(trade, month)) ?? [], (row) => row.quantity);
    const before = past === 0 ? 0 : shipped ? left : (quantity * past) / periods.length;
    // Nothing leaves that would arrive after the window.
    const departures = chain.periods.slice(0, Math.max(0, chain.periods.length - longestLeadTime(lanes)));
    const share = covered.filter((period) => departures.includes(period)).length / (periods.length - past);
    const [least, most] = [share * (low * (1 - band) - before), high * (1 + band) - before];
    const span = { first: covered[0], last: last(covered), goesOn: share < 1 };
    return { ...trade, id: idOf(volume), month, volume: quantity, before, ...span, ...inLots(least, most, lanes) };
  });
  const committed = committedUnder(chain, bands, lanesOf);
  return bands.map((band) => {
    const { most } = inLots(0, committed.get(band) ?? 0, lanesOf(band));
    return most > band.most ? { ...band, most, givesWay: true } : band;
  });
}

/**
 * A buyer must be able to take what it has promised. So each band has room for an even pace of the commitments on its
 * lanes. One that counts several families falls on their bands by their volumes.
 */
function committedUnder(chain: Chain, bands: readonly Band[], lanesOf: (trade: Trade) => Lane[]): Map<Band, number> {
  const committed = new Map<Band, number>();
  const onLanes = pickerBy(
    bands.flatMap((band) => lanesOf(band).map((lane) => ({ band, lane }))),
    ({ lane }) => lane,
  );
  for (const { lanes, least, first, last } of chain.commitments) {
    const quickest = Math.min(...lanes.map(({ leadTime }) => leadTime));
    const end = Math.min(last, chain.periods.length - 1 - quickest);
    if (end < first) continue;
    const under = new Set(onLanes(lanes).map(({ band }) => band));
    for (const ofMonth of groupBy(under, ({ month }) => month).values()) {
      const [from, to] = [chain.periods.indexOf(ofMonth[0].first), chain.periods.indexOf(ofMonth[0].last)];
      const pace = (least * Math.max(0, Math.min(to, end) - Math.max(from, first) + 1)) / (end - first + 1);
      const volume = sumOf(ofMonth, (band) => band.volume);
      for (const band of ofMonth) committed.set(band, (committed.get(band) ?? 0) + (pace * band.volume) / volume);
    }
  }
  return committed;
}

function idOf({ seller, buyer, family, item, month }: Volume): string {
  return `${seller}/${month} ${buyer} ${family ?? `(${item})`}`;
}

function longestLeadTime(lanes: readonly Lane[]): number {
  return Math.max(...lanes.map(({ leadTime }) => leadTime));
}

/** The months know no lots, so a band reaches out to the next whole ones. */
function inLots(least: number, most: number, lanes: readonly Lane[]): Pick<Band, 'least' | 'most'> {
  const lot = Math.max(...lanes.map(smallestLot));
  const [from, to] = lot > 0 ? [unitsIn(least, lot) * lot, -unitsIn(-most, lot) * lot] : [least, most];
  return { least: neat(Math.max(0, from)), most: neat(Math.max(0, to)) };
}

function lanesByTrade({ lanes }: Chain): (trade: Trade) => Lane[] {
  const traded = lanes.filter(joinsCompanies);
  const ends = ({ seller, buyer }: Lane): Trade => ({ seller: seller.id, buyer: buyer.id });
  const ofFamily = groupBy(traded, (lane) => tradeKey({ ...ends(lane), family: lane.item.family }));
  const ofItem = groupBy(traded, (lane) => tradeKey({ ...ends(lane), item: lane.item.id }));
  return (trade) => (trade.family === undefined ? ofItem : ofFamily).get(tradeKey(trade)) ?? [];
}

export function commitmentOf({
  month,
  volume,
  before,
  goesOn,
  givesWay,
  ...commitment
}: Band): ChainRow<'commitments'> {
  return commitment;
}

/** What a weekly plan ships of each of the months' volumes, in all and by period, expected over the scenarios. */
export function shippedOf(
  weekly: ChainCase,
  plan: Partial<Plan>,
  { months, volumes }: Pick<Steering, 'months' | 'volumes'>,
): Progress[] {
  const chain = buildChain(weekly);
  const { shipments } = readPlan(chain, { shipments: plan.shipments });
  const [lanesOf, byId] = [lanesByTrade(chain), lookupBy(months, ({ id }) => id)];
  const moments = groupBy(chain.moments, ({ period }) => at(chain.periods, period));
  return volumes.flatMap(({ month, quantity: volume, low, high, ...trade }) => {
    const periods = byId.of(month).periods.flatMap((period) => {
      const expected = (lane: Lane): number =>
        sumOf(moments.get(period) ?? [], ({ index, probability }) => probability * shipments.get(lane, index));
      return moments.has(period) ? { period, quantity: neat(sumOf(lanesOf(trade), expected)) } : [];
    });
    const quantity = neat(sumOf(periods, (each) => each.quantity));
    return periods.length > 0 ? { ...trade, month, volume, quantity, periods } : [];
  });
}
