import type { Calendar } from './calendar.js';
import { allowsGaps, type Field, LARGEST_NUMBER, type NumberField, type SeriesField } from './definition.js';
import { nearest, withSuggestion } from './suggest.js';
import { quote, type Text, text } from './text.js';

/** How series are written: as lists over these periods, by date in a calendar, or as lists whose length is not judged. */
export type SeriesForm = readonly string[] | Calendar | undefined;

/** Everything wrong with a value that is present. */
export function checkValue(field: Field, value: unknown, form: SeriesForm): Text[] {
  if (field.type === 'series' && typeof value === 'object' && value !== null) {
    if (form && 'isPeriod' in form) return checkDated(field, value, form);
    if (Array.isArray(value)) return checkList(field, value, form);
  }
  const cause = checkSingle(field, value);
  return cause ? [cause] : [];
}

function checkSingle(field: Field, value: unknown): Text | undefined {
  const shown = quote(value);
  switch (field.type) {
    case 'id':
      return checkId(value);
    case 'text':
      return checkText(value);
    case 'flag':
      return typeof value === 'boolean'
        ? undefined
        : text(`${shown} must be true or false.`, `${shown} debe ser true o false.`);
    case 'choice': {
      if (typeof value === 'string' && field.choices.includes(value)) return undefined;
      const choices = field.choices.join(', ');
      const cause = text(`${shown} is not one of: ${choices}.`, `${shown} no es ninguno de: ${choices}.`);
      return withSuggestion(cause, typeof value === 'string' ? nearest(value, field.choices) : undefined);
    }
    case 'number':
    case 'series':
      return checkNumber(field, value);
  }
}

export function checkId(value: unknown): Text | undefined {
  if (typeof value === 'string' && value.trim() === '')
    return text('It must not be blank.', 'No puede estar en blanco.');
  return checkText(value);
}

function checkText(value: unknown): Text | undefined {
  const shown = quote(value);
  if (typeof value !== 'string')
    return text(`${shown} must be text, in quotes.`, `${shown} debe ser texto, entre comillas.`);
  // eslint-disable-next-line no-control-regex -- PostgreSQL cannot store some of these, and terminals obey the rest.
  if (/[\u0000-\u0008\u000b\u000c\u000e-\u001f\u007f-\u009f]|\p{Surrogate}/u.test(value)) {
    return text(`${shown} holds a control character.`, `${shown} contiene un carácter de control.`);
  }
  return undefined;
}

function checkList(field: SeriesField, list: unknown[], periods: readonly string[] | undefined): Text[] {
  const causes: Text[] = [];
  if (periods && list.length !== periods.length) {
    const [given, wanted] = [list.length, periods.length];
    causes.push(
      text(
        `The list has length ${given}, but the number of periods is ${wanted}. Give one number per period, or a single number for all.`,
        `La lista tiene longitud ${given}, pero el número de periodos es ${wanted}. Indique un número por periodo, o uno solo para todos.`,
      ),
    );
  }
  return [...causes, ...list.flatMap((value, i) => checkInPeriod(field, value, periods?.[i] ?? i + 1))];
}

function checkDated(field: SeriesField, series: object, calendar: Calendar): Text[] {
  const example = `{ "${calendar.example}": 5 }`;
  if (Array.isArray(series))
    return [
      text(
        `Give one number, or numbers by period, as in ${example}.`,
        `Indique un número, o números por periodo, como en ${example}.`,
      ),
    ];
  return Object.entries(series).flatMap(([period, value]) =>
    calendar.isPeriod(period) ? checkInPeriod(field, value, period) : calendar.notAPeriod(period),
  );
}

function checkInPeriod(field: SeriesField, value: unknown, period: string | number): Text[] {
  const cause = value === null && allowsGaps(field) ? undefined : checkNumber(field, value);
  return cause ? [text(`In period ${period}, ${cause.en}`, `En el periodo ${period}, ${cause.es}`)] : [];
}

function checkNumber(field: NumberField | SeriesField, value: unknown): Text | undefined {
  const shown = quote(value);
  if (typeof value === 'string') {
    return text(
      `${shown} is text, not a number. Write a number without quotes.`,
      `${shown} es texto, no un número. Escriba un número sin comillas.`,
    );
  }
  if (typeof value !== 'number') return text(`${shown} is not a number.`, `${shown} no es un número.`);
  if (!Number.isFinite(value)) return text(`${shown} is not a finite number.`, `${shown} no es un número finito.`);
  if (value < 0) return text(`${shown} is negative; it must be 0 or more.`, `${shown} es negativo; debe ser 0 o más.`);
  if (field.unit === 'fraction' && value > 1) {
    return text(
      `${shown} is more than 1. Write a share as a fraction: 0.05 for 5%.`,
      `${shown} es mayor que 1. Escriba la proporción como fracción: 0.05 para 5 %.`,
    );
  }
  if (field.unit === 'periods' && !Number.isInteger(value)) {
    return text(`${shown} must be a whole number of periods.`, `${shown} debe ser un número entero de periodos.`);
  }
  if (value > LARGEST_NUMBER && field.default !== Infinity) {
    const most = LARGEST_NUMBER.toExponential();
    return text(
      `${shown} is so large that the plan would be unbounded. Limit it to a real figure, at most ${most}.`,
      `${shown} es tan grande que el plan no tendría límite. Limítelo a una cifra real, como máximo ${most}.`,
    );
  }
  return undefined;
}
