import { figureIn, inEachLanguage, type Language, msg, type Text } from '@chainplan/tables';
import type { Breach } from '../breach.js';
import type { Demand } from '../model/rule.js';
import { CONDITIONS, type Conditions, type ConditionsLike } from '../model/rulebook.js';
import { CAPACITIES, type CapacityRule, isCapacity } from './capacities.js';

/** What is agreed with partners, or bounded in a counter. The model has one condition for all of these. */
const EDGE_TERMS = {
  agreedLeast: {
    asks: msg('a bound asks for at least #'),
    gives: msg('lower the bound'),
  },
  agreedMost: {
    asks: msg('a bound allows at most #'),
    gives: msg('raise the bound'),
  },
  supply: { asks: msg('the seller can supply no more') },
  orders: { asks: msg('the buyer takes no more') },
  carrierRoom: { asks: msg('the carrier has no more room') },
  partnerNeeds: { asks: msg('the partner cannot do with less') },
} satisfies Record<string, Demand>;

const DEMANDS = {
  ...(Object.fromEntries(Object.entries(CONDITIONS).filter(([, condition]) => 'asks' in condition)) as Pick<
    Conditions,
    ConditionsLike<Demand>
  >),
  ...EDGE_TERMS,
};

export type TermRule = CapacityRule | keyof typeof DEMANDS;

/** One rule at one place and period. */
export interface Term extends Omit<Breach, 'rule' | 'amount'> {
  rule: TermRule;
  /** In a conflict its figure, and in a fix how far that has to move. Null where that would tell of a partner. */
  amount: number | null;
}

export function isTermRule(rule: string): rule is TermRule {
  return isCapacity(rule) || Object.hasOwn(DEMANDS, rule);
}

function wordsFor(rule: TermRule): Demand {
  if (!isCapacity(rule)) return DEMANDS[rule];
  const { name } = CAPACITIES[rule];
  return {
    asks: msg('{name} is limited to #', { name }),
    gives: msg('raise {name}', { name }),
  };
}

export function writeNumber(number: number, language: Language): string {
  const digits = Math.abs(number) < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 2 };
  return figureIn(language, number, { ...digits, useGrouping: true });
}

/** Says what a term `asks`, or how it `gives` way. */
export function describeTerm(
  place: string,
  { rule, period, scenario, amount }: Pick<Term, 'rule' | 'period' | 'scenario' | 'amount'>,
  part: 'asks' | 'gives',
): Text {
  const when = scenario === null ? period : `${period} (${scenario})`;
  const words = wordsFor(rule)[part];
  if (!words) throw new Error(`No planner can make ${rule} give way.`);
  return inEachLanguage((language) => {
    if (amount === null) return `${place}, ${when}: ${words[language]}.`;
    if (part === 'asks') return `${place}, ${when}: ${words[language].replace('#', writeNumber(amount, language))}.`;
    // A fix that is rounded down would not be one.
    const enough = Math.max(1, Math.ceil(amount * 100 - 1e-4)) / 100;
    return `${place}, ${when}: ${words[language]} ${msg('by')[language]} ${writeNumber(enough, language)}.`;
  });
}
