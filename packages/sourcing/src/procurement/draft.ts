import { at, Lookup } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/planning';
import { isSolved, solve, type Variable } from '@chainplan/solver';
import type { StudyOptions } from './award.js';
import { type Choice, Formulation, type Leeway } from './formulate.js';
import { Replay } from './replay.js';
import type { Offer, Tender } from './tender.js';
import { solveInWholeUnits } from './whole-units.js';

/** Seconds for the first choice of suppliers, on which all else builds, and for any other step. */
const [OPENING_TIME, STEP_TIME] = [8, 3];

/** Awards that are built up and improved by solving for a few choices at a time. */
export class Draft {
  readonly budget: TimeBudget;
  replay?: Replay;
  /** By choice, and the cost, as of the last step that was taken. */
  private values = new Map<string, number>();
  private cost = 0;
  /** The offers that any step has used. Most never are, and leaving those out makes a step several times quicker. */
  private readonly tried = new Set<Offer>();

  constructor(
    private readonly tender: Tender,
    private readonly options: StudyOptions,
  ) {
    this.budget = new TimeBudget(options.timeLimit);
  }

  /**
   * First the suppliers, while lots and tiers on units may be fractions; then those, one item after another.
   * Returns the items, those first that lost most by becoming whole: they have most to gain from other suppliers.
   */
  async settle(): Promise<string[]> {
    const items = [...new Set(this.tender.needs.map(({ id }) => id))];
    if (!(await this.step({ treat: () => 'fraction' }, 0, Infinity))) return [];
    const opening = this.around(undefined, ({ item }) => (item === undefined ? 'whole' : 'fraction'));
    if (!(await this.step(opening, 0.001, Math.min(OPENING_TIME, this.budget.left / 3)))) return [];
    const losses = new Lookup<string, number>();
    for (const current of items) {
      const treat = (reopen: boolean) => (choice: Choice) => {
        if (choice.item === current || (reopen && choice.item === undefined)) return 'whole';
        return choice.item === undefined || losses.has(choice.item) ? this.valueOf(choice) : 'fraction';
      };
      const [before, isLast] = [this.cost, current === items.at(-1)];
      const attempt = (reopen: boolean, seconds: number): Promise<boolean> =>
        this.step(this.around(current, treat(reopen)), 1e-4, seconds, isLast);
      // Whole lots may not fit the suppliers that fractions did.
      if (!(await attempt(false, STEP_TIME)) && !(await attempt(true, 3 * STEP_TIME))) return [];
      losses.set(current, this.cost - before);
    }
    return items.sort((a, b) => losses.of(b) - losses.of(a));
  }

  /** Frees each item in turn with the choice of suppliers, and then each period, until a whole round saves nothing. */
  async improve(items: string[]): Promise<void> {
    const freeing = (isFree: (choice: Choice) => boolean) => (choice: Choice) =>
      isFree(choice) ? 'whole' : this.valueOf(choice);
    const parts = [
      ...items.map((id) =>
        this.around(
          id,
          freeing(({ item }) => item === undefined || item === id),
        ),
      ),
      ...this.tender.periods.map((_, t) =>
        this.around(
          undefined,
          freeing(({ period }) => period === t),
        ),
      ),
    ];
    for (let turn = 0, idle = 0; this.replay && idle < parts.length; turn++) {
      // Most gains come in a step's first second, so only later rounds get longer.
      const seconds = Math.min(STEP_TIME, 1 + Math.floor(turn / parts.length));
      idle = (await this.step(at(parts, turn % parts.length), 1e-4, seconds, true)) ? 0 : idle + 1;
    }
  }

  startFor({ choices }: Formulation): Map<Variable, number> {
    const free = this.replay ? [...choices].filter(([, choice]) => !choice.isConstant) : [];
    return new Map(free.map(([key, choice]) => [choice as Variable, this.valueOf({ key })]));
  }

  /** All offers of one item, and those of the others that have been tried. */
  private around(item: string | undefined, treat: Leeway['treat']): Leeway {
    return { treat, leavesOut: (offer) => offer.item !== item && !this.tried.has(offer) };
  }

  private valueOf({ key }: Pick<Choice, 'key'>): number {
    return Math.round(this.values.get(key) ?? 0);
  }

  /** Returns whether it took the answer. With `isWhole`, no choice is a fraction, and it takes only cheaper awards. */
  private async step(leeway: Leeway, gap: number, seconds: number, isWhole = false): Promise<boolean> {
    const { solver, signal } = this.options;
    if (signal?.aborted || this.budget.left === 0) return false;
    const formulation = new Formulation(this.tender, leeway);
    const { model, goals, choices } = formulation;
    model.spend(goals.cost);
    const start = this.startFor(formulation);
    const options = { solver, signal, gap, start, timeLimit: Math.min(seconds, this.budget.left) };
    const solution = await (isWhole ? solveInWholeUnits(formulation, options, false) : solve(model, options));
    if (!isSolved(solution)) return false;
    const awards = formulation.awardsIn(solution);
    if (isWhole) {
      const replay = new Replay(this.tender, awards);
      if (replay.breaches.length > 0 || replay.cost >= (this.replay?.cost ?? Infinity) * (1 - 1e-7)) return false;
      this.replay = replay;
    }
    for (const { quote } of awards) this.tried.add(quote.offer);
    this.values = new Map([...choices].map(([key, choice]) => [key, solution.value(choice)]));
    this.cost = -solution.objective;
    return true;
  }
}
