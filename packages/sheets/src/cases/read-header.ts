import { Lookup } from '@chainplan/lists';
import { CASE_KINDS, type CaseKindName, type Fields, msg, nearest, quote, withSuggestion } from '@chainplan/tables';
import { type Cell, cellAt, cellsIn, filled, type Sheet, textOf } from '../cells.js';
import { Names } from '../layout/headings.js';
import { type Place, type Report, Unreadable, WHY } from '../report.js';
import type { Spelling } from '../spelling/spelling.js';
import { looksLikeNote, totalLabel } from '../spelling/words.js';
import { isNumeric, namesOf } from '../tables/field-names.js';
import { readValue, scaleIn } from '../tables/read-value.js';
import { caseTable } from './case-sheets.js';

const KINDS = Object.keys(CASE_KINDS) as CaseKindName[];
const KIND_NAMES = new Names(
  KINDS.flatMap((kind) => [kind, ...Object.values(CASE_KINDS[kind].label)].map((name) => [name, kind] as const)),
);
const ANY_FIELD = new Names(KINDS.flatMap((kind) => namesOf(caseTable(kind).fields)));
const SEARCHED = 100;

interface Entry {
  heading: string;
  cell: Cell;
  row: number;
  column: number;
}

/** A case's single values: in a row under their names, or in a column beside them. */
export class CaseHeader {
  private readonly entries: Entry[];
  readonly places = new Map<string, Place>();

  constructor(
    private readonly sheet: Sheet,
    private readonly spelling: Spelling,
    private readonly report: Report,
  ) {
    const rows = sheet.rows.slice(0, SEARCHED).flatMap((cells, row) => (filled(cells).length > 0 ? row : []));
    const named = rows.flatMap((row) =>
      cellsIn(sheet, row)
        .slice(0, SEARCHED)
        .flatMap((cell, column) => (ANY_FIELD.find(textOf(cell)) ? { row, column } : [])),
    );
    const inLine = (axis: 'row' | 'column', at: number): number => named.filter((each) => each[axis] === at).length;
    const most = (axis: 'row' | 'column'): number =>
      named.map((each) => each[axis]).sort((a, b) => inLine(axis, b) - inLine(axis, a))[0] ?? 0;
    const [row, column] = [most('row'), most('column')];

    const below = rows.find((each) => each > row) ?? row + 1;
    const isColumn =
      inLine('column', column) > inLine('row', row) || !!KIND_NAMES.find(textOf(cellAt(sheet, row, column + 1)));
    this.entries = isColumn
      ? rows.map((row) => ({
          heading: textOf(cellAt(sheet, row, column)),
          cell: cellAt(sheet, row, column + 1),
          row,
          column: column + 1,
        }))
      : Array.from(sheet.rows[row] ?? [], (heading, column) => ({
          heading: textOf(heading),
          cell: cellAt(sheet, below, column),
          row: below,
          column,
        }));
    for (const { row, column } of this.entries.filter(({ cell }) => cell !== undefined)) {
      if (
        KINDS.some((kind) =>
          isNumeric(
            CASE_KINDS[kind].header[
              ANY_FIELD.find(textOf(isColumn ? cellAt(sheet, row, column - 1) : cellAt(sheet, most('row'), column))) ??
                ''
            ],
          ),
        )
      )
        spelling.studyNumbers(sheet, [column], [row]);
    }
    for (const other of isColumn ? [] : rows.filter((each) => each !== row && each !== below)) {
      const [first, ...rest] = filled(sheet.rows[other]);
      if (other < row || rest.length === 0 || totalLabel(textOf(first)) || looksLikeNote(textOf(first)))
        report.leaveRow(sheet, other, other < row ? WHY.title : WHY.note);
      else report.problem({ sheet, row: other }, msg('This sheet has one row of values, and this is a second.'));
    }
    if (
      !isColumn &&
      sheet.delimiter &&
      sheet.rows[below]?.slice(this.entries.length).some((cell) => cell !== undefined)
    )
      report.problem(
        { sheet, row: below },
        msg('The line has more fields than the header. Put quotes around a value that holds the delimiter.'),
      );
  }

  /** As it is written, if it is none of the kinds. */
  get kind(): string | undefined {
    const { cell } = this.entries.find(({ heading }) => ANY_FIELD.find(heading) === 'kind') ?? {};
    return cell === undefined ? undefined : (KIND_NAMES.find(textOf(cell)) ?? textOf(cell));
  }

  get formatVersion(): number | undefined {
    const { cell } = this.entries.find(({ heading }) => ANY_FIELD.find(heading) === 'formatVersion') ?? {};
    return /^\d+$/.test(textOf(cell)) ? Number(textOf(cell)) : undefined;
  }

  /** Null stands for a value whose problem is reported. */
  read(fields: Fields): Record<string, unknown> {
    const { sheet, spelling, report } = this;
    const names = new Names(namesOf(fields));
    const definitions = new Lookup(Object.entries(fields));
    const values: Record<string, unknown> = {};
    for (const { heading, cell, row, column } of this.entries) {
      const field = names.find(heading);
      const place = { sheet, row, column, field };
      if (field) this.places.set(field, place);
      if (cell === undefined || field === 'kind') continue;
      const slip = field
        ? undefined
        : nearest(
            heading,
            namesOf(fields).map(([words]) => words),
          );
      if (slip) report.problem(place, withSuggestion(msg('{heading} is unknown.', { heading: quote(heading) }), slip));
      else if (!field)
        report.note(place, msg('Left out ({unused}): {heading}.', { unused: WHY.unused, heading: quote(heading) }));
      else {
        const twice = field in values && new Unreadable(msg('It is given twice.'));
        const value =
          twice || scaleIn(heading) || readValue(definitions.of(field), cell, { sheet, column, heading, spelling });
        values[field] = value instanceof Unreadable ? (report.problem(place, value), null) : value;
      }
    }
    return values;
  }
}
