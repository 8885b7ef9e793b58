import { type Conflict, findConflicts, narrowConflict, type SolveOptions, TimeBudget } from '@chainplan/solver';
import { type Breach, breachOf } from '../breach.js';
import type { Chain } from '../chain/chain.js';
import type { Setting } from '../model/scope.js';
import { tidy } from '../numbers.js';
import { isCapacity } from './capacities.js';
import { isNameable, type Nameable, seenBy, statedModel } from './stated-model.js';
import { describeTerm, type Term, type TermRule } from './terms.js';

export interface Reasons {
  /** What would have to give, largest first. */
  breaches: Breach[];
  /** A few rules that cannot all hold. Empty if they were not found in time. */
  conflict: Term[];
  /** Each of these makes a plan possible by the least change: by asking for less, or by adding capacity. */
  fixes: Term[][];
}

const BOUNDS: readonly unknown[] = ['agreedLeast', 'agreedMost'] satisfies TermRule[];
/** Doing nothing keeps every other rule, so one of these is always part of the reason. */
const DEMANDING: readonly unknown[] = [
  'demandInFull',
  'safetyStock',
  'stockFloor',
  'laneFloor',
  'commitmentLeast',
  'stockCapacity',
  'storageCapacity',
  ...BOUNDS,
];

/** A fix need not be the least to the last unit, so it gets a loose gap and little time. */
const GAP = 0.01;
const MOST_SECONDS = 20;
/** A longer list was not narrowed down in time, and explains nothing. */
const LARGEST_CONFLICT = 200;

/**
 * Explains a setting that is known to have no plan. Agreed bounds are asked to give first.
 * With a `listener`, only that company's own rules and lanes are named, and no figure rests on a partner's.
 */
export async function whyNoPlan(
  setting: Setting,
  { solver, signal, timeLimit = MOST_SECONDS }: SolveOptions,
  listener?: string,
): Promise<Reasons> {
  const budget = new TimeBudget(Math.min(timeLimit, MOST_SECONDS));
  const within = (part: number): SolveOptions => ({ solver, signal, gap: GAP, timeLimit: budget.left * part });
  const stated = statedModel(setting);
  if (!stated) return { breaches: [], conflict: [], fixes: [] };
  const isOpen = listener === undefined;
  const model = isOpen ? stated.model : seenBy(listener, stated);
  const suspects = model.rows.map(({ tag }) => tag).filter(isNameable);
  const bend = async (picks: (term: TermRule) => boolean, part: number): Promise<Conflict<Nameable>[]> => {
    if (!suspects.some(({ term }) => picks(term))) return [];
    const misses = await findConflicts(model, (tag) => isNameable(tag) && picks(tag.term), within(part));
    return misses.flatMap(({ tag, ...miss }) => (isNameable(tag) ? { ...miss, tag } : []));
  };

  let asking = await bend((term) => BOUNDS.includes(term), 0.3);
  if (asking.length === 0) asking = await bend((term) => DEMANDING.includes(term), 0.4);
  const asksForRoom = asking.length > 0 && asking.every(({ tag }) => isCapacity(tag.rule));
  const adding = isOpen && !asksForRoom ? await bend(isCapacity, 0.3) : [];
  // Later rows go first, which leaves the earliest conflict. A bound goes last, as the likeliest thing to be changed.
  const lateness = ({ term, when }: Nameable): number => (BOUNDS.includes(term) ? -1 : when.period);
  suspects.sort((a, b) => lateness(b) - lateness(a));
  const conflict = (await narrowConflict(model, suspects, within(1))).filter(isNameable);

  const { chain } = setting;
  return {
    breaches: isOpen ? asking.map(({ tag, amount }) => breachOf(chain, tag, amount)) : [],
    conflict: conflict.length > LARGEST_CONFLICT ? [] : termsOf(chain, conflict),
    fixes: [asking, adding].filter(({ length }) => length > 0).map((misses) => fixOf(chain, misses, isOpen)),
  };
}

/** A rule that has several rows is told once. */
function termsOf(chain: Chain, conflict: Nameable[]): Term[] {
  const terms = conflict.sort(inReadingOrder).map((tag) => termOf(chain, tag, tag.figure ?? null, 'asks'));
  return [...new Map(terms.map((term) => [JSON.stringify([term.at, term.message.en]), term])).values()];
}

/** By period, and within one what is asked for before what limits it. */
function inReadingOrder(a: Nameable, b: Nameable): number {
  const asks = ({ term }: Nameable): number => +(DEMANDING.includes(term) && !isCapacity(term));
  return a.when.period - b.when.period || asks(b) - asks(a);
}

/** Only demand differs by scenario. Any other figure has to move by the most that one of them needs. */
function fixOf(chain: Chain, misses: Conflict<Nameable>[], withAmounts: boolean): Term[] {
  const changes = new Map<string, Conflict<Nameable>>();
  for (const { tag, amount } of misses.toSorted((a, b) => a.amount - b.amount)) {
    const when = tag.term === 'demandInFull' ? tag.when : { period: tag.when.period };
    changes.set(JSON.stringify([tag.term, tag.subject.ids, when.period, when.scenario?.id]), {
      tag: { ...tag, when },
      amount,
    });
  }
  return [...changes.values()]
    .sort((a, b) => inReadingOrder(a.tag, b.tag) || a.tag.subject.index - b.tag.subject.index)
    .map(({ tag, amount }) => termOf(chain, tag, withAmounts ? amount : null, 'gives'));
}

function termOf(chain: Chain, tag: Nameable, amount: number | null, part: 'asks' | 'gives'): Term {
  const facts = { ...breachOf(chain, tag, 0), rule: tag.term, amount: amount && tidy(amount) };
  return { ...facts, message: describeTerm(tag.subject.label, facts, part) };
}
