import { type Calendar, CALENDARS } from './calendar.js';
import {
  allowsGaps,
  type Field,
  LARGEST_NUMBER,
  type NumberField,
  type SeriesField,
  type TextField,
} from './definition.js';
import { nearest, withSuggestion } from './suggest.js';
import { decimalMarkOf, inEachLanguage, msg, quote, type Text } from './text.js';

/** How series are written: as lists over these periods, by date in a calendar, or as lists whose length is not judged. */
export type SeriesForm = readonly string[] | Calendar | undefined;

/** Everything wrong with a value that is present. */
export function checkValue(field: Field, value: unknown, form: SeriesForm): Text[] {
  if (field.type === 'series' && typeof value === 'object' && value !== null) {
    if (form && 'isPeriod' in form) return checkDated(field, value, form);
    if (Array.isArray(value)) return checkList(field, value, form);
  }
  const cause =
    checkSingle(field, value) ?? ('holds' in field ? checkDate(field.holds, value as string, form) : undefined);
  return cause ? [cause] : [];
}

function checkDate(holds: TextField['holds'], label: string, form: SeriesForm): Text | undefined {
  if (CALENDARS.DAY.isPeriod(label)) return undefined;
  const shown = quote(label);
  if (holds === 'date' || form === CALENDARS.DAY)
    return msg('{shown} is not a date. Write one like 2027-03-15.', { shown });
  if (!form || ('isPeriod' in form ? form.isPeriod(label) : form.includes(label))) return undefined;
  const example = 'isPeriod' in form ? form.example : quote(form[0]);
  return msg('{shown} is neither a date nor a period. Write one like 2027-03-15 or {example}.', { shown, example });
}

function checkSingle(field: Field, value: unknown): Text | undefined {
  switch (field.type) {
    case 'id':
      return checkId(value);
    case 'text':
      return checkText(value);
    case 'flag':
      return typeof value === 'boolean' ? undefined : msg('{shown} must be true or false.', { shown: quote(value) });
    case 'choice': {
      if (typeof value === 'string' && field.choices.includes(value)) return undefined;
      const choices = field.choices.join(', ');
      const cause = msg('{shown} is not one of: {choices}.', { shown: quote(value), choices });
      return withSuggestion(cause, typeof value === 'string' ? nearest(value, field.choices) : undefined);
    }
    case 'number':
    case 'series':
      return checkNumber(field, value);
  }
}

export function checkId(value: unknown): Text | undefined {
  if (typeof value === 'string' && value.trim() === '') return msg('It must not be blank.');
  return checkText(value);
}

function checkText(value: unknown): Text | undefined {
  if (typeof value !== 'string') return msg('{shown} must be text, in quotes.', { shown: quote(value) });
  // eslint-disable-next-line no-control-regex -- PostgreSQL cannot store some of these, and terminals obey the rest.
  if (/[\u0000-\u0008\u000b\u000c\u000e-\u001f\u007f-\u009f]|\p{Surrogate}/u.test(value)) {
    return msg('{shown} holds a control character.', { shown: quote(value) });
  }
  return undefined;
}

function checkList(field: SeriesField, list: unknown[], periods: readonly string[] | undefined): Text[] {
  const causes: Text[] = [];
  if (periods && list.length !== periods.length) {
    const [given, wanted] = [list.length, periods.length];
    causes.push(
      msg(
        'The list has length {given}, but the number of periods is {wanted}. Give one number per period, or a single number for all.',
        { given, wanted },
      ),
    );
  }
  return [...causes, ...list.flatMap((value, i) => checkInPeriod(field, value, periods?.[i] ?? i + 1))];
}

function checkDated(field: SeriesField, series: object, calendar: Calendar): Text[] {
  const example = `{ "${calendar.example}": 5 }`;
  if (Array.isArray(series)) return [msg('Give one number, or numbers by period, as in {example}.', { example })];
  return Object.entries(series).flatMap(([period, value]) =>
    calendar.isPeriod(period) ? checkInPeriod(field, value, period) : calendar.notAPeriod(period),
  );
}

function checkInPeriod(field: SeriesField, value: unknown, period: string | number): Text[] {
  const cause = value === null && allowsGaps(field) ? undefined : checkNumber(field, value);
  return cause ? [msg('In period {period}, {cause}', { period, cause })] : [];
}

function checkNumber(field: NumberField | SeriesField, value: unknown): Text | undefined {
  const shown = (): Text =>
    inEachLanguage((language) =>
      typeof value === 'number' ? quote(value).replace('.', decimalMarkOf(language)) : quote(value),
    );
  if (typeof value === 'string') {
    return msg('{shown} is text, not a number. Write a number without quotes.', { shown: shown() });
  }
  if (typeof value !== 'number') return msg('{shown} is not a number.', { shown: shown() });
  if (!Number.isFinite(value)) return msg('{shown} is not a finite number.', { shown: shown() });
  if (value < 0) return msg('{shown} is negative; it must be 0 or more.', { shown: shown() });
  if (field.unit === 'fraction' && value > 1) {
    return msg('{shown} is more than 1. Write a share as a fraction: 0.05 for 5%.', { shown: shown() });
  }
  if (field.unit === 'periods' && !Number.isInteger(value)) {
    return msg('{shown} must be a whole number of periods.', { shown: shown() });
  }
  if (field.isCount && !Number.isInteger(value)) return msg('{shown} must be a whole number.', { shown: shown() });
  if (value > LARGEST_NUMBER && field.default !== Infinity) {
    const most = LARGEST_NUMBER.toExponential();
    return msg('{shown} is so large that the plan would be unbounded. Limit it to a real figure, at most {most}.', {
      shown: shown(),
      most,
    });
  }
  return undefined;
}
