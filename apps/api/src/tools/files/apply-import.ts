import { gunzipSync, gzipSync } from 'node:zlib';
import { Lookup } from '@chainplan/lists';
import { describeFinding } from '@chainplan/sheets';
import { inEachLanguage, keyFields, msg, quote, rowKey, rowsIn } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import type { Import } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { type Transaction } from '../../platform/database/database.js';
import { manyBadInputs, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { type Destination, TABLE_SETS } from './destinations.js';
import { asChange, byKey, countsOf, isSame, reversed, rowOf, type TableDifference } from './difference.js';
import { ALREADY_APPLIED } from './drafts.js';
import { type ImportOptions, readImport } from './read-import.js';

/** For each set of tables, so that what it takes to undo them does not pile up. */
const IMPORTS_KEPT = 10;

/** The rows, the record of the import and its mappings are saved in one transaction. */
export async function applyImport(
  actor: Actor,
  draft: Import,
  options: ImportOptions,
  previewed: string,
): Promise<void> {
  const { destination, stamp, problems, differences, changes, mappings } = await readImport(actor, draft, options);
  if (stamp !== previewed)
    throw new Refusal('STALE', msg('Something has changed since the preview. Look at it again.'));
  if (problems.length > 0)
    throw manyBadInputs(
      problems.map((problem) => ({
        path: ['importId'],
        message: inEachLanguage((language) => describeFinding(problem, language)),
      })),
    );
  const { id, companyId, into, targetId, files } = draft;
  const record = async (tx: Transaction): Promise<void> => {
    const data = { appliedAt: new Date(), bytes: 0, ...countsOf(differences.flatMap(({ rows }) => rows)) };
    const { count } = await tx.import.updateMany({ where: { id, appliedAt: null, bytes: draft.bytes }, data });
    if (count === 0) throw ALREADY_APPLIED;
    const base64 = gzipSync(JSON.stringify(differences.map(({ table, rows }) => ({ table, rows }))), {
      level: 1,
    }).toString('base64');
    await tx.importPart.deleteMany({ where: { importId: id } });
    await tx.importPart.createMany({ data: { importId: id, position: 0, name: '', base64 } });
    const old = await tx.import.findMany({
      where: { companyId, targetId, appliedAt: { not: null } },
      orderBy: { appliedAt: 'desc' },
      skip: IMPORTS_KEPT,
    });
    await tx.import.deleteMany({ where: { id: { in: old.map((each) => each.id) } } });
    for (const { mapping } of mappings) {
      const key = { companyId, into, layout: mapping.layout };
      await tx.importMapping.upsert({
        where: { companyId_into_layout: key },
        create: { ...key, mapping },
        update: { mapping },
      });
    }
    const names = files.map(quote).join(', ');
    await audit(tx, actor, { action: 'applyImport', message: msg('Imported {names}.', { names }) });
  };
  await saveWith(actor, destination, changes, record);
}

/** Puts back the rows that the import touched. Later work on other rows stays. */
export async function undoImport(actor: Actor, { id, into, targetId, files }: Import): Promise<void> {
  const { open } = TABLE_SETS[into];
  const tables = new Lookup(Object.entries(TABLE_SETS[into].tables));
  const destination = await open(actor, targetId);
  const part = await actor.app.db.importPart.findFirst({ where: { importId: id, name: '' } });
  if (!part) throw NOTHING_TO_UNDO;
  const differences = JSON.parse(gunzipSync(Buffer.from(part.base64, 'base64')).toString()) as TableDifference[];
  const stored = await destination.stored(
    Object.fromEntries(differences.map(({ table, rows }) => [table, rows.map(rowOf)])),
  );
  const changes = differences
    .filter(({ rows }) => rows.length > 0)
    .map(({ table: name, rows }) => {
      const table = tables.of(name);
      const present = byKey(table, rowsIn(stored, name));
      const edited = rows.find((row) => !isSame(present.get(rowKey(table, rowOf(row))), row.after));
      if (!edited) return asChange({ table: name, rows: rows.map(reversed) }, table);
      const key = keyFields(table)
        .flatMap((field) => rowOf(edited)[field] ?? [])
        .map(quote)
        .join(', ');
      throw notNow(
        msg(
          '{label}, {key} was changed after this import, and undoing it would lose that. Undo the later change first.',
          { label: table.label, key },
        ),
      );
    });
  await saveWith(actor, destination, changes, async (tx) => {
    if ((await tx.importPart.deleteMany({ where: { id: part.id } })).count === 0) throw NOTHING_TO_UNDO;
    await tx.import.update({ where: { id }, data: { undoneAt: new Date() } });
    const names = files.map(quote).join(', ');
    await audit(tx, actor, {
      action: 'undoImport',
      message: msg('Undid the import of {names}.', { names }),
    });
  });
}

const NOTHING_TO_UNDO = notNow(msg('This import is not applied, or is already undone.'));

/** Without changes nothing is revised, so that no signature or approval lapses. */
function saveWith(
  actor: Actor,
  destination: Destination,
  ...[changes, record]: Parameters<Destination['save']>
): Promise<unknown> {
  return changes.length > 0 ? destination.save(changes, record) : actor.app.db.$transaction(record);
}
