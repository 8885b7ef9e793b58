import { symmetricDecrypt, symmetricEncrypt } from 'better-auth/crypto';
import type { Transaction } from '../database/database.js';

/** For a secret that must be read again. The key is in the database too, so it guards against a glimpse of one table only. */
export async function seal(db: Transaction, secret: string): Promise<string> {
  return symmetricEncrypt({ key: await keyOf(db), data: secret });
}

export async function unseal(db: Transaction, sealed: string): Promise<string> {
  return symmetricDecrypt({ key: await keyOf(db), data: sealed });
}

async function keyOf(db: Transaction): Promise<string> {
  return (await db.setting.findUniqueOrThrow({ where: { name: 'secret' } })).value;
}
