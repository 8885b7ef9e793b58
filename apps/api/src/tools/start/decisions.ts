import type { Choices } from '@chainplan/sheets';
import { type Language, type PeriodUnit } from '@chainplan/tables';
import { checked } from '../../platform/refusals/checks.js';
import { checkCurrency } from '../../stages/chains/corrections.js';
import { type UsedMapping, withGiven } from '../files/remembered.js';
import { asOptions } from '../files/types.js';
import type { StartChange } from './types.js';

export interface Settings {
  name: string;
  currency: string;
  periodUnit: PeriodUnit;
  startPeriod: string;
  horizon: number;
}

/** All that the planner has said. The proposal follows from this and the files. */
export interface Decisions {
  /** Of the names that the proposal makes up, so that they are the same for every colleague. */
  language: Language;
  choices: Choices;
  settings: Partial<Settings>;
  answers: Record<string, number>;
  leftOut: string[];
}

function whatIsGiven<Input extends object>(input: Input): { [Name in keyof Input]?: NonNullable<Input[Name]> } {
  return Object.fromEntries(
    Object.entries(input).filter(([, value]) => value !== undefined && value !== null),
  ) as never;
}

export function mappingsIn({ choices }: Decisions): UsedMapping[] {
  return (choices.mappings ?? []).map((mapping) => ({ mapping, remembered: false }));
}

/** Every change sets something, so it may be sent twice, and changes of different things never clash. */
export function decide(before: Decisions, { options, settings, answers, leaveOut, keep }: StartChange): Decisions {
  const given = whatIsGiven(settings ?? {});
  checked((checks) => {
    if (given.currency !== undefined) checkCurrency(checks, given.currency);
    if (given.name !== undefined) checks.name(given.name, ['input', 'settings', 'name']);
    answers.forEach(({ value }, i) => checks.quantity(value ?? 0, ['input', 'answers', i, 'value']));
  });
  const { mappings = [], decimal, dateOrder, year } = asOptions(options);
  const answered = { ...before.answers, ...Object.fromEntries(answers.map(({ key, value }) => [key, value])) };
  // A first period is one of its calendar's.
  const kept = given.periodUnit ? { ...before.settings, startPeriod: undefined } : before.settings;
  return {
    language: before.language,
    choices: {
      ...before.choices,
      ...whatIsGiven({ decimal, dateOrder, year }),
      mappings: withGiven(mappingsIn(before), mappings).map(({ mapping }) => mapping),
    },
    settings: whatIsGiven({ ...kept, ...given }),
    answers: whatIsGiven(answered) as Decisions['answers'],
    leftOut: [...new Set([...before.leftOut, ...leaveOut])].filter((key) => !keep.includes(key)),
  };
}
