import { type Field, type Language, type Tables, type Text, text } from '@chainplan/tables';
import type { WrittenSheet } from '../cells.js';
import { FLAGS, GAPS } from './read-value.js';

const UNITS = {
  quantity: text("a quantity, in the item's unit", 'una cantidad, en la unidad del artículo'),
  money: text('an amount of money', 'un importe'),
  moneyPerUnit: text('money per unit', 'dinero por unidad'),
  fraction: text('a share, as 0.05 or 5%', 'una proporción, como 0,05 o 5 %'),
  ratio: text('a number', 'un número'),
  periods: text('a whole number of periods', 'un número entero de periodos'),
  room: text('units of room', 'unidades de espacio'),
  time: text('units of time', 'unidades de tiempo'),
};
const HEAD = [
  text('Sheet', 'Hoja'),
  text('Column', 'Columna'),
  text('Holds', 'Contiene'),
  text('If empty', 'Si está vacía'),
  text('Meaning', 'Significado'),
];
const ADVICE = [
  text(
    'The rows in each sheet are invented examples. Replace them with your own.',
    'Las filas de cada hoja son ejemplos inventados. Reemplácelas por las suyas.',
  ),
  text(
    'A figure that changes gets a column for each period, headed like "Price 2027-03".',
    'Una cifra que cambia lleva una columna por periodo, con un encabezado como "Precio 2027-03".',
  ),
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
  return { name: say(text('Help', 'Ayuda')), rows: [HEAD.map(say), ...advice, ...rows] };
}

function holds(field: Field): Text {
  switch (field.type) {
    case 'id':
      return text('a code', 'un código');
    case 'text':
      return text('text', 'texto');
    case 'flag':
      return text('yes or no', 'sí o no');
    case 'choice':
      return text(field.choices.join(', '), field.choices.join(', '));
    case 'number':
      return UNITS[field.unit];
    case 'series':
      return text(
        `${UNITS[field.unit].en}, for all periods or for each`,
        `${UNITS[field.unit].es}, para todos los periodos o para cada uno`,
      );
  }
}

function ifEmpty(field: Field, language: Language): string | number | undefined {
  const fallback = 'default' in field ? field.default : undefined;
  if (field.required) return text('required', 'obligatorio')[language];
  if (typeof fallback === 'boolean') return FLAGS[fallback ? 'yes' : 'no'][language];
  return fallback === Infinity ? GAPS.limit[language] : fallback;
}
