import { TimeBudget } from '@chainplan/solver';

/** Seconds for one solve. After `soon` it ends once it has a first good plan and a bound, and after `most` in any case. */
export interface Allotment {
  soon: number;
  most: number;
  /** Whether a second thread may help where one does not get to the end. */
  mayShare?: boolean;
}

/** The rounds end after this part of the time, and leave the rest for closing. */
const FOR_ROUNDS = 0.8;
/** Nobody knows how many rounds there will be, so at first a solve gets this part of the time that is left. */
const BRISK = 1 / 50;
/** A second search plans on ending after this part of the whole time. */
const FOR_SECOND = 0.55;
/** It is worth it if it can give each hard solve this many times as long. */
const WORTHWHILE = 2;
/** Should it need more solves than the first, each gets this part of what is left. */
const UNFORESEEN = 1 / 8;
/** Seconds that a solve gets even when the time is spent, and that a search gets before it is given up. */
const LEAST = { forSolve: 0.25, forSearch: 2 };

/** How a search for the baseline spends its time. */
export class Pace {
  /** The solves that were cut short. */
  private readonly hard = { count: 0, seconds: 0 };

  private constructor(
    private readonly budget: TimeBudget,
    private readonly companies: number,
    /** Of a second search: how many hard solves it expects, and the seconds for each. */
    private readonly foreseen?: { count: number; seconds: number },
  ) {}

  static brisk(timeLimit: number | undefined, companies: number): Pace {
    return new Pace(new TimeBudget(timeLimit), companies);
  }

  get next(): Allotment {
    const { budget, foreseen } = this;
    const most = Math.max(LEAST.forSolve, budget.left / Math.min(3, this.companies + 1));
    if (!foreseen) return { soon: Math.max(LEAST.forSolve, BRISK * budget.left), most };
    const soon = this.isOverdue ? Math.min(foreseen.seconds, UNFORESEEN * budget.left) : foreseen.seconds;
    return { soon, most: Math.max(most, Math.min(soon, budget.left)), mayShare: true };
  }

  get hasTimeForRound(): boolean {
    return this.budget.left >= (1 - FOR_ROUNDS) * this.limit && this.budget.left > 0;
  }

  /** A second search has had all the hard solves that it expected. */
  get isOverdue(): boolean {
    return this.hard.count >= (this.foreseen?.count ?? Infinity);
  }

  get isOver(): boolean {
    return this.budget.left === 0 && this.budget.spent > LEAST.forSearch;
  }

  private get limit(): number {
    return this.budget.left + this.budget.spent;
  }

  noteCutShort(seconds: number): void {
    this.hard.count++;
    this.hard.seconds += seconds;
  }

  /** Now that the number of hard solves is known, the pace of a search that shares the rest of the time among them. */
  thorough(): Pace | undefined {
    const { budget, hard } = this;
    const easy = budget.spent - hard.seconds;
    const forHard = FOR_SECOND * this.limit - budget.spent - easy;
    if (hard.count === 0 || forHard < WORTHWHILE * hard.seconds) return undefined;
    return new Pace(budget, this.companies, { count: hard.count, seconds: forHard / hard.count });
  }
}
