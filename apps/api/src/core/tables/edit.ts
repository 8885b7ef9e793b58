import { at } from '@chainplan/lists';
import {
  type AnyRow,
  inEachLanguage,
  keyFields,
  msg,
  type Problem,
  quote,
  rowKey,
  type Table,
  type Text,
} from '@chainplan/tables';
import type { Transaction } from '../../platform/database/database.js';
import { Checks } from '../../platform/refusals/checks.js';
import { type InputProblem, manyBadInputs } from '../../platform/refusals/refusal.js';

export interface TableChange<Name extends string = string> {
  table: Name;
  upsert: AnyRow[];
  remove: AnyRow[];
  replace: boolean;
}

/** More to do in an edit's transaction, once its rows are written. */
export type Alongside = (tx: Transaction) => Promise<void>;

export interface Rules<Name extends string> {
  tables: Record<Name, Table>;
  /** Every problem of the tables as they would be. */
  check: (data: Record<Name, AnyRow[]>) => Problem[];
  sees?: (table: Name, row: AnyRow) => boolean;
  mayEdit?: (table: Name, row: AnyRow) => boolean;
}

export interface Write<Name extends string> {
  table: Name;
  rows: AnyRow[];
  removedKeys: string[];
}

/** PostgreSQL indexes keys of up to about 2,700 bytes, and a plan's lines join several. */
const LONGEST_CODE = 100;
const TOO_LONG = msg('A code has at most {longestCode} characters.', { longestCode: LONGEST_CODE });
const MOST_PROBLEMS = 1000;

/** Works out what a set of changes writes. Throws, with every problem, unless the tables are sound afterwards. */
export function planEdit<Name extends string>(
  present: Record<Name, AnyRow[]>,
  changes: readonly TableChange<Name>[],
  rules: Rules<Name>,
): Write<Name>[] {
  const { tables, mayEdit = () => true } = rules;
  checkChanges(changes, rules);
  const next = { ...present };
  const writes = changes.map(({ table, upsert, remove, replace }) => {
    const keyOf = (row: AnyRow): string => rowKey(tables[table], row);
    const rows = upsert.map((row) =>
      Object.values(row).includes(null)
        ? Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null))
        : row,
    );
    const named = new Set(present[table].length > 0 ? [...remove, ...rows].map(keyOf) : []);
    const goes = (row: AnyRow): boolean => named.has(keyOf(row)) || (replace && mayEdit(table, row));
    // The caller's rows come first, so that a problem's row number is its place in the request.
    next[table] = [...rows, ...present[table].filter((row) => !goes(row))];
    return { table, rows, removedKeys: present[table].filter(goes).map(keyOf) };
  });
  const problems = rules
    .check(next)
    .slice(0, MOST_PROBLEMS)
    .map((problem) => locate(problem, next, changes, rules));
  if (problems.length > 0)
    throw manyBadInputs([...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()]);
  return writes;
}

function checkChanges<Name extends string>(
  changes: readonly TableChange<Name>[],
  { tables, mayEdit = () => true }: Rules<Name>,
): void {
  const checks = new Checks();
  changes.forEach((change, c) => {
    const { table } = change;
    const keys = Object.entries(tables[table].fields).filter(([, { key }]) => key);
    checks.that(
      changes.findIndex((other) => other.table === table) === c,
      ['changes', c, 'table'],
      msg('Give each table once.'),
    );
    for (const list of ['upsert', 'remove'] as const) {
      change[list].forEach((row, r) => {
        const path = ['changes', c, list, r];
        checks.that(mayEdit(table, row), path, msg("You can change only rows that carry your own company's code."));
        for (const [name, { required, type }] of keys) {
          const code = row[name];
          checks.that(typeof code !== 'string' || code.length <= LONGEST_CODE, [...path, name], TOO_LONG);
          if (list === 'remove' && required)
            checks.that(
              typeof code === (type === 'number' ? type : 'string'),
              [...path, name],
              msg('Give the whole key of the row to remove.'),
            );
        }
      });
    }
  });
  checks.done();
}

function locate<Name extends string>(
  problem: Problem,
  next: Record<Name, AnyRow[]>,
  changes: readonly TableChange<Name>[],
  { tables, sees = () => true }: Rules<Name>,
): InputProblem {
  if (problem.row === undefined) throw new Error('A check of tables found a problem in no row.');
  const [table, index, { cause }] = [problem.table as Name, problem.row - 1, problem];
  const row = at(next[table], index);
  if (!sees(table, row))
    return {
      path: ['changes'],
      message: msg("Other members' terms still use something that this removes."),
    };
  const { label, fields } = tables[table];
  const field = problem.field?.split(', ')[0];
  const key = keyFields(tables[table]).flatMap((name) => (row[name] === undefined ? [] : quote(row[name])));
  const fieldLabel = Object.entries(fields).find(([name]) => name === field)?.[1].label;
  const message = inEachLanguage(
    (language) => `${[label[language], ...key, fieldLabel?.[language]].filter(Boolean).join(', ')}: ${cause[language]}`,
  );
  const c = changes.findIndex((change) => change.table === table);
  const given = c >= 0 && index < at(changes, c).upsert.length;
  return { path: given ? ['changes', c, 'upsert', index, ...(field ? [field] : [])] : ['changes'], message };
}

/** For the audit trail: which tables were written, and how many rows; never their figures. */
export function describeWrites<Name extends string>(writes: readonly Write<Name>[], tables: Record<Name, Table>): Text {
  const count = ({ table, rows, removedKeys }: Write<Name>): number =>
    new Set([...removedKeys, ...rows.map((row) => rowKey(tables[table], row))]).size;
  return inEachLanguage((language) =>
    writes.map((write) => `${tables[write.table].label[language]} (${count(write)})`).join(', '),
  );
}
