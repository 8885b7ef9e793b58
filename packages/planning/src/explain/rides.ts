import { at, groupBy, obtain } from '@chainplan/lists';
import { type Chain, during, type Lane, type Moment } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import type { Consignment, Leg } from '../chain/transport.js';
import { takenUnder } from '../evaluator/commitments.js';
import { freightFor } from '../evaluator/hauling.js';
import { isOneEndAlone } from '../model/owed.js';
import { type Scope, weighsFreight } from '../model/scope.js';
import { negligible, sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import type { Hurdle } from './hurdles.js';
import type { Gauge, Load, Obstacles } from './obstacles.js';

/** What a lane's route and commitments add to one more unit on it. */
export interface Ride {
  cost: number;
  loads: Load[];
  hurdles: Hurdle[];
}

/** Less of a vehicle, or of a load, is a solver's noise. */
const CRUMB = 1e-6;

/** How one more unit on a lane meets vehicles, freight and agreed volumes. */
export class Rides {
  private readonly plan: Decisions;
  private readonly legs: Map<Lane, Leg>;
  private readonly consignments: Map<Lane, Consignment>;
  private readonly loads: Map<Lane, Leg['loads'][number]>;
  private readonly commitments: Map<Lane, { commitment: Commitment }[]>;
  /** Sums over many lanes, each of which asks for them. */
  private readonly sums = new Map<object, Map<string, number>>();
  private readonly rooms = new Map<string, Gauge[]>();

  constructor(
    private readonly chain: Chain,
    private readonly scope: Scope,
    private readonly obstacles: Obstacles,
  ) {
    this.plan = obstacles.replay.decisions;
    this.legs = byLane(chain.legs);
    this.consignments = byLane(chain.consignments.filter((each) => weighsFreight(scope, each)));
    this.loads = byLane(chain.legs.flatMap(({ loads }) => loads));
    this.commitments = groupBy(
      chain.commitments.flatMap((commitment) => commitment.lanes.map((lane) => ({ commitment, lane }))),
      ({ lane }) => lane,
    );
  }

  of(lane: Lane, when: Moment): Ride {
    const [leg, consignment] = lane.size > 0 ? [this.legs.get(lane), this.consignments.get(lane)] : [];
    const parts = [
      ...(leg ? [this.inVehicles(leg, lane, when), this.inLoad(lane, when)] : []),
      ...(consignment ? [this.freight(consignment, lane, when)] : []),
      ...(this.commitments.get(lane) ?? [])
        .filter(({ commitment: { first, last } }) => first <= when.period && when.period <= last)
        .map(({ commitment }) => this.under(commitment, lane, when)),
    ];
    return {
      cost: sumOf(parts, ({ cost = 0 }) => cost),
      loads: parts.flatMap(({ loads = [] }) => loads),
      hurdles: parts.flatMap(({ hurdles = [] }) => hurdles),
    };
  }

  private summed(group: object, name: string, sum: () => number): number {
    return obtain(
      obtain(this.sums, group, () => new Map()),
      name,
      sum,
    );
  }

  private loadOn(group: { lanes: readonly Lane[] }, when: Moment): number {
    return this.summed(group, `load ${when.index}`, () => this.plan.loadOn(group, when));
  }

  /** The room on the trips that run is free. Beyond it, each trip has its cost, for as long as one more may run. */
  private inVehicles(leg: Leg, { size, seller }: Lane, when: Moment): Partial<Ride> {
    const { route } = leg;
    const { vehicleCapacity } = route;
    const isOwn = this.scope.members.has(route.company);
    // A company alone only asks for room on another's route, and how full a seller's vehicles are is not its buyer's to hear.
    if (!isOwn && (this.scope.alone || !this.scope.members.has(seller))) return {};
    const left = this.plan.trips.get(route, when.index) * vehicleCapacity - this.loadOn(leg, when);
    const spare = left > CRUMB * vehicleCapacity ? left : 0;
    const gauges = obtain(this.rooms, `${leg.index} ${when.index}`, () =>
      isOwn
        ? this.roomOn(leg, when, spare)
        : [{ room: spare, obstacle: this.obstacles.of('vehicleRoom', route, when) }],
    );
    const tripCost = isOwn ? during(route.tripCost, when) : 0;
    const trip: Hurdle = {
      ...this.obstacles.of('anotherTrip', route, when),
      free: spare / size,
      perTrip: vehicleCapacity / size,
      costOf: (quantity) => tripCost * Math.max(0, Math.ceil((quantity * size - spare) / vehicleCapacity - CRUMB)),
    };
    return { loads: gauges.map((gauge) => ({ gauge, amount: size })), hurdles: tripCost > 0 ? [trip] : [] };
  }

  private inLoad(lane: Lane, when: Moment): Partial<Ride> {
    const load = this.loads.get(lane);
    const most = load && this.scope.carried?.(load, when.point).most;
    const bounds = load ? this.obstacles.bound('agreedLimit', load, when, this.loadOn(load, when), most) : [];
    return { loads: bounds.map(({ gauge }) => ({ gauge, amount: lane.size })) };
  }

  /** Each limit on trips, as the size that it still lets a leg carry. */
  private roomOn({ route }: Leg, when: Moment, spare: number): Gauge[] {
    const { obstacles } = this;
    const trips = this.plan.trips.get(route, when.index);
    const limits = [
      ...obstacles.load('routeTrips', route, when),
      ...this.chain.fleets
        .filter(({ routes }) => routes.includes(route))
        .flatMap((fleet) => obstacles.load('fleetTime', fleet, when, route.tripTime)),
      ...obstacles.bound('agreedLimit', route, when, trips, this.scope.trips?.(route, when.point).most),
    ];
    return limits.map(({ gauge: { room, obstacle }, amount }) => ({
      room: spare + Math.floor(room / amount + CRUMB) * route.vehicleCapacity,
      obstacle,
    }));
  }

  /** A unit pays its band's rate, or nothing under a minimum charge. The first one, or one in a dearer band, pays a step. */
  private freight(consignment: Consignment, lane: Lane, when: Moment): Partial<Ride> {
    const { bands, lanes } = consignment;
    const ships = (each: Lane): number => Number(this.plan.shipments.get(each, when.index) > negligible(each));
    const isUsed = this.summed(consignment, `used ${when.index}`, () => sumOf(lanes, ships)) > 0;
    const load = isUsed ? this.loadOn(consignment, when) : 0;
    const band = bands.findLast(({ from }) => from <= load * (1 + CRUMB)) ?? at(bands, 0);
    const [rate, least] = [during(band.rate, when), during(band.minimumCharge, when)];
    const paid = freightFor(consignment, when.period, load);
    const cost = isUsed && load * rate < least * (1 - CRUMB) ? 0 : rate * lane.size;
    if (Math.max(load * rate, least) <= paid * (1 + CRUMB)) return { cost };
    const costOf = (quantity: number): number =>
      freightFor(consignment, when.period, load + quantity * lane.size) - paid - quantity * cost;
    const step = this.obstacles.of(isUsed ? 'freightBand' : 'minimumCharge', consignment, when);
    return { cost, hurdles: [{ ...step, costOf }] };
  }

  /** A buyer alone saves the price of a unit that it would else leave untaken. */
  private under(commitment: Commitment, lane: Lane, { scenario }: Moment): Partial<Ride> {
    const { buyer, last, shortfallPrice = 0 } = commitment;
    const weighs = isOneEndAlone(this.scope, commitment) && this.scope.members.has(buyer);
    const taken = (): number => takenUnder(commitment, this.plan, scenario);
    const isShort =
      weighs && this.summed(commitment, `taken ${scenario.index}`, taken) < commitment.least - negligible(lane);
    return {
      cost: isShort ? -shortfallPrice : 0,
      loads: this.obstacles.load('commitmentMost', commitment, at(scenario.moments, last)),
    };
  }
}

function byLane<Group extends { lanes: readonly Lane[] }>(groups: readonly Group[]): Map<Lane, Group> {
  return new Map(groups.flatMap((group) => group.lanes.map((lane) => [lane, group] as const)));
}
