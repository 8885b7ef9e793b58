import type { Advance, Monitor, Task } from '../backends/backend.js';
import { holds, objectiveAt, type Program, relativeGap, roundIntegers } from '../program.js';

/** Seconds. HiGHS takes no infinite limit. */
const LONGEST = 1e9;

/** What one search of a programme has reached, and whether it should go on. */
export class SearchState {
  objective = -Infinity;
  bound = Infinity;
  values: Float64Array | undefined;
  /** The quick steps to a good solution and a bound are behind it. */
  isRipe = false;
  private readonly deadline: number;

  constructor(
    readonly task: Pick<Task, 'program' | 'gap' | 'timeLimit' | 'contentAt'>,
    private readonly monitor: Monitor,
  ) {
    this.deadline = performance.now() + Math.min(task.timeLimit, LONGEST) * 1000;
  }

  get timeLeft(): number {
    const untilContent = this.isRipe && this.values ? (this.task.contentAt ?? Infinity) - Date.now() : Infinity;
    return Math.max(0, Math.min(this.deadline - performance.now(), untilContent) / 1000);
  }

  get reached(): Advance {
    const { objective, bound, values } = this;
    return { ...(values && { objective, values }), ...(bound < Infinity && { bound }) };
  }

  get isProven(): boolean {
    this.catchUp();
    return !!this.values && relativeGap(this.objective, this.bound, this.task.program.gapFloor) <= this.task.gap;
  }

  /** How many times the gap asked for lies between the best solution and the bound. */
  get gapsLeft(): number {
    return this.values ? relativeGap(this.objective, this.bound, this.task.program.gapFloor) / this.task.gap : Infinity;
  }

  get isOver(): boolean {
    return this.isProven || this.timeLeft === 0 || this.monitor.shouldStop();
  }

  /** For a search of another programme in the course of this one. */
  forPart(program: Program, gap: number, timeLimit = this.timeLeft): SearchState {
    return new SearchState({ program, gap, timeLimit }, { report: () => undefined, shouldStop: () => this.isOver });
  }

  /** Takes a solution if it is better, and holds with its integers exactly whole. */
  offer(values: Float64Array): boolean {
    const rounded = roundIntegers(this.task.program, values);
    return holds(this.task.program, rounded) && this.adopt(rounded);
  }

  /** Takes a solution unchecked, if it is better. */
  adopt(values: Float64Array): boolean {
    this.catchUp();
    const objective = objectiveAt(this.task.program, values);
    if (objective <= this.objective + 1e-12 * Math.abs(objective)) return false;
    [this.objective, this.values] = [objective, values];
    this.monitor.report({ objective, values });
    return true;
  }

  limit(bound: number): void {
    if (Number.isFinite(bound) && bound < this.bound) this.monitor.report({ bound: (this.bound = bound) });
  }

  /** Takes over what the other thread has found. */
  private catchUp(): void {
    const news = this.monitor.betterThan?.(this.objective);
    if (!news) return;
    if (news.better) [this.objective, this.values] = [news.better.objective, news.better.values];
    this.bound = Math.min(this.bound, news.bound);
  }
}
