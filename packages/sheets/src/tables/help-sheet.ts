import { type Field, inEachLanguage, type Language, msg, type Tables, type Text } from '@chainplan/tables';
import type { WrittenSheet } from '../cells.js';
import { FLAGS, GAPS } from './read-value.js';

const UNITS = {
  quantity: msg("a quantity, in the item's unit"),
  money: msg('an amount of money'),
  moneyPerUnit: msg('money per unit'),
  fraction: msg('a share, as 0.05 or 5%'),
  ratio: msg('a number'),
  periods: msg('a whole number of periods'),
  room: msg('units of room'),
  time: msg('units of time'),
  days: msg('days'),
  hours: msg('hours'),
};
const HEAD = [msg('Sheet'), msg('Column'), msg('Holds'), msg('If empty'), msg('Meaning')];
const ADVICE = [
  msg('The rows in each sheet are invented examples. Replace them with your own.'),
  msg('A figure that changes gets a column for each period, headed like "Price 2027-03".'),
];

/** Says what each column of each table holds. Reading skips this sheet. */
export function helpSheet(tables: Record<string, Omit<Tables[string], 'owner'>>, language: Language): WrittenSheet {
  const say = (words: Text): string => words[language];
  const hasSeries = Object.values(tables).some(({ fields }) =>
    Object.values(fields).some(({ type }) => type === 'series'),
  );
  const rows = Object.values(tables).flatMap(({ label, help, fields }) => [
    [say(label), undefined, undefined, undefined, say(help)],
    ...Object.values(fields).map((field) => [
      say(label),
      say(field.label),
      say(holds(field)),
      ifEmpty(field, language),
      say(field.help),
    ]),
  ]);
  const advice = ADVICE.slice(0, hasSeries ? 2 : 1).map((line) => [
    undefined,
    undefined,
    undefined,
    undefined,
    say(line),
  ]);
  return { name: say(msg('Help')), rows: [HEAD.map(say), ...advice, ...rows] };
}

function holds(field: Field): Text {
  if ('holds' in field) return field.holds === 'date' ? msg('a date') : msg('a date or a period');
  switch (field.type) {
    case 'id':
      return msg('a code');
    case 'text':
      return msg('text');
    case 'flag':
      return msg('yes or no');
    case 'choice':
      return inEachLanguage(() => field.choices.join(', '));
    case 'number':
      return UNITS[field.unit];
    case 'series':
      return msg('{units}, for all periods or for each', { units: UNITS[field.unit] });
  }
}

function ifEmpty(field: Field, language: Language): string | number | undefined {
  const fallback = 'default' in field ? field.default : undefined;
  if (field.required) return msg('required')[language];
  if (typeof fallback === 'boolean') return FLAGS[fallback ? 'yes' : 'no'][language];
  return fallback === Infinity ? GAPS.limit[language] : fallback;
}
