import { type Language, type Text, text } from '@chainplan/tables';

type Entries = readonly { message: Text }[];

/** Why a case of any kind has no answer. */
export interface NoPlan {
  message: Text;
  breaches: Entries;
  conflict?: Entries;
  fixes?: readonly Entries[];
}

const MOST_SHOWN = 40;

const CONFLICT = text('These rules cannot all hold:', 'Estas reglas no se pueden cumplir a la vez:');
const FIX = text('The least change that makes a plan possible:', 'El menor cambio que hace posible un plan:');
const OTHER_FIX = text('Or, by adding capacity:', 'O bien, añadiendo capacidad:');
const NEAREST = text('The nearest plan falls short here:', 'El plan más cercano falla aquí:');

export function noPlanReport({ message, breaches, conflict = [], fixes = [] }: NoPlan, language: Language): string[] {
  function list(title: Text, entries: Entries): string[] {
    if (entries.length === 0) return [];
    const rest = entries.length - MOST_SHOWN;
    const more = text(`and ${rest} more; --json has them all.`, `y ${rest} más; --json los trae todos.`);
    const lines = [...entries.slice(0, MOST_SHOWN).map((entry) => entry.message), ...(rest > 0 ? [more] : [])];
    return ['', title[language], ...lines.map((line) => `  ${line[language]}`)];
  }
  return [
    message[language],
    ...list(CONFLICT, conflict),
    ...(fixes.length > 0 ? fixes.flatMap((fix, i) => list(i === 0 ? FIX : OTHER_FIX, fix)) : list(NEAREST, breaches)),
  ];
}
