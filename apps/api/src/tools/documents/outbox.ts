import { setImmediate as letOthersRun } from 'node:timers/promises';
import type { Terms } from '@chainplan/cycle';
import { type UblDocument, writeUbl } from '@chainplan/ubl';
import { participantOf, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import type { Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { FileType } from '../../platform/graphql/file.js';
import { found } from '../../platform/refusals/refusal.js';
import { ItemNames, type Side } from './items.js';

/** What a company's documents in a cycle are written from. */
export interface Outbox {
  cycle: WholeCycle;
  terms: Terms;
  me: Participant;
  names: Record<Side, ItemNames>;
}

export async function outboxOf({ reader, company }: Actor, cycleId: string): Promise<Outbox> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  const me = participantOf(cycle, company.id);
  const terms = await termsOf(reader, cycle);
  const names = { seller: new ItemNames(terms, me.code, 'seller'), buyer: new ItemNames(terms, me.code, 'buyer') };
  return { cycle, terms, me, names };
}

/** Each gets a name of its own that any file system takes, also one that ignores case. */
export async function asFiles(documents: readonly UblDocument[]): Promise<FileType[]> {
  const [files, taken] = [[] as FileType[], new Set<string>()];
  for (const document of documents) {
    const stem = `${document.type}-${document.number.replace(/[^\p{L}\p{N}]+/gu, '-')}`;
    let name = `${stem}.xml`;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem}_${n}.xml`;
    taken.add(name.toLowerCase());
    files.push({ name, mediaType: 'application/xml', base64: Buffer.from(writeUbl(document)).toString('base64') });
    await letOthersRun();
  }
  return files;
}
