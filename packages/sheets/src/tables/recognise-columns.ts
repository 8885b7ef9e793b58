import { at, groupBy } from '@chainplan/lists';
import type { Mapping } from '../choices.js';
import type { Column, Outline } from '../layout/outline.js';
import { spellNumber } from '../spelling/numbers.js';
import { fold } from '../spelling/words.js';
import { type Meaning, meaningsOf, type Sense, sensesOf } from '../vocabulary/meanings.js';
import { fieldsFor } from '../vocabulary/tables.js';
import { addsUp, canHold, type NamedTable, PERIOD } from './field-names.js';
import { statedFor, wordsIn } from './mapped-table.js';

/** Columns and fields that fit each other equally well: several of one, or of the other. */
export interface Doubt {
  columns: Column[];
  fields: string[];
}

export interface Recognised {
  fields: Map<Column, string>;
  doubts: Doubt[];
}

/** Added to a name's rank. A description stands for a code only where no column has the code. */
const HANDICAP: Partial<Record<Meaning, number>> = { itemName: 5, name: 6, componentQuantity: -1, storageCapacity: -1 };

/** By the mapping, then by the fields' own names, and then by the usual ones. */
export function recogniseColumns(outline: Outline, table: NamedTable, mapping?: Mapping): Recognised {
  const { columns } = outline;
  const series = Object.entries(table.fields).flatMap(([name, { type }]) => (type === 'series' ? name : []));
  const fields = new Map<Column, string>();
  const stated = new Set([
    ...columns.map((column) => column.period === undefined && statedFor(mapping, column)?.field),
    ...(mapping?.constants ?? []).map(({ field }) => field),
  ]);
  const open: Column[] = [];
  for (const column of columns) {
    const given = statedFor(mapping, column);
    const isBare = column.period !== undefined && column.names.length === 0;
    const own =
      isBare && series.length === 1 ? series[0] : column.names.map((name) => table.headings.find(name)).find(Boolean);
    const isOverruled =
      column.period === undefined &&
      stated.has(own) &&
      !!columns.find((other) => statedFor(mapping, other)?.field === own);
    const field = given ? given.field : own && !isOverruled && !misleads(outline, column, own) ? own : undefined;
    if (field) fields.set(column, field);
    else if (!given && !(own && own !== 'quantity') && wordsIn(outline, column).length > 0) open.push(column);
  }
  const taken = new Set([...fields.values(), ...stated]);
  const doubts: Doubt[] = [];
  const hasNames = open.some(({ heading }) =>
    meaningsOf(heading).some((each) => each === 'name' || each === 'itemName'),
  );
  const claims = [...groupBy(open, ({ group }) => group).values()].flatMap((group) =>
    claimsOf(group, sensesIn(outline, at(group, 0)), table, hasNames),
  );
  const settled = new Set<Column>();
  for (const rank of [...new Set(claims.map((claim) => claim.rank))].sort((a, b) => a - b)) {
    const wanted = claims
      .filter((claim) => claim.rank === rank && !settled.has(at(claim.group, 0)))
      .flatMap(({ group, meaning, options, isEither }) => {
        const free = options.filter((field) => !taken.has(field));
        // A "Costo" beside a price is not therefore the freight. A "Planta" beside a destination is the origin.
        if (isEither && meaning !== 'site' && free.length < options.length) return [];
        return (isEither ? free : free.slice(0, 1)).map((field) => ({ group, column: at(group, 0), field }));
      });
    const byColumn = groupBy(wanted, ({ column }) => column);
    for (const [field, rivals] of groupBy(wanted, (each) => each.field)) {
      const columns = [...new Set(rivals.map(({ column }) => column))];
      const options = [...new Set(columns.flatMap((column) => byColumn.get(column) ?? []).map((each) => each.field))];
      if (columns.length === 1 && options.length === 1) for (const column of rivals[0].group) fields.set(column, field);
      else if (!columns.every((column) => settled.has(column))) doubts.push({ columns, fields: options });
      for (const column of columns) settled.add(column);
      if (options.length === 1) taken.add(field);
    }
  }
  // The date of a stock count or of a price list does not make its figures those of one period.
  const isDatable = [...fields].some(
    ([{ period }, name]) => period === undefined && series.includes(name) && addsUp(table.fields, name),
  );
  const isKept = (column: Column, field?: string): boolean => isDatable || field !== PERIOD || !open.includes(column);
  return {
    fields: new Map(
      columns.flatMap((column) => {
        const field = fields.get(column);
        return field && isKept(column, field) ? [[column, field]] : [];
      }),
    ),
    doubts: doubts.filter((doubt) => isKept(at(doubt.columns, 0), doubt.fields[0])),
  };
}

/** "Units" may head the quantities or what they count. In Chainplan's own sheets, only what a figure would be wrong without counts. */
function sensesIn(outline: Outline, column: Column): readonly Sense[] {
  const [name = ''] = column.names;
  const senses: readonly Sense[] = /^(units|unidades|uds|unid|und)$/.test(fold(name))
    ? [{ meaning: wordsIn(outline, column).some(spellNumber) ? 'quantity' : 'unit', rank: 1 }]
    : sensesOf(name);
  return senses.filter(
    ({ meaning, rank }) => !outline.isOwn || meaning === 'unit' || (meaning === 'date' && rank === 0),
  );
}

function claimsOf(
  group: Column[],
  senses: readonly Sense[],
  table: NamedTable,
  hasNames: boolean,
): { group: Column[]; meaning: Meaning; rank: number; options: string[]; isEither: boolean }[] {
  const { period } = at(group, 0);
  return senses.map(({ meaning, rank }) => {
    const fills = fieldsFor(table.name, meaning) ?? '';
    const options = fills
      .split(/[ |]/)
      // "Producto" beside a code is the item's name, unless another column says that it is.
      .filter((name) => !(meaning === 'item' && name === 'name' && (hasNames || rank === 0)))
      .filter((name) => (period === undefined ? canHold(table, name) : table.fields[name]?.type === 'series'));
    // A bare "Código" is a table's own code first of all, and only perhaps the item's.
    const handicap = meaning === 'code' ? (fills === 'id' ? -0.5 : fills === 'item' ? 1 : 4) : (HANDICAP[meaning] ?? 0);
    return { group, meaning, rank: rank + handicap, options, isEither: fills.includes('|') };
  });
}

/** A field's own name by which an ERP means something else. */
export function misleads(outline: Outline, column: Column, field: string): boolean {
  const has = (...names: string[]): boolean => outline.columns.some(({ heading }) => names.includes(fold(heading)));
  switch (fold(column.heading)) {
    // SAP numbers the lines of an order 10, 20, 30.
    case 'item':
      return has('material', 'matnr') && wordsIn(outline, column).every((words) => /^\d{1,5}0$/.test(words));
    // Odoo's number for a record.
    case 'id':
      return !outline.isOwn && has('internalreference', 'referenciainterna', 'defaultcode');
    // Beside the component's quantity, it is how many the recipe makes.
    default:
      return (
        field === 'quantity' &&
        outline.columns.some(({ heading }) => meaningsOf(heading).includes('componentQuantity')) &&
        outline.columns.some(({ heading }) => meaningsOf(heading).includes('component'))
      );
  }
}
