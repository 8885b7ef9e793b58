import { at, zip } from '@chainplan/lists';
import { type ChainCase, msg, type Text } from '@chainplan/tables';
import { findBaseline } from '../baseline/baseline.js';
import { arrivesInTime, joinsCompanies } from '../chain/chain.js';
import { isNoPlan, type NoPlan, NONE_IN_TIME, type PlanOptions } from '../find-plan.js';
import { sumOf, tidy } from '../numbers.js';
import { Decisions } from '../plan/decisions.js';
import { type Plan, readPlan } from '../plan/plan.js';
import { fromCents, toCents } from '../sharing/money.js';
import { choosingQuantity, type Outcome, Parties, type ReservationTerms, shippingMostIn, taking } from './parties.js';

/** One end asks, on its own figures alone. */
export interface Asker {
  end: 'seller' | 'buyer';
  /** The most that partners take from it. For a seller, this says what the buyer wants in each scenario. */
  sales: Plan['shipments'];
  /** What a buyer could count on over the span without reserving. */
  without?: number;
}

/** One quantity that could be reserved. Its figures are expected over the scenarios. */
export interface ReservationLevel {
  quantity: number;
  taken: number;
  /** What the buyer pays for the rest. */
  shortfallPayment: number;
  /** What that end earns more than without a reservation. Null for an end that was not planned. */
  toBuyer: number | null;
  toSeller: number | null;
  /** The extra shifts that the seller then books. */
  shifts: number | null;
}

export interface ReservationAdvice {
  /** 0 if no reservation pays. */
  reserve: number;
  /** What that is worth, to the ends that were planned. */
  worth: number;
  /** What the buyer would take in each scenario if it could have any quantity. */
  wanted: { scenario: string | null; probability: number; quantity: number }[];
  /** Without a reservation: the most that the buyer gets, and the shifts that the seller books. */
  unreserved: { quantity: number; shifts: number | null };
  levels: ReservationLevel[];
  proven: boolean;
  warnings: Text[];
}

/** Of many scenarios, only so many have their quantity tried. */
const MOST_LEVELS = 5;

const WORDS = {
  noLane: msg('No lane can carry these goods from the seller to the buyer in these periods.'),
  noPlan: msg('The company has no feasible plan of its own, even with any quantity that it likes.'),
  noScenarios: msg(
    'There are no demand scenarios, so this weighs no risk. Add scenarios to see what a reserve is worth.',
  ),
  noRisk: msg(
    'The quantities are the same in every scenario, so this weighs no risk. They always are in firm periods, and in a seller’s local plan.',
  ),
  needed: msg(
    'Without a reservation the buyer has no feasible plan. So its figures are measured from the smallest one that gives it a plan.',
  ),
  cutShort: msg('Time ran out in a search, so another quantity may be better, and the figures may be off.'),
};

/**
 * How much to reserve: the quantity that adds most to expected profit. The buyer then gets up to that much in every
 * scenario, and pays for what it leaves. The seller has to ship it, on shifts that it books before it knows the scenario.
 * Without an `asker`, both ends are planned, and neither may lose.
 */
export async function suggestReservation(
  chainCase: ChainCase,
  terms: ReservationTerms,
  options: PlanOptions = {},
  asker?: Asker,
): Promise<ReservationAdvice | NoPlan> {
  const parties = new Parties(chainCase, terms, options);
  const { chain, reservation } = parties;
  const canLeave = reservation.lanes.some((lane) => arrivesInTime(chain, lane, { period: reservation.first }));
  if (!canLeave) return { status: 'infeasible', message: WORDS.noLane, breaches: [] };
  const sales = asker ? readPlan(chain, { shipments: asker.sales }) : await salesInBaseline(parties, options);
  if (isNoPlan(sales)) return sales;
  const advice = await new Comparison(parties, sales, asker).run();
  return advice ?? (parties.isProven ? { status: 'infeasible', message: WORDS.noPlan, breaches: [] } : NONE_IN_TIME);
}

/** What the two ends sell to other members, or on other terms, is taken from the baseline. */
async function salesInBaseline(parties: Parties, options: PlanOptions): Promise<Decisions | NoPlan> {
  const { chain, reservation } = parties;
  const sellsElsewhere = chain.lanes.some(
    (lane) => joinsCompanies(lane) && reservation.owners.includes(lane.seller) && lane.buyer !== reservation.buyer,
  );
  if (!sellsElsewhere) return new Decisions(chain);
  const baseline = await findBaseline(chain, { ...options, timeLimit: options.timeLimit && options.timeLimit / 3 });
  if (isNoPlan(baseline)) return baseline;
  parties.isProven &&= baseline.proven;
  return baseline.replay.decisions;
}

/** The plans of the ends that are compared, with one quantity reserved or none. */
type Plans = Partial<Record<Asker['end'], Outcome>>;

class Comparison {
  constructor(
    private readonly parties: Parties,
    private readonly sales: Decisions,
    private readonly asker?: Asker,
  ) {}

  async run(): Promise<ReservationAdvice | undefined> {
    const { parties, sales, asker } = this;
    const free = asker?.end === 'seller' ? undefined : await parties.plan('buyer', { sales });
    if (asker?.end !== 'seller' && !free) return undefined;
    const orders = this.ordersOf(free);
    const wanted = parties.takenIn(orders);
    const seller = asker?.end === 'buyer' ? undefined : await parties.plan('seller', { sales: orders });
    if (asker?.end !== 'buyer' && !seller) return undefined;
    const quantity = seller ? Math.max(...seller.taken) : (asker?.without ?? 0);
    const limit = seller ? { supplies: seller.decisions } : { shape: taking(() => ({ least: 0, most: quantity })) };
    const buyer = free && (await parties.plan('buyer', { sales, ...limit }));
    // A search that found nothing does not show that there is no plan.
    if (free && !buyer && !parties.isProven) return undefined;

    const tried = new Map<number, Plans>();
    for (const reserved of await this.quantities(orders, wanted)) {
      const plans = await this.reserving(reserved);
      if (plans) tried.set(reserved, plans);
    }
    const isNeeded = !!free && !buyer;
    const base = { seller, buyer: buyer ?? [...tried.values()][0]?.buyer };
    if (isNeeded && !base.buyer) return undefined;
    const levels = [...tried].map(([reserved, plans]) => this.levelOf(reserved, plans, base));
    const best = bestOf(levels) ?? (isNeeded ? levels[0] : undefined);
    const { scenarios } = parties.chain;
    return {
      reserve: best?.quantity ?? 0,
      worth: best ? worthOf(best) : 0,
      wanted: zip(scenarios, wanted).map(([{ id, probability }, all]) => ({
        scenario: id,
        probability,
        quantity: all,
      })),
      unreserved: { quantity, shifts: seller?.shifts ?? null },
      levels,
      proven: parties.isProven,
      warnings: [
        scenarios.length < 2 ? WORDS.noScenarios : new Set(wanted).size < 2 && WORDS.noRisk,
        isNeeded && WORDS.needed,
        !parties.isProven && WORDS.cutShort,
      ].filter((warning) => warning !== false),
    };
  }

  /** The seller's sales, with the buyer's orders where the buyer is planned too. */
  private ordersOf(buyer: Outcome | undefined): Decisions {
    if (!buyer) return this.sales;
    const { chain, reservation } = this.parties;
    const orders = this.sales.copy();
    for (const lane of chain.lanes.filter((each) => each.buyer === reservation.buyer))
      for (const { index } of chain.moments)
        orders.shipments.set(lane, index, buyer.decisions.shipments.get(lane, index));
    return orders;
  }

  /** What a scenario wants, the buyer's own best choice, and the most that the seller can ship. */
  private async quantities(orders: Decisions, wanted: readonly number[]): Promise<number[]> {
    const { parties, sales, asker } = this;
    const shape = shippingMostIn(wanted.indexOf(Math.max(...wanted)));
    const extremes = [
      asker?.end !== 'seller' && (await parties.plan('buyer', { sales, shape: choosingQuantity })),
      asker?.end !== 'buyer' && (await parties.plan('seller', { sales: orders, shape })),
    ].flatMap((outcome) => (outcome ? Math.max(...outcome.taken) : []));
    const sorted = ascending(wanted);
    const count = Math.min(MOST_LEVELS, sorted.length);
    const spread = Array.from({ length: count }, (_, i) =>
      at(sorted, Math.ceil(((i + 1) * sorted.length) / count) - 1),
    );
    return ascending([...spread, ...extremes]);
  }

  /** Nothing if an end has no plan with this much reserved. */
  private async reserving(reserved: number): Promise<Plans | undefined> {
    const { parties, sales, asker } = this;
    const buyer = asker?.end === 'seller' ? undefined : await parties.plan('buyer', { sales, reserved });
    if (asker?.end !== 'seller' && !buyer) return undefined;
    if (asker?.end === 'buyer') return { buyer };
    const orders = this.ordersOf(buyer);
    const ordered = parties.takenIn(orders);
    const shape = taking(({ index }) => ({ least: Math.min(reserved, at(ordered, index)), most: Infinity }));
    const seller = await parties.plan('seller', { sales: orders, reserved, shape });
    return seller && { buyer, seller };
  }

  private levelOf(quantity: number, { buyer, seller }: Plans, base: Plans): ReservationLevel {
    const { chain, reservation } = this.parties;
    const byScenario = (buyer ?? seller)?.taken ?? [];
    const taken = sumOf(chain.scenarios, ({ index, probability }) => probability * at(byScenario, index));
    const more = (now?: Outcome, before?: Outcome): number | null =>
      now && before ? inCents(now.profit - before.profit) : null;
    return {
      quantity,
      taken: tidy(taken),
      shortfallPayment: inCents((quantity - taken) * (reservation.shortfallPrice ?? 0)),
      toBuyer: more(buyer, base.buyer),
      toSeller: more(seller, base.seller),
      shifts: seller?.shifts ?? null,
    };
  }
}

/** Those above zero, each once. Solvers differ in the last digits. */
function ascending(quantities: readonly number[]): number[] {
  const sorted = quantities.toSorted((a, b) => a - b);
  return sorted.filter((quantity, i) => quantity > (sorted[i - 1] ?? 0) * (1 + 1e-6));
}

const inCents = (amount: number): number => fromCents(toCents(amount));

function worthOf({ toBuyer, toSeller }: ReservationLevel): number {
  return inCents((toBuyer ?? 0) + (toSeller ?? 0));
}

/** The smallest of those that are worth most, of all by which no end loses. */
function bestOf(levels: readonly ReservationLevel[]): ReservationLevel | undefined {
  return levels
    .filter((level) => worthOf(level) > 0 && Math.min(level.toBuyer ?? 0, level.toSeller ?? 0) >= 0)
    .toSorted((a, b) => worthOf(b) - worthOf(a))[0];
}
