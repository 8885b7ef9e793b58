import { at, zip } from '@chainplan/lists';
import { type Answer, attempt, betterOf, judged, startAt, UNKNOWN } from '../attempt.js';
import type { Task } from '../backends/backend.js';
import { fixIntegers, hasIntegers, holds, type Program } from '../program.js';
import type { Watcher } from '../threads.js';
import { TimeBudget } from '../time.js';
import { Merged } from './merged.js';
import { type Stage, Stages } from './stages.js';

/** A smaller programme is solved in less time than merging it would take. */
const LEAST_COLUMNS = 4000;
/** Merging has to leave no more than this part of the rows. */
const MOST_LEFT = 0.8;
/** After this many solves that each showed more stages to keep, all are kept. */
const MOST_ROUNDS = 10;
/** The search leaves this part of the gap for what its solution loses in the whole programme. */
const RESERVED_GAP = 0.1;
/** To complete it, it leaves as long as the first linear programme took, but at most this part of the time. */
const RESERVED_TIME = 0.25;
/** Seconds that completing a solution gets, however late it is. */
const LEAST_TIME_TO_COMPLETE = 10;

/**
 * Solves a programme with the stages merged that have no decision. Which those are depends on how long opening stock
 * lasts, so it starts by merging all that it can, and keeps the stages that a solution shows to have goods to spare.
 */
export function attemptMerged(
  { carries, ...task }: Task,
  watcher: Watcher,
  oneThread?: boolean,
  leastColumns = LEAST_COLUMNS,
): Promise<Answer> {
  if (!carries?.size || task.program.lower.length < leastColumns) return attempt(task, watcher, oneThread);
  return new Merging(task, carries, oneThread).run(watcher);
}

class Merging {
  private readonly budget: TimeBudget;
  private readonly stages: Stages;
  private readonly kept = new Set<Stage>();
  private current: Merged | undefined;

  constructor(
    private readonly task: Task,
    carries: ReadonlySet<number>,
    private readonly oneThread?: boolean,
  ) {
    this.budget = new TimeBudget(task.timeLimit);
    this.stages = new Stages(task.program, carries);
  }

  private get merged(): Merged {
    return (this.current ??= new Merged(this.stages, this.kept));
  }

  async run(watcher: Watcher): Promise<Answer> {
    const { task, budget } = this;
    const asItIs = (known?: Pick<Task, 'start' | 'bound'>): Promise<Answer> =>
      attempt({ ...task, ...known, timeLimit: budget.left }, watcher, this.oneThread);
    if (this.merged.program.rowLower.length > MOST_LEFT * task.program.rowLower.length) return asItIs();
    if (!hasIntegers(task.program)) return (await this.solveLinear(asGiven, budget, watcher)) ?? asItIs();

    const relaxed = await this.attemptLinear(relaxing, budget, watcher);
    if (relaxed.status === 'unbounded') return asItIs();
    if (!relaxed.values) return relaxed;
    const { overstocked, stocked } = this.merged.expand(relaxed.values);
    this.keep([...overstocked, ...stocked]);
    const reserved = Math.min(budget.spent, RESERVED_TIME * task.timeLimit);

    let [best, bound, start] = [UNKNOWN, Math.min(relaxed.bound ?? Infinity, task.bound ?? Infinity), task.start];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { merged } = this;
      const found = await this.search(
        { ...task, bound, start, timeLimit: Math.max(0, budget.left - reserved) },
        watcher,
      );
      if (found.status === 'infeasible' && !best.values) return found;
      bound = Math.min(bound, found.bound ?? Infinity);
      const completed = found.values && (await this.complete(found.values));
      const { values } = betterOf(best, completed ? judged(task, completed, null) : UNKNOWN);
      best = values ? judged(task, values, bound < Infinity ? bound : null) : { status: 'unknown', bound: found.bound };
      if (best.status === 'optimal' || found.status !== 'optimal' || watcher.signal?.aborted) return best;
      if (values) start = startAt(task.program, values);
      if (this.merged === merged) break;
    }
    return betterOf(await asItIs({ start, bound }), best);
  }

  private keep(stages: readonly Stage[]): void {
    for (const stage of stages) this.kept.add(stage);
    if (stages.length > 0) this.current = undefined;
  }

  private search({ start, gap, ...task }: Task, { signal, onAdvance }: Watcher): Promise<Answer> {
    const { merged } = this;
    const { numbers, program } = merged;
    const started = start && zip(start.indices, start.values).filter(([column]) => at(numbers, column) >= 0);
    return attempt(
      {
        ...task,
        program,
        gap: (1 - RESERVED_GAP) * gap,
        start: started && {
          indices: started.map(([column]) => at(numbers, column)),
          values: started.map(([, value]) => value),
        },
      },
      { signal, onAdvance: onAdvance && this.expanding(merged, onAdvance) },
      this.oneThread,
    );
  }

  /** Few watchers look at the values, so they are expanded only when one does. */
  private expanding(merged: Merged, onAdvance: NonNullable<Watcher['onAdvance']>): Watcher['onAdvance'] {
    let last: { of: Float64Array; values?: Float64Array } | undefined;
    return ({ objective, bound, values }) => {
      if (values && values !== last?.of) last = { of: values };
      const shown = last;
      onAdvance({
        objective,
        bound,
        get values() {
          return shown && (shown.values ??= merged.expand(shown.of).values);
        },
      });
    };
  }

  /** The best solution of the whole programme that has the integers of a merged one. */
  private async complete(found: Float64Array): Promise<Float64Array | undefined> {
    const { values, overstocked, stocked } = this.merged.expand(found);
    const isSound = holds(this.task.program, values);
    if (overstocked.length === 0) return isSound ? values : undefined;
    this.keep([...overstocked, ...stocked]);
    if (isSound) return values;
    const withIntegers = ({ program, numbers }: Merged): Program =>
      fixIntegers(
        program,
        values.filter((_, column) => at(numbers, column) >= 0),
      );
    const budget = new TimeBudget(Math.max(this.budget.left, LEAST_TIME_TO_COMPLETE));
    return (await this.solveLinear(withIntegers, budget, {}, true))?.values;
  }

  /** Nothing where merging does not lead to an answer. With `anySound`, the first that keeps every row will do. */
  private async solveLinear(
    variant: (merged: Merged) => Program,
    budget: TimeBudget,
    watcher: Watcher,
    anySound = false,
  ): Promise<Answer | undefined> {
    const { task } = this;
    let best = UNKNOWN;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const answer = await this.attemptLinear(variant, budget, watcher);
      if (answer.status === 'unbounded') return undefined;
      if (!answer.values) return best.values ? best : answer;
      const { values, overstocked, stocked } = this.merged.expand(answer.values);
      const isSound = holds(task.program, values);
      if (isSound) best = betterOf(judged(task, values, answer.bound), best);
      if (isSound && (anySound || overstocked.length === 0)) return best;
      if (overstocked.length === 0) return undefined;
      this.keep([...overstocked, ...stocked]);
    }
    return undefined;
  }

  private attemptLinear(
    variant: (merged: Merged) => Program,
    budget: TimeBudget,
    { signal }: Watcher,
  ): Promise<Answer> {
    const { solver, gap } = this.task;
    return attempt({ solver, gap, program: variant(this.merged), timeLimit: budget.left }, { signal });
  }
}

function asGiven({ program }: Merged): Program {
  return program;
}

function relaxing({ program }: Merged): Program {
  return { ...program, integer: new Int32Array(program.integer.length) };
}
