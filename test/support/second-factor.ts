import { createHmac } from 'node:crypto';
import { PASSWORD } from './firm.js';

/** What an authenticator app shows, by RFC 6238 and without the server's library. `ahead` counts half minutes. */
export function codeOf(key, ahead = 0) {
  const bits = [...key].map((letter) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, 0));
  const bytes = bits.join('').match(/.{8}/g);
  const step = Buffer.alloc(8);
  step.writeUInt32BE(Math.floor(Date.now() / 30_000) + ahead, 4);
  const hash = createHmac('sha1', Buffer.from(bytes.map((byte) => parseInt(byte, 2))))
    .update(step)
    .digest();
  return String((hash.readUInt32BE(hash[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

/** Uses up the present code, so the next to give is `codeOf(key, 1)`. */
export async function addSecondFactor(person) {
  const { key } = await person.call('startSecondFactor', { password: PASSWORD }, 'key');
  const code = codeOf(key);
  return { key, code, recovery: await person.call('turnOnSecondFactor', { code }) };
}
