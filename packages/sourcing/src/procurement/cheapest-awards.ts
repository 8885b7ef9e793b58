import { TimeBudget } from '@chainplan/planning';
import { DEFAULT_GAP, isSolved, solve, type Variable } from '@chainplan/solver';
import { proofOf } from '../proof.js';
import { award, type Awarded, cheaperOf, type NotAwarded, type StudyOptions } from './award.js';
import { type Choice, Formulation, type Leeway } from './formulate.js';
import { Replay } from './replay.js';
import type { Tender } from './tender.js';

/** With more choices than this, a solver left to itself finds good awards late, or never. */
const MANY_CHOICES = 700;
/** Seconds for the choice of suppliers, and for any one smaller step. */
const [OPENING_TIME, STEP_TIME] = [8, 3];

/**
 * The awards of least cost. A large tender is first settled one item at a time; then one thread improves those awards
 * part by part, while another works on the whole tender, and so on the bound.
 */
export async function cheapestAwards(tender: Tender, options: StudyOptions): Promise<Awarded | NotAwarded> {
  const whole = new Formulation(tender);
  if (whole.choices.length <= MANY_CHOICES) return award(whole, options);

  const { gap = DEFAULT_GAP, onProgress } = options;
  const enough = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, enough.signal]) : enough.signal;
  const draft = new Draft(tender, { ...options, signal });
  await draft.settleByItem();
  let bound: number | null = null;
  const report = (): void => {
    const cost = draft.replay?.cost;
    const proof = cost === undefined ? undefined : proofOf(cost, bound, gap);
    onProgress?.({ objective: cost ?? null, bound, gap: proof?.gap ?? null });
    if (proof?.status === 'optimal') enough.abort();
  };
  const start = draft.startFor(whole);
  const [found] = await Promise.all([
    award(whole, {
      ...options,
      signal,
      start,
      timeLimit: draft.budget.left,
      onProgress: (search) => ((bound = search.bound), report()),
    }).finally(() => enough.abort()),
    draft.improve(),
  ]);
  return draft.replay ? cheaperOf(found, draft.replay, options) : found;
}

/** Awards that are built up and improved by solving for a few choices at a time. */
class Draft {
  readonly budget: TimeBudget;
  /** By choice. */
  private values: number[] = [];
  replay?: Replay;
  private readonly items: string[];

  constructor(
    private readonly tender: Tender,
    private readonly options: StudyOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
    this.items = [...new Set(tender.needs.map(({ id }) => id))];
  }

  /** First the suppliers, while lots and tiers on units may be fractions; then those, one item after another. */
  async settleByItem(): Promise<void> {
    const opening = Math.min(OPENING_TIME, this.budget.left / 4);
    const bySupplier: Leeway['treat'] = ({ item }) => (item === undefined ? 'whole' : 'fraction');
    if (!(await this.step(bySupplier, opening, 0.002))) return;
    for (const [turn, current] of this.items.entries()) {
      const settled = new Set(this.items.slice(0, turn));
      const treat = (reopen: boolean) => (choice: Choice) => {
        if (choice.item === current || (reopen && choice.item === undefined)) return 'whole';
        return choice.item === undefined || settled.has(choice.item) ? this.valueOf(choice) : 'fraction';
      };
      const isLast = turn === this.items.length - 1;
      // Whole lots may not fit the suppliers that fractions did.
      if (
        !(await this.step(treat(false), STEP_TIME, 1e-4, isLast)) &&
        !(await this.step(treat(true), STEP_TIME, 1e-4, isLast))
      )
        return;
    }
  }

  /** Frees each item with the choice of suppliers, and then each period, until a whole round saves nothing. */
  async improve(): Promise<void> {
    const parts = [
      ...this.items.map((id) => (choice: Choice) => choice.item === undefined || choice.item === id),
      ...this.tender.periods.map((_, t) => (choice: Choice) => choice.period === t),
    ];
    for (let turn = 0, idle = 0; this.replay && idle < parts.length; turn++) {
      const [isFree, before] = [parts[turn % parts.length]!, this.replay.cost];
      await this.step((choice) => (isFree(choice) ? 'whole' : this.valueOf(choice)), STEP_TIME, 2e-5, true);
      idle = this.replay.cost < before * (1 - 1e-7) ? 0 : idle + 1;
    }
  }

  startFor({ choices }: Formulation): Map<Variable, number> {
    return new Map(
      this.replay &&
        choices.flatMap((choice, i) => (choice.isConstant ? [] : [[choice as Variable, this.values[i]!] as const])),
    );
  }

  private valueOf({ index }: Choice): number {
    return Math.round(this.values[index]!);
  }

  /** Returns whether it took the answer. With `isWhole`, no choice is a fraction, and it takes only cheaper awards. */
  private async step(treat: Leeway['treat'], seconds: number, gap: number, isWhole = false): Promise<boolean> {
    const { solver, signal } = this.options;
    if (signal?.aborted || this.budget.left === 0) return false;
    const formulation = new Formulation(this.tender, { treat });
    const { model, goals, choices } = formulation;
    model.spend(goals.cost);
    const start = this.startFor(formulation);
    const solution = await solve(model, { solver, signal, gap, start, timeLimit: Math.min(seconds, this.budget.left) });
    if (!isSolved(solution)) return false;
    if (isWhole) {
      const replay = new Replay(this.tender, formulation.awardsIn(solution));
      if (replay.breaches.length > 0 || replay.cost >= (this.replay?.cost ?? Infinity)) return false;
      this.replay = replay;
    }
    this.values = choices.map(solution.value);
    return true;
  }
}
