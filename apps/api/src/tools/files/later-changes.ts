import { gunzipSync, gzipSync } from 'node:zlib';
import { isDeepStrictEqual } from 'node:util';
import type { AnyRow } from '@chainplan/tables';
import type { Import } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { TableRows } from './destinations.js';
import { isSame } from './difference.js';

/** The stored rows as an import's previews first met them. Of a sales history, only `items` may have been read. */
interface Seen {
  rows: TableRows;
  items?: string[];
}

/** No file can have this name or place. Applying the import deletes the part with all others. */
const PART = { position: -1, name: '\n' };

/** Remembers what is new of these rows, and returns each row as it was when a preview first read it. */
export async function asFirstSeen({ app: { db } }: Actor, { id: importId }: Import, now: Seen): Promise<TableRows> {
  const part = await db.importPart.findFirst({ where: { importId, ...PART }, orderBy: { id: 'asc' } });
  const first = part && (JSON.parse(gunzipSync(Buffer.from(part.base64, 'base64')).toString()) as Seen);
  const seen = first ? widened(first, now) : now;
  if (seen === first) return seen.rows;
  const base64 = gzipSync(JSON.stringify(seen), { level: 1 }).toString('base64');
  if (part) await db.importPart.updateMany({ where: { id: part.id }, data: { base64 } });
  else await db.importPart.createMany({ data: { importId, ...PART, base64 } });
  return seen.rows;
}

function widened(first: Seen, now: Seen): Seen {
  const known = new Set(first.items);
  if (!first.items || now.items?.every((item) => known.has(item))) return first;
  const fresh = (now.rows['sales'] ?? []).filter(({ item }) => !known.has(item as string));
  return {
    rows: { sales: [...(first.rows['sales'] ?? []), ...fresh] },
    items: now.items && [...new Set([...known, ...now.items])],
  };
}

/** The row as the import would leave it, but for the cells that have been saved since it was `seen`. */
export function keepingLater(seen?: AnyRow, stored?: AnyRow, imported?: AnyRow): AnyRow | undefined {
  if (isSame(seen, stored)) return imported;
  return stored && imported ? (keep(seen ?? {}, stored, imported) as AnyRow) : stored;
}

function keep(seen: unknown, stored: unknown, imported: unknown): unknown {
  if (isDeepStrictEqual(seen, stored)) return imported;
  if (!hasCells(stored) || !hasCells(imported)) return stored;
  const cells = Object.keys({ ...stored, ...imported }).map((name) => [
    name,
    keep(hasCells(seen) ? seen[name] : seen, stored[name], imported[name]),
  ]);
  return Object.fromEntries(cells.filter(([, value]) => value !== undefined));
}

const hasCells = (value: unknown): value is AnyRow => typeof value === 'object' && value !== null;
