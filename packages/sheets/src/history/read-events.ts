import { CaseError, msg, quote } from '@chainplan/tables';
import { type Cell, cellAt, type NamedBytes, type Sheet, textOf } from '../cells.js';
import type { Choices } from '../choices.js';
import { openFiles } from '../formats/files.js';
import { Names } from '../layout/headings.js';
import { type Finding, findingAt, Report, Unreadable } from '../report.js';
import { Spelling } from '../spelling/spelling.js';
import { readCode } from '../tables/read-value.js';
import { checkEvents, type EventRow } from './events-table.js';

type FieldName = keyof EventRow;

const namesOf = <Meaning extends string>(words: Record<Meaning, string>): Names<Meaning> =>
  new Names(
    (Object.entries(words) as [Meaning, string][]).flatMap(([meaning, others]) =>
      [meaning, ...others.split(', ')].map((name) => [name, meaning] as const),
    ),
  );

const HEADINGS = namesOf<FieldName>({
  kind: 'type, event, tipo, clase, evento',
  from: 'start, date, period, inicio, desde, fecha, periodo',
  to: 'end, until, fin, hasta',
  item: 'product, sku, artículo, producto',
  customer: 'client, cliente',
  effect: 'expected effect, uplift, efecto, efecto esperado',
  note: 'name, notes, nota, nombre',
});
const KINDS = namesOf<EventRow['kind']>({
  promotion: 'promo, promoción, oferta',
  holiday: 'festivo, feriado, vacaciones',
  'stock-out': 'out of stock, falta de existencias, agotado, rotura de stock, quiebre de stock',
});

/** The events in these files: a row for each, under a header. Throws a `CaseError` whose problems are `Finding`s. */
export async function readEvents(
  files: readonly NamedBytes[],
  choices: Choices = {},
): Promise<{ events: EventRow[]; notes: Finding[] }> {
  const report = new Report();
  const spelling = new Spelling(choices, report);
  const tables = (await openFiles(files)).flatMap((sheet) => readSheet(sheet, spelling, report) ?? []);
  if (tables.length === 0)
    report.problems.push({ cause: msg('No sheet has columns for the kind and the start of events.') });
  if (report.problems.length > 0) throw new CaseError(report.problems);
  return { events: tables.flatMap(({ events }) => events), notes: report.notes };
}

function readSheet(sheet: Sheet, spelling: Spelling, report: Report): { events: EventRow[] } | undefined {
  const fieldsIn = (cells: Cell[] = []): (FieldName | undefined)[] =>
    Array.from(cells, (cell) => HEADINGS.find(textOf(cell)));
  const header = sheet.rows.findIndex((cells) => fieldsIn(cells).includes('kind') && fieldsIn(cells).includes('from'));
  if (header === -1) return undefined;
  const fields = fieldsIn(sheet.rows[header]).map((field, column, all) =>
    all.indexOf(field) === column ? field : undefined,
  );
  const rows = sheet.rows.flatMap((cells, row) =>
    row > header && cells?.some((cell) => cell !== undefined) ? row : [],
  );
  fields.forEach((field, column) => {
    const heading = textOf(cellAt(sheet, header, column));
    // A misspelt heading for the item would make every event one for all items.
    if (!field && heading)
      report.note(
        { sheet, row: header, column },
        msg('The column {heading} is not read.', { heading: quote(heading) }),
      );
    if (field === 'effect') spelling.studyNumbers(sheet, [column], rows);
    if (field === 'from' || field === 'to')
      spelling.studyPeriods(
        sheet,
        rows.map((row) => cellAt(sheet, row, column)),
      );
  });

  const valueOf = (field: FieldName, cell: Exclude<Cell, undefined>, column: number): unknown => {
    if (field === 'kind') return KINDS.find(textOf(cell)) ?? textOf(cell);
    if (field === 'from' || field === 'to') return spelling.label(sheet, cell, undefined);
    if (field !== 'effect') return field === 'note' ? textOf(cell) : readCode(cell);
    const figure = spelling.number(sheet, cell);
    if (figure instanceof Unreadable) return figure;
    return !figure.percent && textOf(cellAt(sheet, header, column)).includes('%') ? figure.value / 100 : figure.value;
  };
  const earlier = report.problems.length;
  const events = rows.map((row) => {
    const entries = fields.flatMap((field, column) => {
      const cell = cellAt(sheet, row, column);
      if (!field || cell === undefined) return [];
      const value = valueOf(field, cell, column);
      if (value instanceof Unreadable) report.problems.push(findingAt({ sheet, row, column }, value.cause, value.asks));
      return [[field, value]];
    });
    return Object.fromEntries(entries) as EventRow;
  });
  if (report.problems.length > earlier) return { events };
  for (const { row = 0, field, cause } of checkEvents(events))
    report.problems.push(
      findingAt({ sheet, row: rows[row - 1], column: fields.indexOf(field as FieldName), field }, cause),
    );
  return { events };
}
