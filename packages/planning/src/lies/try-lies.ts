import { TimeBudget } from '@chainplan/solver';
import { CaseError, type ChainCase, msg, nearest, quote, type Text, withSuggestion } from '@chainplan/tables';
import { withoutDays } from '../days/resolve-days.js';
import { isNoPlan, type NoPlan } from '../find-plan.js';
import { fromCents, sumCents, toCents } from '../sharing/money.js';
import type { SharingRule } from '../sharing/share-gain.js';
import { type Lie, misstate } from './misstate.js';
import { type Consequence, consequenceOf, type Payoff } from './payoffs.js';
import { groupsKnownFrom, type SolveLimits, underAllRules } from './under-all-rules.js';

/** `timeLimit` is for all lies together. `signal` cancels: the promise then rejects with its reason. */
export interface LieOptions extends SolveLimits {
  /** The largest lie, as a part of the true figure. */
  size?: number;
  /** How many sizes are tried each way, each half of the one before. */
  steps?: number;
  /** Only this company lies. */
  member?: string;
  onProgress?: (progress: { done: number; of: number }) => void;
}

export const DEFAULT_LIES = { size: 0.2, steps: 4 };

export interface Liar {
  id: string;
  name: string;
  /** For each rule, the lie that pays it most, if any wins more than its doubt. */
  wins: (Lie & Payoff)[];
  /** All that would change a figure of its own, the largest first. */
  lies: (Lie & Consequence)[];
}

export interface Lies {
  /** `feasible` if some lies are untried. */
  status: 'optimal' | 'feasible';
  size: number;
  /** What is shared when all are honest. */
  gain: number;
  warnings: Text[];
  /** `wins` adds up the members' best wins. Each is that of a member that lies while all others are honest. */
  rules: { rule: SharingRule; wins: number }[];
  companies: Liar[];
}

/** A lie may take this many times as long as the truth did, or twice its even part of the time, if that is more. */
const PATIENCE = 5;

/** What each member would win by misstating its own costs or capacities, under each sharing rule. */
export async function tryLies(chainCase: ChainCase, options: LieOptions = {}): Promise<Lies | NoPlan> {
  const { size = DEFAULT_LIES.size, steps = DEFAULT_LIES.steps, solver, gap, signal, onProgress } = options;
  const budget = new TimeBudget(options.timeLimit);
  const truth = withoutDays(chainCase);
  const liars = liarsIn(truth, options.member);
  // All members get their largest lies before any gets a smaller one, in case time runs out.
  const turns = liesUpTo(size, steps).flatMap((lie) =>
    liars.flatMap((liar) => {
      const statedCase = misstate(truth, liar.id, lie);
      return statedCase ? { liar, lie, statedCase } : [];
    }),
  );

  const honest = await underAllRules(truth, { solver, gap, signal, timeLimit: budget.left });
  if (!honest || isNoPlan(honest)) return honest ?? NOTHING_TO_COMPARE;
  const honestSeconds = budget.spent;

  const tell = async (statedCase: ChainCase, liar: number, turnsLeft: number): Promise<Consequence> => {
    if (budget.left < honestSeconds / 2) return { outcome: 'untried' };
    const timeLimit = Math.min(budget.left, Math.max(PATIENCE * honestSeconds, (2 * budget.left) / turnsLeft));
    const help = groupsKnownFrom(honest, liar);
    const stated = await underAllRules(statedCase, { solver, gap, signal, timeLimit, help });
    if (!stated) return { outcome: 'untried' };
    return isNoPlan(stated) ? { outcome: 'noPlan' } : consequenceOf(truth, liar, honest, stated);
  };
  for (const [done, { liar, lie, statedCase }] of turns.entries()) {
    onProgress?.({ done, of: turns.length });
    liar.lies.push({ ...lie, ...(await tell(statedCase, liar.index, turns.length - done)) });
  }

  const rules = honest.splits.map(({ rule }) => rule);
  const companies = liars.map(({ id, name, lies }) => ({
    id,
    name,
    wins: rules.flatMap((rule) => bestWin(lies, rule) ?? []),
    lies,
  }));
  const wins = companies.flatMap((company) => company.wins);
  const isWhole = liars.every(({ lies }) => lies.every(({ outcome }) => outcome !== 'untried'));
  return {
    status: isWhole ? 'optimal' : 'feasible',
    size,
    gain: honest.gain,
    warnings: [...honest.warnings, ...(isWhole ? [] : [SOME_UNTRIED])],
    rules: rules.map((rule) => ({
      rule,
      wins: fromCents(sumCents(wins.filter((win) => win.rule === rule).map(({ change }) => toCents(change)))),
    })),
    companies,
  };
}

function liarsIn({ companies }: ChainCase, member?: string): (Omit<Liar, 'wins'> & { index: number })[] {
  const ids = companies.map(({ id }) => id);
  if (member !== undefined && !ids.includes(member)) {
    const cause = msg('No member has the code {code}.', { code: quote(member) });
    throw new CaseError([{ cause: withSuggestion(cause, nearest(member, ids)) }]);
  }
  return companies.flatMap(({ id, name = id }, index) => ((member ?? id) === id ? { id, name, index, lies: [] } : []));
}

/**
 * Each step halves the lie, because one about costs pays most just before it turns the plan away from the liar, which a
 * few percent may do. Lies about capacity take longer to solve and seldom pay, so they get every second step.
 */
function liesUpTo(size: number, steps: number): Lie[] {
  return Array.from({ length: steps }, (_, step) => size / 2 ** step).flatMap((by, step) => {
    const subjects: Lie['about'][] = step % 2 === 0 ? ['costs', 'capacity'] : ['costs'];
    return subjects.flatMap((about) => [
      { about, by },
      { about, by: -by },
    ]);
  });
}

function bestWin(lies: Liar['lies'], rule: SharingRule): (Lie & Payoff) | undefined {
  return lies
    .flatMap((lie) =>
      'payoffs' in lie ? lie.payoffs.map((payoff) => ({ about: lie.about, by: lie.by, ...payoff })) : [],
    )
    .filter((win) => win.rule === rule && win.change > win.doubt)
    .sort((a, b) => b.change - a.change)[0];
}

const NOTHING_TO_COMPARE: NoPlan = {
  status: 'unknown',
  message: msg(
    'The honest case was not solved to the end, so no lie can be measured against it. More time, or a wider gap, would help.',
  ),
  breaches: [],
};

const SOME_UNTRIED = msg(
  'Some lies are untried, because their solves did not end. They may pay more. More time, a wider gap, or one member at a time would help.',
);
