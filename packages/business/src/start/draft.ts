import { obtain } from '@chainplan/lists';
import {
  type AnyRow,
  type CompanyTableName,
  companyTables,
  type InSheet,
  keyOf,
  msg,
  rowKey,
  type Text,
} from '@chainplan/tables';

/** A figure, with where it came from. One that rests on an assumption is one too. */
export interface Sourced {
  value: number;
  from: Text;
  isAssumed?: boolean;
}

export interface ProposedRow {
  key: string;
  table: CompanyTableName;
  /** All its fields but the figures. */
  codes: Record<string, string | number | boolean | undefined>;
  figures: Record<string, Sourced>;
  from: Text;
}

/** Something that the files do not say. */
export interface Gap {
  key: string;
  question: Text;
  isPercent?: boolean;
  /** What holds without an answer. */
  assumed?: number;
  answer?: number;
  /** Nothing can be saved until it has an answer. */
  isRequired?: boolean;
}

export function placeOf({ sheet, row }: InSheet): Text {
  return msg('{sheet}, row {row}', { sheet, row: String(row) });
}

export function stated(value: number | undefined, line: InSheet): Sourced | undefined {
  return value === undefined ? undefined : { value, from: placeOf(line) };
}

export function proposedKey(table: CompanyTableName, codes: AnyRow): string {
  return `${table} ${rowKey(companyTables[table], codes)}`;
}

/** The rows and the questions so far. */
export class Draft {
  readonly rows = new Map<string, ProposedRow>();
  readonly gaps = new Map<string, Gap>();
  readonly warnings: Text[] = [];

  constructor(private readonly answers: Readonly<Record<string, number>>) {}

  has(table: CompanyTableName, codes: AnyRow): boolean {
    return this.rows.has(proposedKey(table, codes));
  }

  /** Of two rows with one key, the first holds. */
  add(
    table: CompanyTableName,
    codes: ProposedRow['codes'],
    from: Text,
    given: Record<string, Sourced | undefined> = {},
  ): void {
    const key = proposedKey(table, codes);
    const figures = Object.entries(given).flatMap(([field, figure]): [string, Sourced][] =>
      figure ? [[field, { ...figure, value: +figure.value.toPrecision(12) }]] : [],
    );
    obtain(this.rows, key, () => ({ key, table, codes, from, figures: Object.fromEntries(figures) }));
  }

  answerTo(about: string[]): number | undefined {
    return this.answers[keyOf(...about)];
  }

  /** The planner's answer, or else the assumption if there is one. */
  ask(about: string[], gap: Omit<Gap, 'key' | 'answer'>): Sourced | undefined {
    const key = keyOf(...about);
    const answer = this.answerTo(about);
    this.gaps.set(key, { ...gap, key, answer });
    if (answer !== undefined) return { value: answer, from: msg('Your answer') };
    return gap.assumed === undefined ? undefined : { value: gap.assumed, from: msg('In no file'), isAssumed: true };
  }
}
