import { obtain } from '@chainplan/lists';
import type { Rule } from '../breach.js';
import type { Chain, Moment, Stock, Subject } from '../chain/chain.js';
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

/** Names a plan's obstacles, and knows the room under each limit. */
export class Obstacles {
  readonly replay: Replay;
  private readonly ids = new Map<string, number>();
  private readonly gauges = new Map<string, Gauge>();

  constructor(chain: Chain, plan: Decisions) {
    this.replay = replayPlan(chain, plan, {
      onCheck: (load, limit, { rule, subject, when }) => {
        const binds = isCapacity(rule) || rule === 'subcontractShare' || rule === 'oneItemPerPeriod';
        // An operation without overtime is checked under the name of a resource's rule.
        if (binds && !(rule === 'overtime' && 'output' in subject))
          this.bound(rule, subject, when as Moment, load, limit);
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
      return { room: most - used > noise ? most - used : 0, obstacle: this.of(rule, subject, when) };
    });
    return [{ gauge, amount: 1 }];
  }
}

/** Some rules are about several kinds of subject, and each kind has its own indexes. */
function obstacleKey(rule: ObstacleRule, subject: Subject): string {
  const kind = 'output' in subject ? 'operation' : 'seller' in subject ? 'lane' : '';
  return `${rule} ${kind} ${subject.index}`;
}
