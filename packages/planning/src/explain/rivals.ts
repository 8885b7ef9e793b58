import { fitting, type Gauge } from './obstacles.js';
import type { Lifted, Trial } from './trial.js';

interface Rival {
  trial: Trial;
  demand: string;
  /** The ids of its full limits and bars. */
  limits: number[];
  /** The ids of all that it meets, and how much it would sell for each choice of them to lift. */
  meets: number[];
  reaches: Map<string, number>;
}

interface Claim {
  rival: Rival;
  /** What a unit takes of a limit, and earns by a unit of that limit. */
  amount: number;
  earns: number;
}

/** The shortages that compete for the room under each limit. */
export class Rivals {
  private readonly claims = new Map<Gauge, Claim[]>();

  /** Each of the `trials` would pay, were nothing in its way. */
  constructor(trials: Iterable<Trial>) {
    for (const trial of trials) {
      const { route, hurdles, unit } = trial;
      const limits = route.obstacles.filter((id) => hurdles.every((hurdle) => hurdle.id !== id));
      const meets = [...route.obstacles, ...[...unit.loads.keys()].flatMap(({ obstacle }) => obstacle?.id ?? [])];
      const rival = { trial, demand: demandOf(trial), limits, meets, reaches: new Map() };
      for (const [gauge, { amount }] of unit.loads) {
        if (!this.claims.has(gauge)) this.claims.set(gauge, []);
        this.claims.get(gauge)!.push({ rival, amount, earns: unit.gain / amount });
      }
    }
    for (const claims of this.claims.values()) claims.sort((a, b) => b.earns - a.earns);
  }

  /** What is left under a limit after the demand that earns more by it, and that the same lifting would free. */
  room(gauge: Gauge, trial: Trial, lifted: Lifted): number {
    if (gauge.obstacle && lifted.has(gauge.obstacle.id)) return Infinity;
    const load = trial.unit.loads.get(gauge);
    if (!load) return gauge.room;
    const [own, least] = [demandOf(trial), (trial.unit.gain / load.amount) * (1 + 1e-9)];
    const isLifted = (id: number): boolean => lifted.has(id);
    const taken = new Map<string, number>();
    let left = gauge.room;
    for (const { rival, amount, earns } of this.claims.get(gauge) ?? []) {
      if (earns <= least) break;
      if (rival.demand === own || !rival.limits.every(isLifted) || !rival.trial.route.obstacles.some(isLifted))
        continue;
      const before = taken.get(rival.demand) ?? 0;
      const claim = Math.max(before, amount * reachOf(rival, lifted));
      taken.set(rival.demand, claim);
      left -= claim - before;
      if (left <= 1e-6 * gauge.room) return 0;
    }
    return left;
  }
}

/** How much a route would sell by itself. */
function reachOf({ trial, meets, reaches }: Rival, lifted: Lifted): number {
  const key = meets.filter((id) => lifted.has(id)).join();
  if (!reaches.has(key)) {
    const loads = [...trial.unit.loads].map(([gauge, { amount }]) => ({ gauge, amount }));
    const room = fitting(loads.filter(({ gauge }) => !gauge.obstacle || !lifted.has(gauge.obstacle.id)));
    const pays = trial.hurdles.length === 0 || (room > 0 && trial.sell(Math.min(trial.most, room), lifted).gain > 0);
    reaches.set(key, pays ? Math.min(trial.want.quantity, room) : 0);
  }
  return reaches.get(key)!;
}

/** A backorder that is open in several periods is one demand. */
function demandOf({ want: { gap } }: Trial): string {
  if ('seller' in gap.of) return `lane ${gap.of.index} ${gap.period}`;
  return `market ${gap.of.index} ${gap.of.unmet === 'backorder' ? '' : gap.period}`;
}
