import { type AnyRow, checkValue, msg, type Problem, quote, rowKey, type Table, type Text } from '@chainplan/tables';
import { grainOf, isPeriodLabel, widen } from '../spelling/periods.js';

const EVENT_KINDS = ['promotion', 'holiday', 'stock-out'] as const;

export type EventRow = {
  kind: (typeof EVENT_KINDS)[number];
  from: string;
  to?: string;
  item?: string;
  customer?: string;
  effect?: number;
  note?: string;
};

export const eventsTable = {
  label: msg('Events'),
  help: msg(
    'Promotions, holidays and stock-outs, past and ahead. The forecast measures them in the past, and allows for those ahead.',
  ),
  owner: 'market',
  fields: {
    kind: {
      type: 'choice',
      choices: EVENT_KINDS,
      default: 'promotion',
      key: true,
      required: true,
      label: msg('Kind'),
      help: msg('A promotion, a holiday or a stock-out.'),
    },
    item: { type: 'id', key: true, label: msg('Item'), help: msg('Leave it empty for all items.') },
    customer: { type: 'id', key: true, label: msg('Customer'), help: msg('Leave it empty for all customers.') },
    from: {
      type: 'id',
      key: true,
      required: true,
      label: msg('Start'),
      help: msg('Its first day, week or month, as 2027-03-15, 2027-W09 or 2027-03.'),
    },
    to: { type: 'id', label: msg('End'), help: msg('Its last day, week or month, if it lasts more than one.') },
    effect: {
      type: 'number',
      unit: 'ratio',
      label: msg('Expected effect'),
      help: msg('For an event ahead, in place of the measured effect: 30% more on its days, or -100% for no sales.'),
    },
    note: { type: 'text', label: msg('Note'), help: msg('For you alone, such as its name.') },
  },
} as const satisfies Table;

/** More is far likelier to be a percentage without its sign. */
const LARGEST_EFFECT = 4;
const LONGEST_NOTE = 500;

export function checkEvents(events: readonly AnyRow[]): Problem[] {
  const keys = new Set<string>();
  return events.flatMap((event, i) => {
    const causes = Object.entries(eventsTable.fields).map(([field, definition]): [string, Text | undefined] => {
      const value = event[field];
      if (value === undefined) return [field, 'required' in definition ? msg('It must not be blank.') : undefined];
      if (field === 'effect') return [field, checkEffect(value, event['kind'])];
      return [field, checkValue(definition, value, undefined)[0] ?? checkWords(field, String(value), event)];
    });
    for (const name of Object.keys(event).filter((field) => !Object.hasOwn(eventsTable.fields, field)))
      causes.push(['kind', msg('{name} is unknown.', { name: quote(name) })]);
    if (keys.size === keys.add(rowKey(eventsTable, event)).size)
      causes.push(['from', msg('Another event has this kind, start, item and customer.')]);
    return causes.flatMap(([field, cause]) => (cause ? { table: 'events', row: i + 1, field, cause } : []));
  });
}

function checkEffect(effect: unknown, kind: unknown): Text | undefined {
  if (kind === 'stock-out') return msg('A stock-out does not change demand, so it takes no effect.');
  if (typeof effect === 'number' && effect >= -1 && effect <= LARGEST_EFFECT) return undefined;
  return msg('Give an effect from -100% to 400%, with its % sign.');
}

function checkWords(field: string, words: string, { from }: AnyRow): Text | undefined {
  if (field === 'note' && words.length > LONGEST_NOTE)
    return msg('A note has at most {most} characters.', { most: LONGEST_NOTE });
  if (field !== 'from' && field !== 'to') return undefined;
  if (!isPeriodLabel(words)) return msg('Write a period like 2027-03, 2027-W09 or 2027-03-15.');
  if (field === 'from' || typeof from !== 'string' || !isPeriodLabel(from)) return undefined;
  const [start, end] = [widen(from, grainOf(words)), widen(words, grainOf(from))];
  if (grainOf(start) !== grainOf(end)) return msg('Write the start and the end both as days, weeks or months.');
  return end < start ? msg('It ends before it starts.') : undefined;
}
