import { figureIn, inEachLanguage, type Text } from '@chainplan/tables';
import { type Chain, during, type Subject, type When } from './chain/chain.js';
import { CONDITIONS, type Conditions } from './model/rulebook.js';

/** The name of a rule's condition. The model's rows and the evaluator's checks share these. */
export type Rule = keyof Conditions;

/** Says what a row of the model, or a check of the evaluator, stands for. */
export interface Tag {
  rule: Rule;
  subject: Subject;
  when: When;
}

/** A rule that a plan breaks, or that every plan would have to break. */
export interface Breach {
  rule: Rule;
  /** The key of the row concerned. */
  at: Subject['ids'];
  period: string;
  scenario: string | null;
  /** By how much, in the rule's own unit. */
  amount: number;
  /** The companies whose figures this tells of. */
  companies: string[];
  message: Text;
}

export function breachOf(chain: Chain, { rule, subject, when }: Tag, amount: number): Breach {
  const facts = { rule, period: during(chain.periods, when), scenario: when.scenario?.id ?? null, amount };
  return {
    ...facts,
    at: subject.ids,
    companies: subject.owners.map(({ id }) => id),
    message: describeBreach(subject.label, facts),
  };
}

export function describeBreach(
  place: string,
  { rule, period, scenario, amount }: Pick<Breach, 'rule' | 'period' | 'scenario' | 'amount'>,
): Text {
  const when = scenario === null ? period : `${period} (${scenario})`;
  return inEachLanguage((language) => {
    const shown = figureIn(
      language,
      amount,
      amount < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 2 },
    );
    return `${place}, ${when}: ${CONDITIONS[rule].missed[language].replace('#', shown)}.`;
  });
}
