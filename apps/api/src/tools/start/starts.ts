import { LIMITS, pastLimit } from '@chainplan/sheets';
import { type Language, msg } from '@chainplan/tables';
import type { Start } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { findDraft } from '../files/drafts.js';
import { filesOf } from '../files/pieces.js';
import { decide } from './decisions.js';
import type { GuidedStart, StartChange } from './types.js';

export const ALREADY_SAVED = notNow(msg('This start is already saved. Make further changes under Data.'));

export async function findStart({ reader }: Actor): Promise<GuidedStart | null> {
  const start = await reader.start.findFirst();
  if (!start) return null;
  const { revision, cycleId } = start;
  const files = await reader.startFile.findMany({ select: { name: true }, orderBy: { name: 'asc' } });
  const isSolved = !!cycleId && (await reader.solve.count({ where: { cycleId, kind: 'LOCAL' } })) > 0;
  return { revision, cycleId, isSolved, files: files.map(({ name }) => name) };
}

/** Takes the row's lock too. */
async function revise(tx: Transaction, companyId: string): Promise<Start> {
  const [start] = await tx.start.updateManyAndReturn({ where: { companyId }, data: { revision: { increment: 1 } } });
  if (start?.cycleId) throw ALREADY_SAVED;
  return found(start);
}

/** Moves an import's files into the start, where they outlast the day. A file replaces an earlier one of its name. */
export async function addStartFiles(actor: Actor, language: Language, importId: string): Promise<GuidedStart> {
  const companyId = actor.company.id;
  const files = await filesOf(actor, await findDraft(actor, importId));
  await actor.app.db.$transaction(async (tx) => {
    const decisions = { language, choices: {}, settings: {}, answers: {}, leftOut: [] };
    await tx.start.createMany({ data: { companyId, decisions }, skipDuplicates: true });
    const start = await revise(tx, companyId);
    // An answer about the spelling of the earlier files says nothing of these.
    const choices = { mappings: start.decisions.choices.mappings };
    await tx.start.update({ where: { companyId }, data: { decisions: { ...start.decisions, choices } } });
    await tx.startFile.deleteMany({ where: { companyId, name: { in: files.map(({ name }) => name) } } });
    for (const { name, bytes } of files)
      await tx.startFile.createMany({
        data: { companyId, name, bytes: bytes.length, base64: Buffer.from(bytes).toString('base64') },
      });
    const all = await tx.startFile.aggregate({ where: { companyId }, _sum: { bytes: true }, _count: true });
    checked((checks) => {
      checks.that((all._sum.bytes ?? 0) <= LIMITS.bytes, ['importId'], pastLimit('bytes'));
      checks.that(all._count <= LIMITS.files, ['importId'], pastLimit('files'));
    });
    await tx.import.deleteMany({ where: { id: importId, appliedAt: null } });
  });
  return found(await findStart(actor));
}

export async function changeStart(actor: Actor, change: StartChange): Promise<GuidedStart> {
  const companyId = actor.company.id;
  const { revision } = await actor.app.db.$transaction(async (tx) => {
    const { decisions } = await revise(tx, companyId);
    await tx.startFile.deleteMany({ where: { companyId, name: { in: change.removeFiles } } });
    return tx.start.update({ where: { companyId }, data: { decisions: decide(decisions, change) } });
  });
  return { ...found(await findStart(actor)), revision };
}

/** A chain that it has made stays. */
export async function discardStart({ app, company }: Actor): Promise<boolean> {
  return (await app.db.start.deleteMany({ where: { companyId: company.id } })).count > 0;
}
