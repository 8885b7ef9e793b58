import { LIMITS, pastLimit } from '@chainplan/sheets';
import { msg } from '@chainplan/tables';
import { once } from '../../core/cycles/named-steps.js';
import type { Import, TableSet } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { requireRole } from '../../platform/graphql/guard.js';
import { checked } from '../../platform/refusals/checks.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { TABLE_SETS } from './destinations.js';
import { hasArrived, type Piece } from './pieces.js';

/** Files that were never applied are kept this long, and only a company's latest. */
const DRAFT_MS = 24 * 3600 * 1000;
const DRAFTS_KEPT = 10;
const MOST_PARTS = 1000;

export const ALREADY_APPLIED = notNow(
  msg('This import is already applied, or its files have changed. Start a new one.'),
);

export async function startImport(actor: Actor, into: TableSet, targetId: string): Promise<Import> {
  const { db } = actor.app;
  const companyId = actor.company.id;
  await TABLE_SETS[into].open(actor, targetId);
  const surplus = await db.import.findMany({
    where: { companyId, appliedAt: null },
    orderBy: { id: 'desc' },
    skip: DRAFTS_KEPT - 1,
  });
  await db.import.deleteMany({
    where: {
      appliedAt: null,
      OR: [{ id: { in: surplus.map(({ id }) => id) } }, { createdAt: { lt: new Date(Date.now() - DRAFT_MS) } }],
    },
  });
  return db.import.create({ data: { companyId, into, targetId } });
}

/** The import, if the actor may edit the tables that it is for. */
export async function findImport(actor: Actor, id: string): Promise<Import> {
  const record = found(await actor.reader.import.findFirst({ where: { id } }));
  requireRole(TABLE_SETS[record.into].edit, actor);
  return record;
}

export async function findDraft(actor: Actor, id: string): Promise<Import> {
  const draft = await findImport(actor, id);
  if (draft.appliedAt) throw ALREADY_APPLIED;
  return draft;
}

/** A piece of the same name as an earlier one belongs to that file. One that is sent again counts once. */
export async function addFile(actor: Actor, id: string, piece: Piece): Promise<Import> {
  const { name, base64, offset, requestId } = piece;
  await findDraft(actor, id);
  checked((checks) => {
    checks.that(/^\P{Cc}{1,255}$/u.test(name), ['name'], msg("Give the file's name."));
    checks.base64(base64, ['base64']);
    checks.that((offset ?? 0) >= 0, ['offset'], msg('It counts from 0.'));
  });
  return actor.app.db.$transaction(async (tx) => {
    // This takes the row's lock.
    const draft = await tx.import.update({ where: { id }, data: { bytes: { increment: 0 } } });
    if (draft.appliedAt) throw ALREADY_APPLIED;
    await once(tx, actor, requestId, [id, name, base64, offset], async () => {
      if (await hasArrived(tx, id, piece)) return [];
      const [bytes, files] = [Buffer.byteLength(base64, 'base64'), [...new Set([...draft.files, name])]];
      const position = await tx.importPart.count({ where: { importId: id } });
      checked((checks) => {
        checks.that(draft.bytes + bytes <= LIMITS.bytes, ['base64'], pastLimit('bytes'));
        checks.that(files.length <= LIMITS.files && position < MOST_PARTS, ['name'], pastLimit('files'));
      });
      await tx.importPart.createMany({ data: { importId: id, position, name, base64, bytes, offset } });
      await tx.import.update({ where: { id }, data: { files, bytes: { increment: bytes } } });
      return [];
    });
    return tx.import.findUniqueOrThrow({ where: { id } });
  });
}
