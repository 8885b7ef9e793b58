import type { Gauge } from './obstacles.js';
import type { Rivals } from './rivals.js';
import type { Found, Lifted, Trial } from './trial.js';

/** Finds what must be lifted for more to be sold along a route, while other demand is short too. */
export class Lifting {
  constructor(private readonly rivals: Rivals) {}

  /**
   * Sets of obstacles, each of which is enough to lift. An empty set means that nothing is in the way; no set, that
   * the route draws on stock which would go to demand that pays better. Sets of more than `useful` are not made smaller.
   */
  setsFor(trial: Trial, useful: number): Found[][] {
    const limits = this.limitsOf(trial);
    if (!limits) return [];
    const withHurdles = (hurdles: Trial['hurdles']): Found[] => [
      ...limits,
      ...hurdles.map((hurdle) => trial.found(hurdle, hurdle.step)),
    ];
    const isLarge = sizeOf(limits.filter(({ rule }) => rule !== 'supply')) > useful;
    if (isLarge || trial.hurdles.length === 0) return [withHurdles(trial.hurdles)];

    // Without any hurdle, a little more surely pays. Those that the route can pay for are put back.
    const lifted = new Set([...limits, ...trial.hurdles].map(({ id }) => id));
    for (const id of new Set(trial.hurdles.map(({ id }) => id))) {
      lifted.delete(id);
      if (!this.exceeded(trial, lifted).some((beyond) => beyond.length === 0)) lifted.add(id);
    }
    // The plan did not take a step that seems to pay, so which of the hurdles held it back is not known.
    const hurdles = trial.hurdles.filter(({ id }) => lifted.size === 0 || lifted.has(id));
    const sets = [withHurdles(hurdles)];
    if (hurdles.length === 0 || lifted.size === 0) return sets;
    const withMoreRoom = this.exceeded(trial, new Set(limits.map(({ id }) => id))).filter(({ length }) => length > 0);
    return [...sets, ...withMoreRoom.map((beyond) => [...limits, ...beyond])];
  }

  /** The bars and full limits, and those that rivals would fill once these are lifted. */
  private limitsOf(trial: Trial): Found[] | undefined {
    const limits = trial.bars;
    const lifted = new Set(limits.map(({ id }) => id));
    const { loads } = trial.sell(trial.want.quantity, new Set(trial.hurdles.map(({ id }) => id)));
    const open = new Map(loads);
    for (let size = Infinity; open.size < size;) {
      size = open.size;
      for (const [gauge, { amount, step }] of open) {
        const { obstacle } = gauge;
        const isOnce = !trial.unit.loads.has(gauge);
        if (isOnce ? amount <= gauge.room : gauge.room > 0 && this.rivals.room(gauge, trial, lifted) > 0) continue;
        if (!obstacle) return undefined;
        open.delete(gauge);
        limits.push(limitOf(trial, gauge, step));
        lifted.add(obstacle.id);
      }
    }
    return limits;
  }

  /** For each quantity that would pay, the limits that it goes beyond. */
  private exceeded(trial: Trial, lifted: Lifted): Found[][] {
    const rooms = new Map<Gauge, number>();
    const roomOf = (gauge: Gauge): number =>
      rooms.get(gauge) ?? rooms.set(gauge, this.rivals.room(gauge, trial, lifted)).get(gauge)!;
    const { most, want } = trial;
    let fits = most;
    const settingUp = new Map<Gauge, number>();
    for (const { id, loads = [] } of trial.hurdles)
      for (const { gauge, amount } of lifted.has(id) ? [] : loads)
        settingUp.set(gauge, (settingUp.get(gauge) ?? 0) + amount);
    // A setup that does not fit is named as such, and not as the time that is missing.
    if ([...settingUp].some(([gauge, time]) => time > roomOf(gauge))) return [];
    for (const [gauge, { amount }] of trial.unit.loads)
      fits = Math.min(fits, (roomOf(gauge) - (settingUp.get(gauge) ?? 0)) / amount);
    if (fits <= 0) return [];

    const mosts = [fits, most, ...want.gap.short.map(({ quantity }) => Math.min(quantity, want.quantity))];
    const quantities = new Set(mosts.flatMap((each) => [each, ...trial.wholeSteps(each, lifted)]));
    return [...quantities].flatMap((quantity) => {
      const { gain, loads } = trial.sell(quantity, lifted);
      if (gain <= 1e-9 * quantity * want.worth) return [];
      const beyond = [...loads].filter(([gauge, { amount }]) => amount > roomOf(gauge) * (1 + 1e-9));
      if (beyond.some(([{ obstacle }]) => !obstacle)) return [];
      return [beyond.map(([gauge, { step }]) => limitOf(trial, gauge, step))];
    });
  }
}

/** An obstacle counts once, in however many periods it stands. */
export function sizeOf(set: Found[]): number {
  return new Set(set.map(({ id }) => id)).size;
}

function limitOf(trial: Trial, { obstacle, room }: Gauge, step: Trial['route']): Found {
  return trial.found({ ...obstacle!, details: room > 0 ? { tooLittle: true } : undefined }, step);
}
