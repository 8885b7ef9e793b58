import type { Text } from './text.js';

export type Unit =
  'quantity' | 'money' | 'moneyPerUnit' | 'fraction' | 'ratio' | 'periods' | 'room' | 'time' | 'days' | 'hours';

/** What a table's rows are about, and so whose they are. */
export type Owner = 'chain' | 'site' | 'maker' | 'lane' | 'route' | 'market' | 'study';

/**
 * Who enters a field in the app:
 * - `owner`: the company whose row it is; on a lane, the seller.
 * - `buyer`: the buyer on a lane.
 * - `definition`: the members that the row concerns agree on it, and so they all see it.
 * - `platform`: nobody; it is worked out from other tables.
 */
export type Keeper = 'owner' | 'buyer' | 'definition' | 'platform';

/** Something that not every company has. Its tables and columns stay out of the way until they are needed. */
export type Feature = (typeof FEATURES)[number];
export const FEATURES = [
  'suppliers',
  'batches',
  'recipes',
  'crews',
  'shelfLife',
  'customerOrders',
  'days',
  'transport',
  'commitments',
  'families',
] as const;

interface Described {
  label: Text;
  help: Text;
  /** Part of the row's key. */
  key?: true;
  /** Keys were stored before this field was part of them, so a row without it keeps the key that it had. */
  extendsKey?: true;
  feature?: Feature;
  /** The first format of case files that has it. A feature's fields need not say so. */
  since?: 2;
  required?: true;
  /** Default `owner`. */
  enteredBy?: Exclude<Keeper, 'owner'>;
  /** Without it, a field that is not agreed is seen only by the company that it is of. */
  seenBy?: 'partners';
  /** On a lane: it means nothing between one company's own sites. */
  betweenCompanies?: true;
  /** Another field of the row, without which this one cannot be given. */
  needs?: string;
}

interface Worded extends Described {
  /** An ISO date such as 2027-03-15. With `dateOrPeriod`, one of the plan's periods will do too. */
  holds?: 'date' | 'dateOrPeriod';
}

export interface IdField extends Worded {
  type: 'id';
  /** The table whose `id` this names. */
  refers?: string;
  /** A field that this row and the one it names must share, as a resource belongs to a site. */
  within?: string;
}

export interface TextField extends Worded {
  type: 'text';
}

export interface FlagField extends Described {
  type: 'flag';
  default: boolean;
}

export interface ChoiceField extends Described {
  type: 'choice';
  choices: readonly string[];
  default: string;
}

export interface NumberField extends Described {
  type: 'number';
  unit: Unit;
  default?: number;
  /** It counts things, so it has no decimals. */
  isCount?: true;
  /** Money that is earned. Any other is a cost. */
  isIncome?: true;
  /** Room or time for each unit of the row's item, so that it changes with the unit. */
  perUnit?: true;
}

/** One number for every period, or a list with one number per period. */
export interface SeriesField extends Described {
  type: 'series';
  unit: Unit;
  /** `Infinity` marks a capacity that is unlimited when absent. */
  default?: number;
  /** An earlier series of the row that stands in where this one is absent. */
  sameAs?: string;
  /** It counts things, so it has no decimals. */
  isCount?: true;
  /** Money that is earned. Any other is a cost. */
  isIncome?: true;
  /** Stored by date, a flow is 0 where it has no value; any other series keeps its last one. */
  flow?: true;
}

export type Field = IdField | TextField | FlagField | ChoiceField | NumberField | SeriesField;
export type Fields = Readonly<Record<string, Field>>;

export interface Table {
  label: Text;
  help: Text;
  owner: Owner;
  /** Data may lack such a table altogether. */
  feature?: Feature;
  fields: Fields;
}

export type Tables = Readonly<Record<string, Table>>;

/** A list may hold null only where absence has a meaning other than zero; see `allowsGaps`. */
export type Series = number | readonly (number | null)[];

type Given<F extends Field> = F extends ChoiceField
  ? F['choices'][number]
  : { id: string; text: string; flag: boolean; choice: string; number: number; series: Series }[F['type']];

type RequiredNames<F extends Fields> = { [N in keyof F]: F[N] extends { required: true } ? N : never }[keyof F];

/** A row as it is written in a file. */
export type Row<T extends Table> = { [N in RequiredNames<T['fields']>]: Given<T['fields'][N]> } & {
  [N in Exclude<keyof T['fields'], RequiredNames<T['fields']>>]?: Given<T['fields'][N]>;
};

type Filled<F extends Field> = F extends SeriesField
  ? readonly number[]
  : F extends { required: true } | { default: unknown }
    ? Given<F>
    : Given<F> | undefined;

/** A row with its defaults put in, and each series as one number per period. */
export type FilledRow<T extends Table> = { readonly [N in keyof T['fields']]: Filled<T['fields'][N]> };

export type AnyRow = Readonly<Record<string, unknown>>;

/** Data from before a feature, or without it, lacks the feature's tables. */
export function rowsIn<Data, Name extends keyof Data>(data: Data, name: Name): NonNullable<Data[Name]> {
  return (data[name] ?? []) as NonNullable<Data[Name]>;
}

export function keyFields(table: Table): string[] {
  return Object.keys(table.fields).filter((name) => table.fields[name]?.key);
}

/** Joins ids so that no two different lists give the same key, whatever characters they hold. */
export function keyOf(...ids: unknown[]): string {
  return JSON.stringify(ids);
}

export function rowKey(table: Table, row: AnyRow): string {
  const isKept = (name: string): boolean => !table.fields[name]?.extendsKey || (row[name] ?? null) !== null;
  const names = keyFields(table);
  return keyOf(...names.slice(0, names.findLastIndex(isKept) + 1).map((name) => row[name]));
}

export function allowsGaps(field: SeriesField): boolean {
  return field.default === Infinity || field.sameAs !== undefined;
}

/** Beyond this, a float no longer holds cents or thousandths of a unit. A larger capacity counts as unlimited. */
export const LARGEST_NUMBER = 1e13;
