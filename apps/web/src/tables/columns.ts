import type { Column, Value } from '../grid/column';
import { asOptions, eventNames, unmetNames } from '../language/names';
import { readPeriod } from '../language/read-period';
import type { Words } from '../language/words';
import type { Field, Row, TableDefinition } from './definitions';
import { historyColumn } from './history-columns';

type ByPeriod = Readonly<Record<string, Value | null>>;

const TEXT_WIDTH = 132;
/** All of a row's keys together, so that a laptop's screen can pin even the five of a lane. */
const KEYS_WIDTH = 560;

export interface Setting {
  words: Words;
  currency: string;
  periods: readonly string[];
  /** The codes to offer for a field. */
  codesFor: (field: Field) => readonly string[] | undefined;
  /** Those of them that go with a row's other cells, where that is fewer. */
  codesIn?: (field: Field, row: Row) => readonly string[] | undefined;
}

export function isDated(value: unknown): value is ByPeriod {
  return typeof value === 'object' && value !== null;
}

/** The periods that rows have figures for, and that are not being planned. */
export function periodsOutside(rows: readonly Row[], periods: readonly string[]): string[] {
  const dated = new Set(rows.flatMap((row) => Object.values(row).filter(isDated).flatMap(Object.keys)));
  return [...dated].filter((period) => !periods.includes(period));
}

/** A column for each field, and for each series that is `spread`, one for each period and each of those `outside`. */
export function columnsOf(
  { name, fields }: TableDefinition,
  spread: readonly string[],
  setting: Setting,
  outside: readonly string[] = [],
): Column<Row>[] {
  const keyWidth = KEYS_WIDTH / fields.filter(({ isKey }) => isKey).length;
  return fields.flatMap((field) =>
    spread.includes(field.name)
      ? (outside.length > 0 ? [...setting.periods, ...outside].sort() : setting.periods).map((period) =>
          periodColumn(field, period, setting),
        )
      : {
          ...fieldColumn(field, setting, field.isKey ? Math.min(TEXT_WIDTH, keyWidth) : TEXT_WIDTH),
          ...historyColumn(name, field.name, setting.words),
        },
  );
}

function fieldColumn(field: Field, setting: Setting, textWidth: number): Column<Row> {
  const { name, type, label, help } = field;
  const { t, language } = setting.words;
  const isNumber = type === 'NUMBER' || type === 'SERIES';
  const flags = [
    { value: true, label: t('Yes') },
    { value: false, label: t('No') },
  ];
  const codes = setting.codesFor(field)?.map((code) => ({ value: code, label: code }));
  const choices = asOptions({ ...unmetNames(t), ...eventNames(t) }).filter(({ value }) =>
    field.choices?.includes(value),
  );
  const options = type === 'FLAG' ? flags : type === 'CHOICE' ? choices : codes;
  const fallback = type === 'FLAG' ? false : (field.choices?.[0] ?? fallbackOf(field));
  return {
    id: name,
    label,
    help,
    isKey: field.isKey,
    isNumber,
    options: field.isLimit ? noLimit(t) : options,
    offered: codes && ((row) => setting.codesIn?.(field, row)),
    unit: unitOf(field, setting) ?? (field.isRequired ? t('required') : undefined),
    width: Math.max(isNumber ? 112 : textWidth, 22 + 7.3 * label.length),
    check: checkOf(field, setting.words),
    read: field.isDate ? (typed) => readPeriod(typed, language) : undefined,
    total: field.isFlow || name === 'initial',
    get: (row) => row[name] as Value,
    set: (row, value) => ({ ...row, [name]: value === Infinity ? undefined : value }),
    hint: () => fallback,
  };
}

function periodColumn(field: Field, period: string, setting: Setting): Column<Row> {
  const { name, isFlow, isLimit } = field;
  const { words, periods } = setting;
  return {
    id: `${name} ${period}`,
    label: words.period(period),
    name: `${field.label}, ${words.period(period)}`,
    unit: field.label,
    help: `${field.label} (${unitOf(field, setting)}). ${field.help}`,
    width: 104,
    isNumber: true,
    total: isFlow,
    check: checkOf(field, words),
    options: isLimit ? noLimit(words.t) : undefined,
    get: (row) => (isDated(row[name]) ? (row[name][period] ?? undefined) : (row[name] as Value)),
    set(row, value) {
      const series = row[name];
      if (isLimit) return { ...row, [name]: withLimit(series, period, value, periods) };
      const all: ByPeriod = isDated(series)
        ? series
        : Object.fromEntries(periods.map((each) => [each, series as Value]));
      const entries = Object.entries({ ...all, [period]: value }).filter(([, each]) => each !== undefined);
      return { ...row, [name]: entries.length > 0 ? Object.fromEntries(entries) : undefined };
    },
    hint(row) {
      const series = row[name];
      return isFlow ? 0 : (holdsIn(series, period) ?? fallbackOf(field));
    },
  };
}

/** A period without a figure keeps the last one before it. */
export function holdsIn(series: unknown, period: string): Value {
  if (!isDated(series)) return series as Value;
  const dates = Object.keys(series).sort();
  return series[dates.findLast((each) => each <= period) ?? dates[0] ?? period] ?? undefined;
}

/** Changes one period's limit and no other. An emptied cell has no limit, which is stored as null. */
function withLimit(series: unknown, period: string, value: Value, periods: readonly string[]): ByPeriod | undefined {
  const all = {
    ...(isDated(series) && series),
    ...Object.fromEntries(periods.map((each) => [each, holdsIn(series, each) ?? null])),
    [period]: value === Infinity ? null : (value ?? null),
  };
  return Object.values(all).some((limit) => limit !== null) ? all : undefined;
}

function checkOf({ unit }: Field, { t, percent, quantity }: Words): Column<Row>['check'] {
  if (unit !== 'FRACTION') return undefined;
  return (value) =>
    value > 1
      ? t('This is {given}, and a share is at most 100%. For five per cent, write {inPercent} or {asFraction}.', {
          given: percent(value),
          inPercent: percent(0.05),
          asFraction: quantity(0.05),
        })
      : undefined;
}

function noLimit(t: Words['t']): Column<Row>['options'] {
  return [t('unlimited'), '∞'].map((label) => ({ value: Infinity, label }));
}

function fallbackOf(field: Field): Value {
  return field.isLimit ? '∞' : (field.default ?? undefined);
}

function unitOf({ name, unit, isDate }: Field, { words: { t }, currency }: Setting): string | undefined {
  if (isDate) return t('year-month-day');
  if (name === 'trips') return t('trips');
  if (name === 'rate' && unit === 'MONEY') return `${currency}/${t('unit of room')}`;
  const units = {
    QUANTITY: t("item's units"),
    MONEY: currency,
    MONEY_PER_UNIT: t('{currency} per unit', { currency }),
    FRACTION: t('0 to 1, or %'),
    RATIO: t('ratio'),
    PERIODS: t('periods'),
    ROOM: t('units of room'),
    TIME: t('units of time'),
    DAYS: t('days'),
    HOURS: t('hours'),
  };
  return unit ? units[unit] : undefined;
}
