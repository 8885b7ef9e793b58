import { append, obtain, type Some } from '@chainplan/lists';
import { fitting, type Gauge } from './obstacles.js';
import type { Lifted, Probe } from './probe.js';

interface Rival {
  probe: Probe;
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
  private readonly claims = new Map<Gauge, Some<Claim>>();

  /** Each of the `probes` would pay, were nothing in its way. */
  constructor(probes: Iterable<Probe>) {
    for (const probe of probes) {
      const { route, hurdles, unit } = probe;
      const limits = route.obstacles.filter((id) => hurdles.every((hurdle) => hurdle.id !== id));
      const meets = [...route.obstacles, ...[...unit.loads.keys()].flatMap(({ obstacle }) => obstacle?.id ?? [])];
      const rival = { probe, demand: demandOf(probe), limits, meets, reaches: new Map() };
      for (const [gauge, { amount }] of unit.loads)
        append(this.claims, gauge, { rival, amount, earns: unit.gain / amount });
    }
    for (const claims of this.claims.values()) claims.sort((a, b) => b.earns - a.earns);
  }

  /** What is left under a limit after the demand that earns more by it, and that the same lifting would free. */
  room(gauge: Gauge, probe: Probe, lifted: Lifted): number {
    if (gauge.obstacle && lifted.has(gauge.obstacle.id)) return Infinity;
    const load = probe.unit.loads.get(gauge);
    if (!load) return gauge.room;
    const [own, least] = [demandOf(probe), (probe.unit.gain / load.amount) * (1 + 1e-9)];
    const isLifted = (id: number): boolean => lifted.has(id);
    const taken = new Map<string, number>();
    let left = gauge.room;
    for (const { rival, amount, earns } of this.claims.get(gauge) ?? []) {
      if (earns <= least) break;
      if (rival.demand === own || !rival.limits.every(isLifted) || !rival.probe.route.obstacles.some(isLifted))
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
function reachOf({ probe, meets, reaches }: Rival, lifted: Lifted): number {
  const key = meets.filter((id) => lifted.has(id)).join();
  return obtain(reaches, key, () => {
    const loads = [...probe.unit.loads].map(([gauge, { amount }]) => ({ gauge, amount }));
    const room = fitting(loads.filter(({ gauge }) => !gauge.obstacle || !lifted.has(gauge.obstacle.id)));
    const pays = probe.hurdles.length === 0 || (room > 0 && probe.sell(Math.min(probe.most, room), lifted).gain > 0);
    return pays ? Math.min(probe.want.quantity, room) : 0;
  });
}

/** A backorder that is open in several periods is one demand. */
function demandOf({ want: { shortfall } }: Probe): string {
  if ('seller' in shortfall.of) return `lane ${shortfall.of.index} ${shortfall.period}`;
  return `market ${shortfall.of.index} ${shortfall.of.unmet === 'backorder' ? '' : shortfall.period}`;
}
