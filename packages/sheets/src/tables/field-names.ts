import type { Feature, Field, Fields, Table, Tables, Text } from '@chainplan/tables';
import { Names } from '../layout/headings.js';
import { sensesOf } from '../vocabulary/meanings.js';

/** With periods as rows, the columns that say which period a row is of. No table has a field of either name. */
export const [PERIOD, YEAR] = ['period', 'year'];
/** The columns that say in which unit a row's figures are, and for how many units a price or a recipe is. */
export const [UNIT, PER] = ['unit', 'per'];
export const PERIOD_NAMES = ['period', 'periodo', 'month', 'mes', 'week', 'semana', 'date', 'fecha'];

export function namesOf(things: Fields | Tables): [name: string, meaning: string][] {
  const entries = Object.entries(things);
  return [
    ...entries.map(([name]): [string, string] => [name, name]),
    ...entries.flatMap(([name, { label }]) =>
      Object.values<string>(label).map((words): [string, string] => [words, name]),
    ),
  ];
}

export function fieldNamesOf({ fields }: Pick<Table, 'fields'>): [string, string][] {
  const hasSeries = Object.values(fields).some(({ type }) => type === 'series');
  const when = [...PERIOD_NAMES.map((name) => [name, PERIOD]), ['year', YEAR], ['año', YEAR]] as [string, string][];
  return [...namesOf(fields), ...(hasSeries ? when : [])];
}

/** For finding a header: the tables' own names, and the usual ones. */
export class UsualNames extends Names<unknown> {
  override find(heading: string): unknown {
    return super.find(heading) ?? sensesOf(heading)[0];
  }
}

/** A table with the headings that its fields go by. */
export interface NamedTable {
  name: string;
  label: Text;
  feature?: Feature;
  fields: Fields;
  headings: Names<string>;
}

/** Its fields, and what a column may say about them. */
export function canHold({ fields, headings }: NamedTable, name: string): boolean {
  if (Object.hasOwn(fields, name) || headings.find(name) === name) return true;
  return (name === UNIT || name === PER) && Object.hasOwn(fields, 'item');
}

export function fieldOf(fields: Fields, name: string): Field | undefined {
  return Object.hasOwn(fields, name) ? fields[name] : undefined;
}

export function requiredKeysOf(fields: Fields): string[] {
  return Object.entries(fields).flatMap(([name, { key, required }]) => (key && required ? name : []));
}

/** In a bill of material or a list of by-products, the field of the goods that the quantity counts. */
export function countedIn(fields: Fields): string | undefined {
  return ['component', 'product'].find((name) => Object.hasOwn(fields, name));
}

export function isNumeric(field: Field | undefined): boolean {
  return field?.type === 'number' || field?.type === 'series';
}

/** Goods that are there or that move. A limit or a target is a quantity too, but two rows that state it do not double it. */
export function addsUp(fields: Fields, name: string): boolean {
  const field = fieldOf(fields, name);
  return (field?.type === 'series' && !!field.flow) || (!!field && ['initial', 'backlog'].includes(name));
}
