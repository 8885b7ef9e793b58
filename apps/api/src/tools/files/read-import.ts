import { createHash } from 'node:crypto';
import { at, Lookup } from '@chainplan/lists';
import {
  type Choices,
  type Finding,
  type Mapping,
  type NamedBytes,
  onItsCell,
  openFiles,
  overlay,
  readDatedTables,
  readHistory,
  type ReadRow,
  Report,
  type SheetLayout,
} from '@chainplan/sheets';
import { type AnyRow, CaseError, msg, rowKey } from '@chainplan/tables';
import type { TableChange } from '../../core/tables/edit.js';
import type { Import } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { type Destination, rowsIn, TABLE_SETS } from './destinations.js';
import { asChange, byKey, isSame, type RowDifference, type TableDifference } from './difference.js';
import { asFirstSeen, keepingLater } from './later-changes.js';

export interface ImportOptions extends Choices {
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
  /** The remembered mappings that were used, with the given ones over them. */
  mappings: (Mapping & { remembered: boolean })[];
  problems: Finding[];
  notes: Finding[];
  differences: (TableDifference & { unchanged: number; quantity?: number; later: RowDifference[] })[];
  changes: TableChange[];
}

const NOT_YOURS = msg("You can change only rows that carry your own company's code.");

export async function readImport(actor: Actor, draft: Import, options: ImportOptions): Promise<ImportReading> {
  const { open } = TABLE_SETS[draft.into];
  const tables = new Lookup(Object.entries(TABLE_SETS[draft.into].tables));
  const destination = await open(actor, draft.targetId);
  const { cycle, mayEdit = () => true } = destination;
  const report = new Report();
  const mappings = await withRemembered(actor, draft, options.mappings ?? []);
  const { sheets, layouts, read, sales } = await readFiles(actor, draft, destination, { ...options, mappings }, report);

  const stored = await destination.stored(sales && !options.replace ? { sales } : undefined);
  const items = sales && !options.replace ? [...new Set(sales.map(({ item }) => item as string))] : undefined;
  const seen = await asFirstSeen(actor, draft, { rows: stored, items });
  const origins = new Map<AnyRow, ReadRow>();
  const differences = [...tables]
    .filter(([name]) => (sales ? layouts.some(({ table }) => table) : read[name]))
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
      for (const origin of read[name] ?? []) compare(origin.values, origin);
      for (const [key, before] of options.replace ? others : [])
        if (mayEdit(name, before) && !settled(key, before)) rows.push({ before });
      return {
        table: name,
        rows,
        later,
        unchanged,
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
  const used = mappings.filter(({ layout }) => layouts.some((each) => each.layout === layout));
  const stamp = createHash('sha256')
    .update(JSON.stringify([draft.bytes, destination.revision, cycle, options, used]))
    .digest('base64url');
  return {
    destination,
    stamp,
    sheets,
    layouts,
    mappings: used,
    problems: report.problems,
    notes: report.notes,
    differences,
    changes,
  };
}

interface Contents {
  sheets: string[];
  layouts: SheetLayout[];
  read: Record<string, ReadRow[]>;
  sales?: AnyRow[];
}

async function readFiles(
  actor: Actor,
  draft: Import,
  { cycle }: Destination,
  choices: Choices,
  report: Report,
): Promise<Contents> {
  try {
    const opened = await openFiles(await filesOf(actor, draft));
    const sheets = opened.map(({ name }) => name);
    if (!cycle) {
      const { sales, layouts } = readHistory(opened, choices, report, { datesOnly: true });
      return { sheets, layouts, read: {}, sales: sales as unknown as AnyRow[] };
    }
    const { rows, layouts } = readDatedTables(opened, TABLE_SETS[draft.into].tables, cycle.grain, choices, report);
    if (!layouts.some(({ table }) => table))
      report.problems.push({
        cause: msg('No sheet is known to hold one of the tables. Say which table it holds.'),
        asks: 'columns',
      });
    return { sheets, layouts, read: rows };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    report.problems.push(...error.problems);
    return { sheets: [], layouts: [], read: {} };
  }
}

async function filesOf({ app }: Actor, { id, files }: Import): Promise<NamedBytes[]> {
  const parts = await app.db.importPart.findMany({ where: { importId: id }, orderBy: { position: 'asc' } });
  return files.map((name) => ({
    name,
    bytes: Buffer.concat(parts.filter((part) => part.name === name).map(({ base64 }) => Buffer.from(base64, 'base64'))),
  }));
}

async function withRemembered(
  { reader }: Actor,
  { into }: Import,
  given: readonly Mapping[],
): Promise<ImportReading['mappings']> {
  const remembered = await reader.importMapping.findMany({ where: { into } });
  const mappings = new Map(remembered.map(({ layout, mapping }) => [layout, { ...mapping, remembered: true }]));
  for (const mapping of given) {
    const old = mappings.get(mapping.layout);
    // Another table has other fields.
    const kept = mapping.table === undefined || mapping.table === old?.table ? (old?.columns ?? []) : [];
    const columns = [
      ...new Map([...kept, ...(mapping.columns ?? [])].map((column) => [column.heading, column])).values(),
    ];
    mappings.set(mapping.layout, { ...old, ...mapping, columns, remembered: !!old?.remembered });
  }
  return [...mappings.values()];
}
