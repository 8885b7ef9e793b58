import { fold, plain } from '../spelling/words.js';

/**
 * The size of each unit in the first of its kind. Those that differ by country are not here, so they are asked for:
 * a gallon, a quintal, an arroba, and the libra, which is 500 g in some.
 */
const SIZES: Record<string, Record<string, number>> = {
  mass: {
    'kg kgm kilo kilogram kilogramo': 1,
    't tn tm mt to tne ton tonne tonelada metricton': 1000,
    'g gr grm gram gramo': 0.001,
    'lb pound': 0.45359237,
  },
  volume: { 'l lt ltr litre liter litro': 1, 'ml mililitro': 0.001, hl: 100, 'm3 mtq metrocubico cubicmeter': 1000 },
  length: { 'm metre meter metro': 1, cm: 0.01 },
  count: { 'u un ud und unid unit unidad ea each pc pce pz pza piece pieza st nos': 1, 'dozen docena doc dz': 12 },
};

const UNITS = new Map(
  Object.entries(SIZES).flatMap(([kind, sizes]) =>
    Object.entries(sizes).flatMap(([names, size]) => names.split(' ').map((name) => [name, { kind, size }] as const)),
  ),
);

function singulars(unit: string): string[] {
  const name = fold(unit);
  return [name, name.replace(/s$/, ''), name.replace(/es$/, '')];
}

function measureOf(unit: string): { kind: string; size: number } | undefined {
  return singulars(unit)
    .map((name) => UNITS.get(name))
    .find(Boolean);
}

/** How many `into` one `unit` is, where that is common knowledge. */
export function usualFactor(unit: string, into: string): number | undefined {
  if (singulars(unit).some((name) => singulars(into).includes(name))) return 1;
  const [from, to] = [measureOf(unit), measureOf(into)];
  return from && from.kind === to?.kind ? from.size / to.size : undefined;
}

const WEIGHT = 'kgs?|kilos?|kilogram(?:o?s|o)?|t|tn|tm|ton(?:ne)?s?|toneladas?|lbs?|litros?|lit(?:re|er)s?|m3|hl';
const PACKAGE =
  'cajas?|box(?:es)?|pall?ets?|estibas?|bultos?|sacos?|galon(?:es)?|gallons?|docenas?|dozens?|quintal(?:es)?|qq|arrobas?|libras?';
const STATED_UNIT = new RegExp(`(?<![a-z\\d])(?:${WEIGHT}|${PACKAGE})(?![a-z\\d])|(?<=[(/])[gl](?=[)/])`);

/** The unit in "Demanda (kg)", "Flete $/t" or "Toneladas". */
export function unitIn(heading: string): string | undefined {
  return STATED_UNIT.exec(plain(heading))?.[0];
}

/** The "t" of "Consumo (kg/t)". */
export function unitUnder(heading: string): string | undefined {
  return unitIn(plain(heading).split(/\/|\b(?:por|per) /)[1] ?? '');
}

export type Span = 'hour' | 'day' | 'week' | 'month' | 'year';

const SPANS: [Span, RegExp][] = [
  ['day', /(?<![a-z])(d[ií]as?|days?|diari[oa]s?|daily|PLIFZ|DZEIT)(?![a-z])/i],
  ['week', /(?<![a-z])(semanas?|weeks?|semanal(es)?|weekly)(?![a-z])/i],
  ['month', /(?<![a-z])(mes(es)?|months?|mensual(es)?|monthly)(?![a-z])/i],
  ['year', /(?<![a-z])(a[ñn]os?|years?|ann?ual(es)?|yearly)(?![a-z])/i],
  ['hour', /(?<![a-z])(horas?|hours?|hrs?|h)(?![a-z])/i],
];

export const DAYS_IN: Record<Span, number> = { hour: 1 / 24, day: 1, week: 7, month: 30, year: 360 };

/** The time in "Plazo (días)" or "Capacidad anual". */
export function spanIn(heading: string): Span | undefined {
  return SPANS.find(([, words]) => words.test(heading))?.[0];
}

/** As in "Flete por viaje": not for one unit of the item. */
export function isPerLoad(heading: string): boolean {
  return /(\/|\b(por|per) )\s*(viaje|trip|camion|truck|load|contenedor|container|km)\b/.test(plain(heading));
}

/** As in "Precio ($/100 kg)" or "kg por mil". */
export function isPerMany(heading: string): boolean {
  return /((?<!\d)\/|\b(por|per) )\s*(cada )?([1-9]\d\d?|1[.,]?000|mil|millar|cien|hundred|thousand)(?![\d]|[a-z]{3})/.test(
    plain(heading),
  );
}

/** Money for a tonne-kilometre, in cents, or as a share of something. */
export function isOtherMoney(heading: string): boolean {
  return /%|[-·*x ]km\b|\btkm\b|\b(ctvs|cts|centavos|centimos|cents)\b/.test(plain(heading));
}

export function namesMoney(heading: string): boolean {
  return /[$€£]|\b(usd|eur|cop|mxn|pesos|euros|dolares|dollars)\b/.test(plain(heading));
}

/** A time that no plan has as its period. */
export function namesOtherSpan(heading: string): boolean {
  return /\b(turnos?|shifts?|(tri|bi|se)mestr(e|al)|quarter(ly)?|quincena(l)?)\b/.test(plain(heading));
}

export function namesMinutes(heading: string): boolean {
  return /\((min|seg|sec|s)\b|\b(minut[eo]s|segundos|seconds)\b/.test(plain(heading));
}

const MEASURE = new RegExp(
  `([\\s_/]+(en|in|por|per|al|[$€]|usd|eur|cop|mxn|unidad|unit|mes|month|mensual|semanal|anual|diaria|d[ií]as?|days?|viaje|trip|${WEIGHT}|${PACKAGE}))+$|^(monthly|weekly|annual|daily) `,
  'gi',
);

/** "Flete" of "Flete por tonelada", and "Demanda" of "Demanda mensual kg". */
export function withoutMeasure(heading: string): string {
  return heading.replace(MEASURE, '');
}
