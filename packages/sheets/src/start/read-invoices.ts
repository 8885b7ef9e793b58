import { lookupBy } from '@chainplan/lists';
import { type ErpLists, erpLists } from '@chainplan/tables';
import { cellAt, type Sheet, textOf } from '../cells.js';
import type { Choices, Mapping, SheetLayout } from '../choices.js';
import { columnsWith, mapHistory, type MappedHistory } from '../history/map-history.js';
import { readHistory } from '../history/read-history.js';
import type { Column } from '../layout/outline.js';
import { Report, Unreadable } from '../report.js';
import { widen } from '../spelling/periods.js';
import type { Spelling } from '../spelling/spelling.js';
import { isMissingMark } from '../spelling/words.js';
import { readCode, scaleIn } from '../tables/read-value.js';
import { unitIn } from '../vocabulary/units.js';
import { fieldsIn } from './recognise.js';
import { type SortedSheet, statedIn, withFields } from './sorting.js';

/** What an invoice line has beyond a history's. */
const EXTRAS = ['name', 'unit', 'price', 'amount', 'site', 'currency'] as const;
type Extra = (typeof EXTRAS)[number];

const isExtra = (field: string | null | undefined): field is Extra => EXTRAS.includes(field as Extra);

const idOf = ({ file, name }: Sheet): string => `${file}/${name}`;

interface InvoiceSheet extends SortedSheet {
  sheet: Sheet;
  asHistory: Mapping;
  extras: Map<Extra, Column>;
}

function withExtras(sorted: SortedSheet): InvoiceSheet | [] {
  const { sheet } = sorted.outline;
  const layout = mapHistory(sheet, {}, new Report())?.layout;
  if (layout === undefined) return [];
  const own = {
    ...sorted.mapping,
    layout,
    constants: sorted.mapping?.constants?.filter(({ field }) => !isExtra(field)),
  };
  const forHistory = (fields: Map<string, string | null>): Mapping =>
    withFields(
      own,
      layout,
      [...fields].map(([heading, field]) => [heading, isExtra(field) ? null : field]),
    );
  const stated = statedIn(sorted.mapping);
  const mapped = mapHistory(sheet, { mappings: [forHistory(stated)] }, new Report());
  if (!mapped) return [];
  const roles = [...mapped.fields].flatMap(([{ group }, role]) => (isExtra(role) ? [] : [[group, role] as const]));
  const fields = fieldsIn(mapped, 'sales', new Map([...roles, ...stated]));
  const extras = mapped.columns.flatMap((column) => {
    const field = fields.get(column.group);
    return isExtra(field) ? [[field, column] as const] : [];
  });
  return { ...sorted, sheet, asHistory: forHistory(fields), extras: new Map(extras) };
}

/** Reads sales as any history is read, and adds to each line its price and its site. */
export function readInvoices(
  sorted: readonly SortedSheet[],
  choices: Choices,
  spelling: Spelling,
  report: Report,
): { lines: ErpLists['sales']; layouts: SheetLayout[] } {
  const sheets = lookupBy(sorted.flatMap(withExtras), ({ sheet }) => idOf(sheet));
  const all = [...sheets.values()];
  const lines: ErpLists['sales'] = [];
  if (all.length === 0) return { lines, layouts: [] };
  for (const { sheet, extras, outline } of all) {
    for (const { index } of extras.values()) report.keepColumn(sheet, index);
    for (const { index, heading } of [extras.get('price') ?? [], extras.get('amount') ?? []].flat()) {
      const scale = scaleIn(heading);
      if (scale) report.problem({ sheet, row: outline.headerRow, column: index }, scale);
      spelling.studyNumbers(sheet, [index], outline.body);
    }
  }

  const extrasIn = (mapped: MappedHistory, row: number, quantity: number): Partial<ErpLists['sales'][number]> => {
    const { sheet } = mapped;
    const { extras, mapping } = sheets.of(idOf(sheet));
    const factorOf = (column?: Column): number =>
      mapping?.columns?.find(({ heading }) => heading === column?.group)?.factor ?? 1;
    const read = (field: Extra): string | number | undefined => {
      const column = extras.get(field);
      const cell = column
        ? cellAt(sheet, row, column.index)
        : mapping?.constants?.find((each) => each.field === field)?.value;
      if (cell === undefined || isMissingMark(textOf(cell))) return undefined;
      const { type } = erpLists.sales.fields[field];
      const value = type === 'number' ? spelling.number(sheet, cell) : type === 'id' ? readCode(cell) : textOf(cell);
      if (value instanceof Unreadable)
        return void report.problem({ sheet, row, column: column?.index, table: 'sales', field }, value);
      return typeof value === 'string' ? value : value.value * factorOf(column);
    };
    const line: Partial<ErpLists['sales'][number]> = Object.fromEntries(EXTRAS.map((field) => [field, read(field)]));
    // An amount is after the line's discount. A price is for one of the units that the file counts.
    const [column] = columnsWith(mapped, 'quantity');
    const counted = quantity / factorOf(column);
    // A factor has brought the quantity into the item's own unit.
    line.unit = factorOf(column) === 1 ? (unitIn(column?.heading ?? '') ?? line.unit) : undefined;
    // A credit note may be written without signs.
    if (line.amount && quantity < 0) line.amount = -Math.abs(line.amount);
    return { ...line, amount: line.amount ?? (line.price === undefined ? undefined : line.price * counted) };
  };
  const { layouts } = readHistory(
    all.map(({ sheet }) => sheet),
    { ...choices, mappings: all.map(({ asHistory }) => asHistory) },
    report,
    {
      datesOnly: true,
      spelling,
      onSeries(mapped, { item, customer, origin, periods, figures }, dates) {
        const row = typeof origin === 'number' ? origin : undefined;
        figures.forEach((quantity, i) => {
          const period = periods[i];
          if (item === undefined || quantity === undefined || period === undefined) return;
          const place = { sheet: mapped.sheet.name, row: (row ?? mapped.headerRow) + 1 };
          const extras = row === undefined ? {} : extrasIn(mapped, row, quantity);
          // Beside a row of many periods, an amount is their total.
          const price = figures.length > 1 && {
            amount: extras.price === undefined ? undefined : extras.price * quantity,
          };
          lines.push({ ...extras, ...price, ...place, item, customer, period: widen(period, dates), quantity });
        });
      },
    },
  );
  return {
    lines,
    layouts: layouts.flatMap((layout) => {
      const own = all.find(({ asHistory }) => asHistory.layout === layout.layout);
      if (!own) return [];
      const extras = new Map([...own.extras].map(([field, { group }]) => [group, field]));
      const columns = layout.columns.map((column) => ({
        ...column,
        field: extras.get(column.heading) ?? column.field,
      }));
      return { ...layout, layout: own.layout, table: 'sales', columns };
    }),
  };
}
