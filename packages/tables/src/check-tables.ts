import { Lookup } from '@chainplan/lists';
import { checkValue, type SeriesForm } from './check-value.js';
import {
  type AnyRow,
  type Fields,
  type IdField,
  keyFields,
  keyOf,
  rowKey,
  type Table,
  type Tables,
} from './definition.js';
import type { Location, Problem } from './problem.js';
import { nearest, withSuggestion } from './suggest.js';
import { inEachLanguage, msg, quote, type Text } from './text.js';

/** Each table's rows, holding only their sound values. A row that is not an object is empty, so numbering holds. */
export type SoundRows = Record<string, AnyRow[]>;

/** Suggestions cost a pass over all ids each, and nobody reads more than this many. */
const MOST_SUGGESTIONS = 200;

export function isRecord(value: unknown): value is AnyRow {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The one table that rows refer to and that nobody enters. */
const MEMBERS = msg('Members');

function inSentence(label: Text): Text {
  return inEachLanguage((language) => label[language].toLocaleLowerCase(language));
}

/** Collects every problem of a case's tables: in values, keys and references. */
export class TableChecker {
  readonly problems: Problem[] = [];

  constructor(private readonly form: SeriesForm) {}

  /** `known` holds further tables that rows may refer to. */
  checkTables(tables: Tables, document: AnyRow, known: SoundRows = {}): SoundRows {
    const sound: SoundRows = {};
    const unreadable = new Set<string>();
    for (const [name, table] of Object.entries(tables)) {
      const rows = document[name] ?? [];
      if (!Array.isArray(rows)) {
        this.problems.push({ table: name, cause: msg('It must be a list of rows.') });
        unreadable.add(name);
      }
      sound[name] = Array.isArray(rows) ? this.checkRows(name, table, rows) : [];
    }
    const rowsByTable = new Lookup(Object.entries({ ...known, ...sound }));
    for (const [name, table] of Object.entries(tables)) {
      for (const [fieldName, field] of Object.entries(table.fields)) {
        if (field.type === 'id' && field.refers && !unreadable.has(field.refers)) {
          this.checkReferences(
            { table: name, field: fieldName },
            field,
            { refers: tables[field.refers]?.label ?? MEMBERS, within: table.fields[field.within ?? '']?.label },
            rowsByTable.of(name),
            rowsByTable.of(field.refers),
          );
        }
      }
    }
    return sound;
  }

  /** `others` are names that may stand beside the fields, and that someone else checks. */
  checkRecord(fields: Fields, record: AnyRow, at: Location, others: readonly string[] = []): AnyRow {
    const sound: Record<string, unknown> = {};
    const known = [...Object.keys(fields), ...others];
    const misspelt = new Set<string | undefined>();
    for (const name of Object.keys(record).filter((name) => !known.includes(name))) {
      const suggestion = nearest(name, known);
      misspelt.add(suggestion);
      const cause = suggestion
        ? withSuggestion(msg('{name} is unknown.', { name: quote(name) }), suggestion)
        : msg('{name} is unknown. Known are: {known}.', { name: quote(name), known: known.join(', ') });
      this.problems.push({ ...at, field: quote(name).replace(/^"|"$/g, ''), cause });
    }
    for (const [name, field] of Object.entries(fields)) {
      const value = record[name];
      if (value === undefined || value === null) {
        if (field.required && !misspelt.has(name)) {
          this.problems.push({
            ...at,
            field: name,
            cause: msg('It is required, but missing.'),
          });
        }
        continue;
      }
      const causes = checkValue(field, value, this.form);
      for (const cause of causes) this.problems.push({ ...at, field: name, cause });
      if (causes.length === 0) sound[name] = value;
      if (field.needs && value !== 0 && (record[field.needs] ?? null) === null) {
        const [own, other] = [field.label, new Lookup(Object.entries(fields)).of(field.needs).label];
        const cause = msg('"{own}" is given, so "{other}" is needed too.', { own, other });
        this.problems.push({ ...at, field: field.needs, cause });
      }
    }
    return sound;
  }

  private checkRows(name: string, table: Table, rows: unknown[]): AnyRow[] {
    const keys = keyFields(table);
    const requiredKeys = Object.entries(table.fields).flatMap(([name, { key, required }]) =>
      key && required ? name : [],
    );
    const firstWithKey = new Map<string, number>();
    return rows.map((given, i) => {
      const at = { table: name, row: i + 1 };
      if (!isRecord(given)) {
        const shown = quote(given);
        this.problems.push({
          ...at,
          cause: msg('{shown} is not a row of fields.', { shown }),
        });
        return {};
      }
      const row = this.checkRecord(table.fields, given, at);
      if (requiredKeys.some((key) => row[key] === undefined)) return row;
      const key = rowKey(table, row);
      const first = firstWithKey.get(key);
      if (first === undefined) {
        firstWithKey.set(key, at.row);
      } else {
        const shown = keys.flatMap((field) => (row[field] === undefined ? [] : quote(row[field]))).join(', ');
        const cause = msg('Duplicate key: row {first} already has {shown}.', { first, shown });
        this.problems.push({ ...at, field: keys.join(', '), cause });
      }
      return row;
    });
  }

  private checkReferences(
    at: Required<Omit<Location, 'row'>>,
    field: IdField,
    labels: { refers: Text; within: Text | undefined },
    rows: AnyRow[],
    targets: AnyRow[],
  ): void {
    const scopeOf = (row: AnyRow): unknown => field.within && row[field.within];
    const known = new Set(targets.map((target) => keyOf(scopeOf(target), target['id'])));
    rows.forEach((row, i) => {
      const id = row[at.field] as string | undefined;
      if (id === undefined || known.has(keyOf(scopeOf(row), id))) return;
      const scope = inEachLanguage((language) =>
        labels.within ? ` (${inSentence(labels.within)[language]} ${quote(scopeOf(row))})` : '',
      );
      const cause = msg('Unknown id: {id} is not in {refers}{scope}.', {
        id: quote(id),
        refers: inSentence(labels.refers),
        scope,
      });
      const inScope =
        this.problems.length < MOST_SUGGESTIONS ? targets.filter((target) => scopeOf(target) === scopeOf(row)) : [];
      const candidates = inScope.flatMap((target) => (target['id'] as string | undefined) ?? []);
      this.problems.push({ ...at, row: i + 1, cause: withSuggestion(cause, nearest(id, candidates)) });
    });
  }
}
