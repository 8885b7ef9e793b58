import { obtain } from '@chainplan/lists';
import type { Gauge, Obstacle } from './obstacles.js';
import type { Found, Lifted, Probe } from './probe.js';
import type { Rivals } from './rivals.js';

/** Finds what must be lifted for more to be sold along a route, while other demand is short too. */
export class Lifting {
  constructor(private readonly rivals: Rivals) {}

  /**
   * Sets of obstacles, each of which is enough to lift. An empty set means that nothing is in the way; no set, that
   * the route draws on stock which would go to demand that pays better. Sets of more than `useful` are not made smaller.
   */
  setsFor(probe: Probe, useful: number): Found[][] {
    const limits = this.limitsOf(probe);
    if (!limits) return [];
    const withHurdles = (hurdles: Probe['hurdles']): Found[] => [
      ...limits,
      ...hurdles.map((hurdle) => probe.found(hurdle, hurdle.step)),
    ];
    const isLarge = sizeOf(limits.filter(({ rule }) => rule !== 'supply')) > useful;
    const atOnce = probe.hurdles.filter(({ free }) => !free);
    if (isLarge || probe.hurdles.length === 0) return [withHurdles(atOnce)];

    // Without any hurdle, a little more surely pays. Those that the route can pay for are put back.
    const lifted = new Set([...limits, ...probe.hurdles].map(({ id }) => id));
    for (const id of new Set(probe.hurdles.map(({ id }) => id))) {
      lifted.delete(id);
      if (!this.exceeded(probe, lifted).some((beyond) => beyond.length === 0)) lifted.add(id);
    }
    // The plan did not take a step that seems to pay, so which of the hurdles held it back is not known.
    const hurdles = lifted.size === 0 ? atOnce : probe.hurdles.filter(({ id }) => lifted.has(id));
    const sets = [withHurdles(hurdles)];
    if (hurdles.length === 0 || lifted.size === 0) return sets;
    const withMoreRoom = this.exceeded(probe, new Set(limits.map(({ id }) => id))).filter(({ length }) => length > 0);
    return [...sets, ...withMoreRoom.map((beyond) => [...limits, ...beyond])];
  }

  /** The bars and full limits, and those that rivals would fill once these are lifted. */
  private limitsOf(probe: Probe): Found[] | undefined {
    const limits = probe.bars;
    const lifted = new Set(limits.map(({ id }) => id));
    const { loads } = probe.sell(probe.want.quantity, new Set(probe.hurdles.map(({ id }) => id)));
    const open = new Map(loads);
    for (let size = Infinity; open.size < size;) {
      size = open.size;
      for (const [gauge, { amount, step }] of open) {
        const { obstacle } = gauge;
        const isOnce = !probe.unit.loads.has(gauge);
        if (isOnce ? amount <= gauge.room : gauge.room > 0 && this.rivals.room(gauge, probe, lifted) > 0) continue;
        if (!obstacle) return undefined;
        open.delete(gauge);
        limits.push(limitOf(probe, obstacle, gauge.room, step));
        lifted.add(obstacle.id);
      }
    }
    return limits;
  }

  /** For each quantity that would pay, the limits that it goes beyond. */
  private exceeded(probe: Probe, lifted: Lifted): Found[][] {
    const rooms = new Map<Gauge, number>();
    const roomOf = (gauge: Gauge): number => obtain(rooms, gauge, () => this.rivals.room(gauge, probe, lifted));
    const { most, want } = probe;
    let fits = most;
    const settingUp = new Map<Gauge, number>();
    for (const { id, loads = [] } of probe.hurdles)
      for (const { gauge, amount } of lifted.has(id) ? [] : loads)
        settingUp.set(gauge, (settingUp.get(gauge) ?? 0) + amount);
    // A setup that does not fit is named as such, and not as the time that is missing.
    if ([...settingUp].some(([gauge, time]) => time > roomOf(gauge))) return [];
    for (const [gauge, { amount }] of probe.unit.loads)
      fits = Math.min(fits, (roomOf(gauge) - (settingUp.get(gauge) ?? 0)) / amount);
    if (fits <= 0) return [];

    const mosts = [fits, most, ...want.shortfall.short.map(({ quantity }) => Math.min(quantity, want.quantity))];
    const quantities = new Set(mosts.flatMap((each) => [each, ...probe.wholeSteps(each, lifted)]));
    return [...quantities].flatMap((quantity) => {
      const { gain, loads } = probe.sell(quantity, lifted);
      if (gain <= 1e-9 * quantity * want.worth) return [];
      const beyond = [...loads].filter(([gauge, { amount }]) => amount > roomOf(gauge) * (1 + 1e-9));
      const limits = beyond.map(([{ obstacle, room }, { step }]) => obstacle && limitOf(probe, obstacle, room, step));
      return limits.every((limit) => limit !== undefined) ? [limits] : [];
    });
  }
}

/** An obstacle counts once, in however many periods it stands. */
export function sizeOf(set: Found[]): number {
  return new Set(set.map(({ id }) => id)).size;
}

function limitOf(probe: Probe, obstacle: Obstacle, room: number, step: Probe['route']): Found {
  const { details } = obstacle;
  return probe.found({ ...obstacle, details: room > 0 ? { ...details, tooLittle: true } : details }, step);
}
