import { type Language, msg, type Text } from '@chainplan/tables';

type Entries = readonly { message: Text }[];

/** Why a case of any kind has no answer. */
export interface NoPlan {
  message: Text;
  breaches: Entries;
  conflict?: Entries;
  fixes?: readonly Entries[];
}

const MOST_SHOWN = 40;

const CONFLICT = msg('These rules cannot all hold:');
const FIX = msg('The least change that makes a plan possible:');
const OTHER_FIX = msg('Or, by adding capacity:');
const NEAREST = msg('The nearest plan falls short here:');

export function noPlanReport({ message, breaches, conflict = [], fixes = [] }: NoPlan, language: Language): string[] {
  function list(title: Text, entries: Entries): string[] {
    if (entries.length === 0) return [];
    const rest = entries.length - MOST_SHOWN;
    const more = msg('and {rest} more; --json has them all.', { rest });
    const lines = [...entries.slice(0, MOST_SHOWN).map((entry) => entry.message), ...(rest > 0 ? [more] : [])];
    return ['', title[language], ...lines.map((line) => `  ${line[language]}`)];
  }
  return [
    message[language],
    ...list(CONFLICT, conflict),
    ...(fixes.length > 0 ? fixes.flatMap((fix, i) => list(i === 0 ? FIX : OTHER_FIX, fix)) : list(NEAREST, breaches)),
  ];
}
