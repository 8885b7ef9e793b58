import fs from 'node:fs';

/** PostgreSQL's code for it. */
export const DISK_FULL = '53100';
/** PostgreSQL stops when it cannot make the next 16 MB file of its journal, and needs as much again to start. */
const LEAST_FREE_BYTES = 32 * 2 ** 20;

interface Wrapped {
  code?: string;
  originalCode?: string;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** Whether a write found the disk full: as the system says it, or PostgreSQL, or Prisma on its behalf. */
export function isNoSpace(error: unknown): boolean {
  if (!error) return false;
  const { code, originalCode = code, cause, meta } = error as Wrapped;
  return [DISK_FULL, 'ENOSPC', 'EDQUOT'].includes(originalCode ?? '') || isNoSpace(meta?.driverAdapterError ?? cause);
}

export function lacksRoom(folder: string): boolean {
  try {
    const { bavail, bsize } = fs.statfsSync(folder);
    return bavail * bsize < LEAST_FREE_BYTES;
  } catch {
    return false;
  }
}
