import { obtain } from '@chainplan/lists';
import {
  CaseError,
  describeProblem,
  inEachLanguage,
  type Language,
  msg,
  type Problem,
  quote,
  type Text,
} from '@chainplan/tables';
import { addressOf, columnName, filled, type Sheet, textOf } from './cells.js';

/** What a file cannot settle, and a choice can. */
export type Question = 'decimal' | 'dateOrder' | 'year' | 'columns' | 'units';

/** A problem, or a remark on what was left out or taken in a certain way. Its `row` counts as the sheet does. */
export interface Finding extends Problem {
  sheet?: string;
  cell?: string;
  asks?: Question;
}

export interface Place {
  sheet: Sheet;
  row?: number;
  column?: number;
  table?: string;
  field?: string;
}

/** Why a value cannot be read. */
export class Unreadable {
  constructor(
    readonly cause: Text,
    readonly asks?: Question,
  ) {}
}

export function describeFinding(finding: Finding, language: Language): string {
  const { sheet, cell } = finding;
  const where = [sheet, cell && msg('cell {cell}', { cell })[language]].filter(Boolean).join(', ');
  return where ? `${where}: ${describeProblem(finding, language)}` : describeProblem(finding, language);
}

/** For a file that cannot be opened at all. */
export function refuse(file: string, cause: Text): never {
  const finding: Finding = { sheet: file, cause };
  throw new CaseError([finding]);
}

export function findingAt({ sheet, row, column, table, field }: Place, cause: Text, asks?: Question): Finding {
  const cell = row === undefined ? undefined : addressOf(row, column ?? 0);
  return { sheet: sheet.name, cell, table, row: row === undefined ? undefined : row + 1, field, cause, asks };
}

export const WHY = {
  title: msg('above the header'),
  note: msg('a note, without figures'),
  header: msg('the header again'),
  total: msg('a total'),
  statistic: msg('worked out from the other figures'),
  year: msg('the year of the rows under it'),
  unused: msg('not mapped to a field'),
  otherPeriod: msg('not one of the periods'),
} as const;

export const MOST_PROBLEMS = 1000;
const MOST_NAMED = 12;

interface LeftOut {
  sheet: Sheet;
  axis: 'row' | 'column';
  why: Text;
  count: number;
  named: string[];
}

/** Everything that one reading has to say. */
export class Report {
  readonly problems: Finding[] = [];
  private readonly remarks: Finding[] = [];
  private readonly leftOut = new Map<string, LeftOut>();
  private readonly asked = new Set<string>();
  private readonly kept = new Set<string>();

  problem(place: Place, why: Text | Unreadable): void {
    const { cause, asks } = why instanceof Unreadable ? why : { cause: why, asks: undefined };
    // One answer settles every cell, so one cell of each sheet asks.
    if (
      asks &&
      asks !== 'columns' &&
      asks !== 'units' &&
      this.asked.size === this.asked.add(`${asks} ${place.sheet.name}`).size
    )
      return;
    if (this.problems.length < MOST_PROBLEMS) this.problems.push(findingAt(place, cause, asks));
    else
      this.problems[MOST_PROBLEMS] = {
        cause: msg('There are more problems. Mend these first.'),
      };
  }

  note(place: Place, cause: Text): void {
    if (this.remarks.length < MOST_PROBLEMS) this.remarks.push({ ...findingAt(place, cause), row: undefined });
  }

  /** On the files as a whole. */
  remark(cause: Text): void {
    this.remarks.push({ cause });
  }

  leaveRow(sheet: Sheet, row: number, why: Text): void {
    this.leave(sheet, 'row', why, () => `${row + 1} ${quote(textOf(filled(sheet.rows[row])[0]))}`);
  }

  /** Another reader takes this column, so it is not listed as left out. */
  keepColumn(sheet: Sheet, index: number): void {
    this.kept.add(`${sheet.file}/${sheet.name}/${index}`);
  }

  leaveColumn(sheet: Sheet, { index, heading }: { index: number; heading: string }, why: Text): void {
    if (this.kept.has(`${sheet.file}/${sheet.name}/${index}`)) return;
    this.leave(sheet, 'column', why, () => `${columnName(index)} ${heading && quote(heading)}`.trim());
  }

  leaveSheet(sheet: Sheet, why: Text): void {
    this.note({ sheet }, msg('Left out: {why}.', { why }));
  }

  get notes(): Finding[] {
    const lists = [...this.leftOut.values()].map(({ sheet, axis, why, count, named }) => {
      const more =
        count > named.length ? msg(' and {count} more', { count: count - named.length }) : inEachLanguage(() => '');
      const what = axis === 'row' ? msg('row') : msg('column');
      const lead = msg('Left out');
      return {
        sheet: sheet.name,
        cause: inEachLanguage(
          (language) =>
            `${lead[language]} (${why[language]}): ${what[language]}${count > 1 ? 's' : ''} ${named.join(', ')}${more[language]}.`,
        ),
      };
    });
    return [...this.remarks, ...lists];
  }

  private leave(sheet: Sheet, axis: LeftOut['axis'], why: Text, name: () => string): void {
    const key = `${sheet.file}/${sheet.name}/${axis}/${why.en}`;
    const list = obtain(this.leftOut, key, () => ({ sheet, axis, why, count: 0, named: [] }));
    if (++list.count <= MOST_NAMED) list.named.push(name());
  }
}
