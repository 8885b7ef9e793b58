import { obtain } from '@chainplan/lists';
import type { Rule } from '../breach.js';
import { type Chain, during, type Moment, type Resource, type Stock, type Subject } from '../chain/chain.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { negligible } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type CapacityRule, isCapacity } from './capacities.js';

export type ObstacleRule =
  | CapacityRule
  | 'supply'
  | 'outOfReach'
  | 'setupTime'
  | 'anotherShift'
  | 'anotherTrip'
  | 'minimumCharge'
  | 'freightBand'
  | Extract<
      Rule,
      | 'agreedLimit'
      | 'oneItemPerPeriod'
      | 'subcontractShare'
      | 'stockFloor'
      | 'firmPeriod'
      | 'setupNeeded'
      | 'laneUse'
      | 'laneMinimum'
      | 'lotSize'
      | 'batchLot'
      | 'batchMinimum'
      | 'orderLot'
      | 'orderMinimum'
      | 'ordering'
      | 'priceTier'
      | 'shelfLife'
      | 'vehicleRoom'
      | 'commitmentMost'
    >;

/** What a rule's name alone does not say. */
export interface Details {
  /** For `outOfReach`: the lead time that is too long, in periods. */
  leadTime?: number;
  /** For `outOfReach`: nothing buys, makes or brings this item at this site. */
  noSource?: true;
  /** For `outOfReach`: no site serves this market at all. */
  noOutlet?: true;
  /** For `setupTime`: in the resource's unit of time. */
  setup?: { takes: number; left: number };
  /** For a lot, a minimum or a price tier of a purchase or an operation: its quantity. */
  step?: number;
  /** For `regularTime`: the extra shifts that are booked, where no more can be. */
  allShifts?: number;
  /** For `shelfLife`: in periods. */
  maxAge?: number;
  /** For a limit: it is not reached, but a whole step does not fit, or demand that pays better would take the rest. */
  tooLittle?: true;
}

/** Something in a case that could be lifted. */
export interface Obstacle {
  /** The same for a rule at a place in every period. */
  id: number;
  rule: ObstacleRule;
  subject: Subject;
  period: number;
  details?: Details;
}

/** How much more a limit allows in one moment. */
export interface Gauge {
  room: number;
  /** Absent where nothing can be lifted: stock that is left over, or an order. */
  obstacle?: Obstacle;
}

export interface Load {
  gauge: Gauge;
  amount: number;
}

/** How many times these loads fit. */
export function fitting(loads: Load[]): number {
  return loads.reduce((most, { gauge, amount }) => Math.min(most, gauge.room / amount), Infinity);
}

/** Room under this part of a limit is a solver's noise. */
const FULL = 1e-6;

const OTHER_LIMITS: readonly Rule[] = ['subcontractShare', 'oneItemPerPeriod', 'shelfLife', 'commitmentMost'];

/** Names a plan's obstacles, and knows the room under each limit. */
export class Obstacles {
  readonly replay: Replay;
  private readonly ids = new Map<string, number>();
  private readonly gauges = new Map<string, Gauge>();

  constructor(
    chain: Chain,
    private readonly plan: Decisions,
  ) {
    this.replay = replayPlan(chain, plan, {
      onCheck: (load, limit, { rule, subject, when }) => {
        const binds = isCapacity(rule) || OTHER_LIMITS.includes(rule);
        // An operation without overtime is checked under the name of a resource's rule.
        if (binds && !(rule === 'overtime' && 'output' in subject))
          this.bound(rule as ObstacleRule, subject, when as Moment, load, limit);
      },
    });
  }

  of(rule: ObstacleRule, subject: Subject, { period }: Moment, details?: Details): Obstacle {
    // The firm periods are one setting of the whole case.
    const key = rule === 'firmPeriod' ? rule : obstacleKey(rule, subject);
    return { id: obtain(this.ids, key, () => this.ids.size), rule, subject, period, details };
  }

  /** On a limit that the evaluator checks. Nothing where there is no limit. */
  load(rule: ObstacleRule, subject: Subject, when: Moment, amount = 1): Load[] {
    const gauge = amount > 0 && this.gauges.get(`${obstacleKey(rule, subject)} ${when.index}`);
    return gauge ? [{ gauge, amount }] : [];
  }

  /** One more unit under a limit, of which the plan has `used` some. */
  bound(rule: ObstacleRule, subject: Subject, when: Moment, used: number, most = Infinity): Load[] {
    if (most === Infinity) return [];
    const key = `${obstacleKey(rule, subject)} ${when.index}`;
    const gauge = obtain(this.gauges, key, () => {
      const noise = FULL * most + ('item' in subject ? negligible(subject as Stock) : 0);
      const obstacle = this.of(rule, subject, when, this.detailsOf(rule, subject, when));
      return { room: most - used > noise ? most - used : 0, obstacle };
    });
    return [{ gauge, amount: 1 }];
  }

  /** On the time that one more shift would add to a resource that has none left. */
  inNextShift(resource: Resource, when: Moment, amount: number): Load[] {
    const gauge = obtain(this.gauges, `${obstacleKey('anotherShift', resource)} ${when.index}`, () => ({
      room: resource.shiftSize,
      obstacle: this.of('regularTime', resource, when),
    }));
    return amount > 0 ? [{ gauge, amount }] : [];
  }

  private detailsOf(rule: ObstacleRule, subject: Subject, when: Moment): Details | undefined {
    if (rule === 'shelfLife') return { maxAge: (subject as Stock).maxAge };
    if (rule !== 'regularTime') return undefined;
    const booked = this.plan.shifts.get(subject as Resource, when.period);
    return booked > 0 && booked >= during((subject as Resource).shifts, when) ? { allShifts: booked } : undefined;
  }
}

/** A field that only an operation, a lane, a purchase and a route have. */
const KINDS = ['output', 'seller', 'tiers', 'legs'];

/** Some rules are about several kinds of subject, and each kind has its own indexes. */
function obstacleKey(rule: ObstacleRule, subject: Subject): string {
  const kind = KINDS.find((field) => field in subject);
  return `${rule} ${kind} ${subject.index}`;
}
