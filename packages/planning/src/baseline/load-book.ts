import { zip } from '@chainplan/lists';
import { type Chain, type Company, type DecisionPoint, during, type Lane } from '../chain/chain.js';
import { lanesOf, type Route } from '../chain/transport.js';
import { sumOf, tidyIn } from '../numbers.js';
import { Decisions, Grid } from '../plan/decisions.js';
import { type AskedLoad, carryOn, cut } from './carry.js';
import type { LimitedLanes } from './load-limits.js';
import { gridSlot, mapSlot, type Memory, valueSlot } from './memory.js';
import { isShort } from './order-book.js';

/** Room that a lane leaves unused is offered again if it is this part of a vehicle. */
const WORTH_OFFERING = 0.01;
/** Rounds in a row. */
const MOST_WAITS = 3;

/** What shippers and runners tell each other while they plan alone: loads, and the room that there is for them. */
export class LoadBook {
  /** The lanes that compete for vehicles with another company's. */
  readonly lanes: ReadonlySet<Lane>;
  /** The loads that were last given room. */
  readonly carried: Decisions;
  /** Nothing of what was last asked for had to be cut. */
  fits = true;
  hasCut = false;
  private waited = 0;
  private hasRun = false;
  private readonly asked: Grid<Lane>;
  private readonly limits: Grid<Lane>;
  /** Loads that stand when room is offered again. */
  private readonly granted: Grid<Lane>;
  private readonly told = new Map<Company, string>();
  private readonly routes: readonly Route[];

  constructor(
    private readonly chain: Chain,
    private answers: readonly LimitedLanes[],
  ) {
    const points = chain.decisionPoints.length;
    const isHired = (route: Route): boolean => lanesOf(route).some(({ seller }) => seller !== route.company);
    const hired = chain.fleets.flatMap(({ routes }) => (routes.some(isHired) ? routes : []));
    this.routes = chain.routes.filter((route) => isHired(route) || hired.includes(route));
    this.lanes = new Set(this.routes.flatMap(lanesOf));
    this.carried = new Decisions(chain);
    this.asked = new Grid(chain.lanes, points);
    this.limits = new Grid(chain.lanes, points, Infinity);
    this.granted = new Grid(chain.lanes, points);
  }

  get memory(): Memory {
    return {
      carried: gridSlot(this.carried.shipments),
      asked: gridSlot(this.asked),
      limits: gridSlot(this.limits),
      granted: gridSlot(this.granted),
      told: mapSlot(this.told, this.chain.companies),
      turn: valueSlot(
        () => ({ fits: this.fits, hasCut: this.hasCut, waited: this.waited, hasRun: this.hasRun }),
        (saved) => Object.assign(this, saved),
      ),
    };
  }

  /** The most that may be asked for on a lane. */
  roomOn(lane: Lane, when: DecisionPoint): number {
    return this.limits.get(lane, when.index);
  }

  askedOn(lane: Lane, when: DecisionPoint): number {
    return this.asked.get(lane, when.index);
  }

  /** Tells a company of its room and, if it uses its own vehicles too, of the others' loads. False if none of that is new. */
  tell(company: Company): boolean {
    const isNew = this.hasNewsFor(company);
    this.told.set(company, this.knownTo(company));
    return isNew;
  }

  hasNewsFor(company: Company): boolean {
    return this.told.get(company) !== this.knownTo(company);
  }

  /** Whether a lane's seller runs its route, and has yet to hear what others load there. Their trips may have room for it. */
  awaitsOthers(lane: Lane): boolean {
    if (this.hasRun) return false;
    const aboard = this.routes.filter(({ company }) => company === lane.seller).map(lanesOf);
    return aboard.some((lanes) => lanes.includes(lane) && lanes.some(({ seller }) => seller !== lane.seller));
  }

  /** Takes a seller's loads from the plan that it has just made. */
  record(company: Company, plan: Decisions): void {
    for (const lane of [...this.lanes].filter(({ seller }) => seller === company))
      for (const when of this.chain.decisionPoints) this.asked.set(lane, when.index, plan.shipped(lane, when));
  }

  /** Takes all loads from a plan of the whole chain. From now on, they are the limit. */
  holdTo(plan: Decisions): void {
    this.answers = [];
    for (const lane of this.lanes) {
      for (const when of this.chain.decisionPoints)
        for (const grid of [this.asked, this.limits]) grid.set(lane, when.index, plan.shipped(lane, when));
    }
  }

  /** Where companies trade in a cycle, a shipper may answer its orders only in the next round. Runners wait for that. */
  waitsFor(unanswered: ReadonlySet<Lane>): boolean {
    const waits = this.waited < MOST_WAITS && [...unanswered].some((lane) => this.lanes.has(lane));
    this.waited = waits ? this.waited + 1 : 0;
    this.fits &&= !waits;
    return waits;
  }

  /** The runners' turn. They write their trips into the plan, and what they cut becomes the limit of a full leg's lanes. */
  runTrips(plan: Decisions): void {
    this.fits = this.hasRun = true;
    for (const when of this.chain.decisionPoints) {
      this.cutToAnswers(when);
      const carried = carryOn(this.chain, this.routes, when, (lane) => this.loadOn(lane, when));
      for (const [route, { trips, legs }] of zip(this.routes, carried)) {
        for (const { index } of when.moments) plan.trips.set(route, index, trips);
        for (const [{ lanes }, sizes] of zip(route.legs, legs)) this.giveRoom(zip(lanes, sizes), when);
      }
    }
    this.hasCut ||= !this.fits;
  }

  /** Lifts the limits of legs on which some room has gone unused, and lets their loads stand. False if there are none. */
  offerUnusedRoom(): boolean {
    const unused = this.routes
      .flatMap(({ legs }) => legs)
      .flatMap((leg) => this.chain.decisionPoints.map((when) => ({ ...leg, when })))
      .filter(({ route, lanes, when }) =>
        lanes.some((lane) => {
          const free = (this.roomOn(lane, when) - this.askedOn(lane, when)) * lane.size;
          return free < Infinity && free > WORTH_OFFERING * route.vehicleCapacity;
        }),
      );
    if (unused.length > 0) this.granted.copyFrom(this.asked);
    for (const { lanes, when } of unused) for (const lane of lanes) this.limits.set(lane, when.index, Infinity);
    return unused.length > 0;
  }

  /** The lanes of one load share what its carrier has said that it takes, in proportion. Their floors stand. */
  private cutToAnswers(when: DecisionPoint): void {
    for (const { lanes, most } of this.answers.filter(({ period }) => period === when.period)) {
      const floors = sumOf(lanes, (lane) => during(lane.floor, when) * lane.size);
      const [loads, room] = [lanes.map((lane) => this.loadOn(lane, when)), Math.max(most, floors)];
      const kept = cut(loads, room);
      const isCut = zip(loads, kept).some(([{ size }, left]) => left < size);
      for (const [lane, size] of zip(lanes, kept)) {
        const quantity = tidyIn(lane.item.scale, (isCut ? size : room) / lane.size);
        this.limits.set(lane, when.index, Math.min(quantity, this.roomOn(lane, when)));
      }
    }
  }

  private loadOn(lane: Lane, when: DecisionPoint): AskedLoad {
    return {
      size: this.allowedOn(lane, when) * lane.size,
      firm: Math.max(during(lane.floor, when), this.granted.get(lane, when.index)) * lane.size,
      lot: lane.lotSize * lane.size,
      minimum: lane.minimum * lane.size,
    };
  }

  /** A seller that plans before its buyer may still answer an order that has been cut. */
  private allowedOn(lane: Lane, when: DecisionPoint): number {
    const asked = this.askedOn(lane, when);
    return isShort(lane, this.roomOn(lane, when), asked) ? this.roomOn(lane, when) : asked;
  }

  private giveRoom(loads: readonly (readonly [Lane, number])[], when: DecisionPoint): void {
    const isFull = loads.some(([lane, size]) => size < this.allowedOn(lane, when) * lane.size);
    for (const [lane, size] of loads.filter(([{ size }]) => size > 0)) {
      const quantity = isFull ? tidyIn(lane.item.scale, size / lane.size) : this.allowedOn(lane, when);
      for (const { index } of when.moments) this.carried.shipments.set(lane, index, quantity);
      if (isFull) this.limits.set(lane, when.index, quantity);
      if (isFull || isShort(lane, quantity, this.askedOn(lane, when))) this.fits = false;
    }
  }

  private knownTo(company: Company): string {
    const isOwn = ({ owners }: Lane): boolean => owners.includes(company);
    const aboard = this.routes.filter((route) => route.company === company).flatMap(lanesOf);
    const others = aboard.some(isOwn) ? aboard.filter((lane) => !isOwn(lane)) : [];
    const ordering = [...this.lanes].filter(({ buyer }) => buyer === company);
    return this.chain.decisionPoints
      .flatMap((when) => [
        ...ordering.map((lane) => this.roomOn(lane, when)),
        ...others.map((lane) => this.carried.shipped(lane, when)),
      ])
      .join();
  }
}
