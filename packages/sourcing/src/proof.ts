/** What is known of an answer beside its cost. */
export interface Proof {
  /** `optimal` is proven within the gap asked for. */
  status: 'optimal' | 'feasible';
  /** No answer costs less. Null when the search ended before it knew. */
  bound: number | null;
  gap: number | null;
}

/** What floats can move a cost by, relative to its size. */
export const NOISE = 1e-9;

export function proofOf(cost: number, floor: number | null, wantedGap: number): Proof {
  if (floor === null) return { status: 'feasible', bound: null, gap: null };
  const distance = (cost - Math.max(0, floor)) / Math.max(1, cost);
  if (distance <= 10 * NOISE) return { status: 'optimal', bound: cost, gap: 0 };
  return {
    status: distance <= wantedGap + 100 * NOISE ? 'optimal' : 'feasible',
    bound: Math.max(0, floor),
    gap: distance,
  };
}

/** Work that a search spends on the very optimum before it settles for the gap; about a second. */
const WORK_FOR_EXACTNESS = 30_000_000;

/** Tells a search when to stop, and what is worth looking for. Work is counted, not timed, so that runs repeat. */
export class Effort {
  /** Roughly, in steps of an inner loop. */
  work = 0;

  constructor(
    readonly gap: number,
    readonly isOver: () => boolean = () => false,
  ) {}

  /** A branch whose bound reaches this cannot usefully beat `best`. */
  cutoff(best: number): number {
    const slack = this.work < WORK_FOR_EXACTNESS ? NOISE : Math.max(NOISE, this.gap);
    return best === Infinity ? best : best - slack * Math.max(1, best);
  }

  /** A fresh count, which is also over after this much work. */
  limitedTo(work = Infinity): Effort {
    const part: Effort = new Effort(this.gap, () => part.work > work || this.isOver());
    return part;
  }
}
