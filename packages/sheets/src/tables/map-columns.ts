import { at } from '@chainplan/lists';
import { listOf, msg, nearest, quote, type Text, withSuggestion } from '@chainplan/tables';
import { cellAt } from '../cells.js';
import type { Mapping } from '../choices.js';
import type { Column, Outline } from '../layout/outline.js';
import { type Report, Unreadable, WHY } from '../report.js';
import { fold, totalLabel, withoutAside } from '../spelling/words.js';
import { sensesOf } from '../vocabulary/meanings.js';
import { canHold, type NamedTable, namesOf, PER, PERIOD, UNIT } from './field-names.js';
import { statedFor } from './mapped-table.js';
import { type Doubt, recogniseColumns } from './recognise-columns.js';

const OTHER_LABELS: Record<string, Text> = {
  [PERIOD]: msg('Period'),
  [UNIT]: msg('Unit'),
  [PER]: msg('Per how many units'),
};

/** Gives each column its field, asks where that is not sure, and lists the rest as left out. */
export function mapColumns(
  outline: Outline,
  table: NamedTable,
  mapping: Mapping | undefined,
  report: Report,
): { fields: Map<Column, string>; inDoubt: Set<string> } {
  const { sheet, headerRow, columns, body } = outline;
  const { fields, headings } = table;
  const series = Object.entries(fields).filter(([, { type }]) => type === 'series');
  const recognised = recogniseColumns(outline, table, mapping);
  const mapped = new Map<Column, string>();
  const asked = new Set<string>();
  const ask = (column: Column, cause: Text): void => {
    if (asked.size < asked.add(column.group).size)
      report.problem(
        { sheet, row: headerRow, column: column.index, table: table.name },
        new Unreadable(cause, 'columns'),
      );
  };
  for (const [column, field] of recognised.fields) {
    const shown = quote(column.heading);
    if (!canHold(table, field)) ask(column, msg('The table has no field {field}.', { field: quote(field) }));
    else if (column.period !== undefined && fields[field]?.type !== 'series')
      ask(column, msg('{shown}: this field has one value for all periods.', { shown }));
    else if (
      column.period === undefined &&
      [...mapped].some(([other, taken]) => taken === field && other.period === undefined)
    )
      ask(column, msg('{shown} is a second column for {field}. Keep one.', { shown, field }));
    else mapped.set(column, field);
  }
  for (const [{ heading, index }, name] of table.feature === 'transport' ? mapped : []) {
    const field = fields[name];
    if (field?.type === 'number' && field.unit === 'room' && withoutAside(heading) !== heading)
      report.note(
        { sheet, row: headerRow, column: index },
        msg('{shown} is not converted. The sizes of what rides on the route must be in the same measure.', {
          shown: quote(heading),
        }),
      );
  }
  for (const doubt of recognised.doubts) {
    ask(at(doubt.columns, 0), question(doubt, table));
    for (const { group } of doubt.columns) asked.add(group);
  }

  const taken = new Set(mapped.values());
  const free = namesOf(fields).flatMap(([words, field]) => (taken.has(field) ? [] : words));
  const inDoubt = new Set(recognised.doubts.flatMap((doubt) => doubt.fields));
  for (const column of columns.filter((each) => !mapped.has(each))) {
    const isOpen =
      !statedFor(mapping, column) &&
      !totalLabel(column.heading) &&
      body.some((row) => cellAt(sheet, row, column.index) !== undefined);
    const sought = withoutAside(column.names[0] ?? '');
    const isUnknown = sensesOf(sought).length === 0 && !headings.find(sought);
    const slip = isOpen && isUnknown && fold(sought).length > 3 ? nearest(sought, free) : undefined;
    if (slip) {
      inDoubt.add(headings.find(slip) ?? slip);
      ask(column, withSuggestion(msg('{sought} is unknown.', { sought: quote(sought) }), slip));
    } else if (isOpen && column.period !== undefined && column.names.length === 0 && series.length > 1)
      ask(
        column,
        msg('These periods do not say which figure they hold. Put one of these above them: {series}.', {
          series: listOf(
            series.map(([, { label }]) => label),
            'or',
          ),
        }),
      );
    else if (!asked.has(column.group))
      report.leaveColumn(sheet, column, totalLabel(column.heading) ? WHY.total : WHY.unused);
  }
  return { fields: mapped, inDoubt };
}

function question({ columns, fields }: Doubt, table: NamedTable): Text {
  return msg('{headings} may hold {labels}. Say which, or leave it out.', {
    headings: listOf(
      columns.map(({ heading }) => quote(heading)),
      'or',
    ),
    labels: listOf(
      fields.map((name) => table.fields[name]?.label ?? OTHER_LABELS[name] ?? name),
      'or',
    ),
  });
}
