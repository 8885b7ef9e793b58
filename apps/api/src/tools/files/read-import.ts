import { createHash } from 'node:crypto';
import { at, Lookup } from '@chainplan/lists';
import {
  type Choices,
  type Finding,
  matchStoredKeys,
  memberExamples,
  onItsCell,
  openFiles,
  overlay,
  readDatedTables,
  readHistory,
  type ReadRow,
  Report,
  type SheetLayout,
  withoutExampleSales,
} from '@chainplan/sheets';
import { type AnyRow, CaseError, type Feature, featuresIn, msg, rowKey, rowsIn, type Tables } from '@chainplan/tables';
import type { TableChange } from '../../core/tables/edit.js';
import type { Import } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { type Destination, TABLE_SETS, type TableRows } from './destinations.js';
import { asChange, byKey, isSame, type RowDifference, type TableDifference } from './difference.js';
import { asFirstSeen, keepingLater } from './later-changes.js';
import { filesOf } from './pieces.js';
import { type GivenMapping, type UsedMapping, withRemembered } from './remembered.js';

export interface ImportOptions extends Choices {
  mappings?: readonly GivenMapping[];
  /** Items and sites that the files name, and that no list has, are added. */
  addUnlisted?: boolean;
  /** In the tables that the files hold, rows that they lack are removed. */
  replace?: boolean;
  /** Cells that were saved after the first preview stay as they are. */
  keepLater?: boolean;
}

/** What an import would do, and all that stands in its way. */
export interface ImportReading {
  destination: Destination;
  /** Of all that decides what the import does. */
  stamp: string;
  sheets: string[];
  layouts: SheetLayout[];
  /** Those that the company has or asks for, and those that the files have. */
  features: Feature[];
  /** The remembered mappings that were used, with the given ones over them. */
  mappings: UsedMapping[];
  /** Of items and of sites. */
  codes: { table: string; listed: string[]; unlisted: string[] }[];
  problems: Finding[];
  notes: Finding[];
  differences: (TableDifference & {
    unchanged: number;
    quantity?: number;
    outside: string[];
    later: RowDifference[];
  })[];
  changes: TableChange[];
}

const NOT_CONFIRMED = msg(
  'The last file with these headings was given a value for all rows, or a factor. Say whether that holds for this file too.',
);
const NOT_YOURS = msg("You can change only rows that carry your own company's code.");

export async function readImport(actor: Actor, draft: Import, options: ImportOptions): Promise<ImportReading> {
  const { open } = TABLE_SETS[draft.into];
  const tables = new Lookup(Object.entries(TABLE_SETS[draft.into].tables));
  const destination = await open(actor, draft.targetId);
  const { cycle, mayEdit = () => true } = destination;
  const report = new Report();
  const mappings = await withRemembered(actor, draft, options.mappings ?? []);
  const choices = { ...options, mappings: mappings.map(({ mapping }) => mapping) };
  const whole = cycle && (await destination.stored());
  const contents = await readFiles(actor, draft, { ...destination, stored: whole }, choices, report);
  const { sheets, layouts, read, sales, implied = {} } = contents;
  const used = mappings.filter(({ mapping }) => layouts.some(({ layout }) => layout === mapping.layout));
  for (const { layout, table, sheets } of layouts)
    if (table && used.some(({ mapping, lastTime }) => lastTime && mapping.layout === layout))
      report.problems.unshift({ sheet: sheets[0], cause: NOT_CONFIRMED, asks: 'columns' });
  const added = options.addUnlisted ? implied : {};

  const stored = whole ?? (await destination.stored(sales && !options.replace ? { sales } : undefined));
  const items = sales && !options.replace ? [...new Set(sales.map(({ item }) => item as string))] : undefined;
  const seen = await asFirstSeen(actor, draft, { rows: stored, items });
  const origins = new Map<AnyRow, ReadRow>();
  const differences = [...tables]
    .filter(([name]) => (sales ? layouts.some(({ table }) => table) : (read[name] ?? added[name])))
    .map(([name, table]) => {
      const others = byKey(table, rowsIn(stored, name));
      const first = byKey(table, seen[name] ?? []);
      const rows: RowDifference[] = [];
      const later: RowDifference[] = [];
      const settled = (key: string, before?: AnyRow, after?: AnyRow): AnyRow | undefined => {
        const kept = keepingLater(first.get(key), before, after);
        if (isSame(kept, after)) return after;
        later.push({ before: kept, after } as RowDifference);
        return options.keepLater ? kept : after;
      };
      let unchanged = 0;
      const compare = (values: AnyRow, origin?: ReadRow): void => {
        const key = rowKey(table, values);
        const before = others.get(key);
        const after = settled(key, before, origin && cycle ? overlay(before ?? {}, origin, cycle.horizon) : values);
        others.delete(key);
        if (origin && after) origins.set(after, origin);
        if (!after || isSame(before, after)) unchanged++;
        else if (mayEdit(name, after)) rows.push({ before, after });
        else report.problems.push(...onItsCell({ cause: NOT_YOURS }, origin));
      };
      for (const sale of sales ?? []) compare(sale);
      matchStoredKeys(table, read[name] ?? [], rowsIn(stored, name), report);
      for (const origin of [...(read[name] ?? []), ...(added[name] ?? [])]) compare(origin.values, origin);
      for (const [key, before] of options.replace && (sales ?? read[name]) ? others : [])
        if (mayEdit(name, before) && !settled(key, before)) rows.push({ before });
      return {
        table: name,
        rows,
        later,
        unchanged,
        outside: outsideHorizon(read[name] ?? [], cycle?.horizon ?? [], report),
        quantity: sales?.reduce((sum, sale) => sum + (sale['quantity'] as number), 0),
      };
    });

  const changes = differences
    .filter(({ rows }) => rows.length > 0)
    .map((difference) => asChange(difference, tables.of(difference.table)));
  // A table that could not be read would make every reference to it look wrong.
  const isReadable = !report.problems.some(({ asks }) => asks === 'columns');
  try {
    if (changes.length > 0 && isReadable) await destination.check(stored, changes);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    for (const { path, message } of error.details.problems ?? [{ path: [], message: error.text }]) {
      const [, change, list, row, field] = path as [string?, number?, string?, number?, string?];
      const origin =
        list === 'upsert' && change !== undefined && row !== undefined
          ? origins.get(at(at(changes, change).upsert, row))
          : undefined;
      report.problems.push(
        ...onItsCell({ field, cause: message }, origin).map((finding) => ({ ...finding, field: undefined })),
      );
    }
  }
  const stamp = createHash('sha256')
    .update(JSON.stringify([draft.bytes, destination.revision, cycle, options, used]))
    .digest('base64url');
  return {
    destination,
    stamp,
    sheets,
    layouts,
    features: featuresIn(TABLE_SETS[draft.into].tables, whole ?? {}, [
      ...(destination.needs ?? []),
      ...layouts.flatMap((layout) => featuresOf(layout, TABLE_SETS[draft.into].tables)),
    ]),
    mappings: used,
    codes: ['items', 'sites'].flatMap((table) => {
      const [own, more] = [read, implied].map((rows) => (rows[table] ?? []).map(({ values }) => values));
      const codesOf = (rows: AnyRow[] = []): string[] => [...new Set(rows.flatMap(({ id }) => (id as string) ?? []))];
      const listed = whole?.[table];
      return listed ? { table, listed: codesOf([...listed, ...(own ?? [])]), unlisted: codesOf(more) } : [];
    }),
    problems: report.problems,
    notes: report.notes,
    differences,
    changes,
  };
}

function featuresOf({ table, columns, constants = [] }: SheetLayout, tables: Tables): Feature[] {
  const row = Object.fromEntries([...columns, ...constants].map(({ field }) => [field, true]));
  return table ? featuresIn(tables, { [table]: [row] }) : [];
}

/** The periods that the files have figures for, and that are not being planned. */
function outsideHorizon(rows: readonly ReadRow[], horizon: readonly string[], report: Report): string[] {
  const outside = new Set<string>();
  for (const { series } of rows)
    for (const figures of series?.values() ?? [])
      for (const [period, figure] of figures)
        if (figure !== undefined && !horizon.includes(period)) outside.add(period);
  const periods = [...outside].sort();
  const span = (all: readonly string[]): string => [...new Set([all[0], all.at(-1)])].join(' … ');
  if (periods.length > 0)
    report.note(
      { sheet: at(rows, 0).from.sheet },
      msg(
        'It has figures outside the horizon of {horizon}, in {count, plural, one {# period} other {# periods}}: {periods}.',
        {
          horizon: span(horizon),
          count: periods.length,
          periods: span(periods),
        },
      ),
    );
  return periods;
}

interface Contents {
  sheets: string[];
  layouts: SheetLayout[];
  read: Record<string, ReadRow[]>;
  implied?: Record<string, ReadRow[]>;
  sales?: AnyRow[];
}

async function readFiles(
  actor: Actor,
  draft: Import,
  { cycle, stored, needs }: Pick<Destination, 'cycle' | 'needs'> & { stored?: TableRows },
  choices: Choices,
  report: Report,
): Promise<Contents> {
  try {
    const files = await filesOf(actor, draft);
    for (const { doubt } of files) if (doubt) report.remark(doubt);
    const opened = await openFiles(files);
    const sheets = opened.map(({ name }) => name);
    if (!cycle) {
      const { sales, layouts } = readHistory(opened, choices, report, { datesOnly: true });
      return { sheets, layouts, read: {}, sales: withoutExampleSales(sales as unknown as AnyRow[], opened, report) };
    }
    const { into } = draft;
    const { rows, layouts, implied } = readDatedTables(opened, TABLE_SETS[into].tables, cycle.grain, choices, report, {
      stored,
      needs,
      examples: (language, periods) => memberExamples(language, periods, cycle.own, cycle.partner)[into],
    });
    if (!layouts.some(({ table }) => table))
      report.problems.push({
        cause: msg('No sheet is known to hold one of the tables. Say which table it holds.'),
        asks: 'columns',
      });
    return { sheets, layouts, read: rows, implied };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    report.problems.push(...error.problems);
    return { sheets: [], layouts: [], read: {} };
  }
}
