import type { NamedBytes } from '@chainplan/sheets';
import { msg, type Text } from '@chainplan/tables';
import type { Import, ImportPart } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { notNow, Refusal } from '../../platform/refusals/refusal.js';

export interface Piece {
  name: string;
  base64: string;
  /** Of its first byte in the file. Without one, it follows what the file has so far. */
  offset?: number | null;
  requestId?: string | null;
}

type Extent = Pick<ImportPart, 'offset' | 'bytes'>;

/** One file's pieces, given as they arrived, in the order of the file. */
function placed<Part extends Extent>(arrived: Part[]): (Part & { start: number })[] {
  let end = 0;
  const withStart = (part: Part): Part & { start: number } => {
    const start = part.offset ?? end;
    end = Math.max(end, start + part.bytes);
    return { ...part, start };
  };
  return arrived.map(withStart).sort((a, b) => a.start - b.start || a.bytes - b.bytes);
}

/** Whether the file has this piece already. Refuses one that would lie over other bytes. */
export async function hasArrived(tx: Transaction, importId: string, piece: Piece): Promise<boolean> {
  const { name, offset, requestId } = piece;
  const bytes = Buffer.from(piece.base64, 'base64');
  const parts = placed(
    await tx.importPart.findMany({ where: { importId, name }, omit: { base64: true }, orderBy: { position: 'asc' } }),
  );
  const isSame = async (part?: { id: string; bytes: number }): Promise<boolean> =>
    part?.bytes === bytes.length &&
    bytes.equals(Buffer.from((await tx.importPart.findUniqueOrThrow({ where: { id: part.id } })).base64, 'base64'));
  if (typeof offset !== 'number') return !requestId && (await isSame(parts.at(-1))) && wouldNotRecur(bytes);
  if (await isSame(parts.find((part) => part.start === offset && part.bytes === bytes.length))) return true;
  if (!parts.some((part) => Math.max(part.start, offset) < Math.min(part.start + part.bytes, offset + bytes.length)))
    return false;
  throw new Refusal('STALE', msg('"{name}" already has other bytes at this place. Start a new import.', { name }));
}

/** A file may repeat one line, or one pattern, right after itself. Several different lines are a piece sent again. */
function wouldNotRecur(piece: Buffer): boolean {
  const isPattern = Buffer.concat([piece, piece]).indexOf(piece, 1) < piece.length;
  return !isPattern && piece.subarray(0, -1).includes('\n');
}

/** With a `doubt` where a piece may have been sent twice. Refuses a file that lacks a piece. */
export async function filesOf({ app }: Actor, { id, files }: Import): Promise<(NamedBytes & { doubt?: Text })[]> {
  const all = await app.db.importPart.findMany({ where: { importId: id }, orderBy: { position: 'asc' } });
  return files.map((name) => {
    const parts = placed(all.filter((part) => part.name === name));
    let end = 0;
    for (const { start, bytes } of parts) {
      if (start > end) throw notNow(msg('"{name}" lacks a piece at byte {end}. Send it first.', { name, end }));
      end = Math.max(end, start + bytes);
    }
    const repeats = parts.some((part, i) => part.offset === null && part.base64 === parts[i - 1]?.base64);
    const doubt = msg('"{name}" came with the same piece twice in a row, and both count. Check its sums.', { name });
    const bytes = Buffer.concat(parts.map(({ base64 }) => Buffer.from(base64, 'base64')));
    return { name, bytes, ...(repeats && { doubt }) };
  });
}
