import { Lookup } from '@chainplan/lists';
import {
  type ErpListName,
  type ErpLists,
  erpLists,
  type Fields,
  listOf,
  msg,
  type PeriodUnit,
  type Text,
} from '@chainplan/tables';
import type { Sheet } from '../cells.js';
import type { Choices, SheetLayout } from '../choices.js';
import { describeLayouts } from '../layout/describe.js';
import { type Report, Unreadable } from '../report.js';
import { grainOf } from '../spelling/periods.js';
import { Spelling } from '../spelling/spelling.js';
import { mapSheets } from '../tables/map-sheets.js';
import { columnOf, type MappedTable } from '../tables/mapped-table.js';
import { placeOf } from '../tables/read-row.js';
import { RowReader } from '../tables/read-rows.js';
import { currenciesOf } from './currencies.js';
import { measuresOf } from './measures.js';
import { readInvoices } from './read-invoices.js';
import { fieldsIn } from './recognise.js';
import { type SortedSheet, sortSheets, statedIn, withFields } from './sorting.js';
import { unreadIn } from './unread.js';

export interface ListsReading {
  lists: ErpLists;
  layouts: SheetLayout[];
  /** The one that was given, or else that of the sales. Capacities and holding costs are for one such period. */
  periodUnit: PeriodUnit;
  /** The one that the files name, if they do. */
  currency?: { code: string; sheet: string };
  /** What the files say and the plan will not know. */
  unread: Text[];
}

/** The figure without which a list says nothing. */
const POINT_OF: Partial<Record<ErpListName, string>> = { bom: 'quantity', stock: 'stock', supplierPrices: 'cost' };

const fieldsOf = ({ table }: MappedTable): Fields => erpLists[table as ErpListName].fields;

function mapLists(sorted: readonly SortedSheet[], choices: Choices, report: Report): MappedTable[] {
  const mappings = sorted.map(({ outline, layout, list, mapping }) => {
    const stated = statedIn(mapping);
    if (!list || mapping?.matrix) return { ...mapping, layout, table: list };
    const fields = fieldsIn(outline, list, stated);
    const columns = outline.columns.map(({ group }): [string, string | null] => [group, fields.get(group) ?? null]);
    return { ...withFields(mapping, layout, new Map(columns)), table: list };
  });
  const sheets = sorted.map(({ outline }) => outline.sheet);
  const mapped = mapSheets(sheets, { tables: erpLists, choices: { ...choices, mappings }, report });
  for (const each of mapped) {
    const point = POINT_OF[each.table as ErpListName];
    const isGiven = columnOf(each, point) || each.mapping?.constants?.some(({ field }) => field === point);
    const label = point && !isGiven && fieldsOf(each)[point]?.label;
    if (label)
      report.problem(
        { sheet: each.sheet, row: each.headerRow },
        new Unreadable(msg('No column is known to hold this: {label}.', { label }), 'columns'),
      );
  }
  return mapped;
}

function linesOf(reader: RowReader, mapped: readonly MappedTable[], periodUnit: PeriodUnit, report: Report): ErpLists {
  const lists = Object.fromEntries(Object.keys(erpLists).map((name) => [name, [] as unknown[]])) as ErpLists;
  const measures = new Lookup(mapped.map((each) => [each.sheet, measuresOf(each, periodUnit, report)]));
  for (const read of reader.lines()) {
    const { from, row, values, faulty } = read;
    const empty = Object.entries(fieldsOf(from)).filter(
      ([name, { required }]) =>
        (required || (from.table === 'bom' && name === 'quantity')) && values[name] === undefined,
    );
    for (const [name] of empty)
      if (columnOf(from, name) && !faulty?.has(name)) report.problem(placeOf(read, name), msg('This cell is empty.'));
    if (empty.length > 0) continue;
    const { unit = values['unit'], factors } = measures.of(from.sheet);
    for (const [name, factor] of factors) if (typeof values[name] === 'number') values[name] *= factor;
    lists[from.table as ErpListName].push({ ...values, unit, sheet: from.sheet.name, row: row + 1 } as never);
  }
  return lists;
}

/** Finds out which list each sheet is, and reads its lines with the readers of any import. */
export function readErpLists(
  sheets: readonly Sheet[],
  choices: Choices,
  report: Report,
  planIn?: PeriodUnit,
): ListsReading {
  const sorted = sortSheets(sheets, choices);
  const spelling = new Spelling(choices, report);
  const mapped = mapLists(
    sorted.filter(({ list }) => list !== 'sales'),
    choices,
    report,
  );
  const reader = new RowReader(mapped, erpLists, spelling, report);
  const invoices = readInvoices(
    sorted.filter(({ list }) => list === 'sales'),
    choices,
    spelling,
    report,
  );
  const isWeekly = invoices.lines.some(({ period }) => period && grainOf(period) === 'week');
  const periodUnit = planIn ?? (isWeekly ? 'WEEK' : 'MONTH');
  const lists = { ...linesOf(reader, mapped, periodUnit, report), sales: invoices.lines };

  const described = describeLayouts(mapped).map((layout) => {
    const own = mapped.find((each) => each.layout === layout.layout);
    return { ...layout, ...(own && reader.outcomes.get(own)), matrix: own?.matrix };
  });
  const order = sorted.map(({ layout }) => layout);
  const layouts = [...invoices.layouts, ...described].sort((a, b) => order.indexOf(a.layout) - order.indexOf(b.layout));
  const currencies = [...currenciesOf(lists, layouts)].map(([code, sheet]) => ({ code, sheet }));
  if (currencies.length > 1) {
    const named = listOf(
      currencies.map(({ code, sheet }) => `${code} (${sheet})`),
      'and',
    );
    report.problems.push({
      cause: msg('The files have amounts in {named}. Convert them to one currency first.', { named }),
    });
  }
  const unread = layouts.flatMap((layout) => unreadIn(layout, lists));
  return { lists, layouts, periodUnit, currency: currencies[0], unread };
}
