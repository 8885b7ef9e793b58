import { at, groupBy } from '@chainplan/lists';
import { type Field, type Fields, listOf, msg, quote } from '@chainplan/tables';
import type { Cell } from '../cells.js';
import type { Mapping } from '../choices.js';
import { type Report, Unreadable } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { meaningsOf } from '../vocabulary/meanings.js';
import type { Codes } from './codes.js';
import { addsUp, countedIn, fieldOf, isNumeric, PERIOD, requiredKeysOf, UNIT } from './field-names.js';
import { columnOf, type MappedTable, statedFor } from './mapped-table.js';

type Constants = NonNullable<Mapping['constants']>;
/** What a row holds in the fields that have no column, as if it had one. */
export type Fixed = Record<string, Exclude<Cell, undefined>>;

const MOST_SETS = 1000;

/**
 * What the mapping gives for the fields without a column. A key with several values, such as the items of a freight
 * list, makes one set for each. There is no set if the sheet cannot be read as it stands.
 */
export function constantsOf(
  mapped: MappedTable,
  fields: Fields,
  codes: Codes,
  report: Report,
): { constants: Constants; lacking: string[]; sets: Fixed[] } {
  const { sheet, table, headerRow, mapping, matrix, inDoubt } = mapped;
  const isFree = (name: string): boolean => !columnOf(mapped, name) && name !== matrix?.columns;
  const given = (mapping?.constants ?? []).filter(({ field, value }) => value.trim() && isFree(field));
  const open = requiredKeysOf(fields).filter((name) => isFree(name) && !given.some(({ field }) => field === name));
  const constants = [...given, ...open.flatMap((name) => proposed(mapped, name, fields, codes))];
  const lacking = open.filter((name) => !constants.some(({ field }) => field === name));
  const ask = (field: string | undefined, cause: Unreadable['cause']): void =>
    report.problem({ sheet, row: headerRow, table, field }, new Unreadable(cause, 'columns'));
  for (const [name, { label }] of Object.entries(fields))
    if (lacking.includes(name) && !inDoubt?.has(name))
      ask(
        undefined,
        codes.stored
          ? msg('No column holds {label}. Choose its column, or give one value for all rows.', { label })
          : msg('No column holds {name} ({label}), which is required.', { name, label }),
      );

  let sets: Fixed[] = lacking.length > 0 ? [] : [{}];
  const hasAmounts = [...mapped.fields.values()].some((name) => addsUp(fields, name));
  for (const [name, all] of groupBy(constants, ({ field }) => field)) {
    const field = fieldOf(fields, name);
    const values = [...new Set(all.map(({ value }) => value.trim()))];
    const cells = values.flatMap((value) => cellOf(value, field) ?? []);
    const shown = listOf(values.map(quote), 'and');
    const fault =
      !field && ![PERIOD, UNIT].includes(name)
        ? msg('The table has no field {field}.', { field: quote(name) })
        : cells.length < values.length
          ? msg('{shown} can be read in two ways. Write it without a mark for thousands, or with one more decimal.', {
              shown,
            })
          : values.length > 1 && (!field?.key || hasAmounts)
            ? msg('Give one value for all rows, not {shown}.', { shown })
            : sets.length * values.length > MOST_SETS && msg('These are too many values. Put them in a column.');
    if (fault) ask(name, fault);
    else
      report.note(
        { sheet, table, field: name },
        given.includes(all[0])
          ? msg('Taken for all rows: {shown}.', { shown })
          : msg('No column holds it, so your only one was taken for all rows: {shown}.', { shown }),
      );
    sets = fault ? [] : sets.flatMap((set) => cells.map((cell) => ({ ...set, [name]: cell })));
  }
  return { constants, lacking, sets };
}

/** The company's only item or site, unless a column that is not understood may name others. */
function proposed(mapped: MappedTable, name: string, fields: Fields, codes: Codes): Constants {
  const field = fields[name];
  const known = codes.stored && field?.type === 'id' && name !== countedIn(fields) ? codes.of(field.refers) : [];
  const isUnderstood = mapped.columns.every(
    (column) =>
      mapped.fields.has(column) || statedFor(mapped.mapping, column) || meaningsOf(column.heading).some(isNoKey),
  );
  return known.length === 1 && isUnderstood && !mapped.inDoubt?.has(name) ? [{ field: name, value: at(known, 0) }] : [];
}

function isNoKey(meaning: string): boolean {
  return ['document', 'date', 'amount', 'unitPrice', 'cost', 'customer', 'supplier', 'quantity'].includes(meaning);
}

/** A constant is typed by a person, so the file's decimal mark says nothing of it. */
function cellOf(value: string, field: Field | undefined): Fixed[string] | undefined {
  const spelt = isNumeric(field) ? spellNumber(value) : undefined;
  if (!spelt) return value;
  const [number, other = number] = [spelt.point, spelt.comma].filter((each) => each !== undefined);
  if (number === undefined || other !== number) return undefined;
  return spelt.percent ? { number, percent: true } : number;
}
