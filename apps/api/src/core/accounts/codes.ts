import { Secret, TOTP } from 'otpauth';
import { hashOf } from '../../platform/app/secrets.js';

const RECOVERY_CODES = 10;
/** Enough that a fast hash keeps them. */
const RECOVERY_BYTES = 10;

export interface AppKey {
  key: string;
  uri: string;
}

/** For six digits every half minute (RFC 6238), which is all that some apps can do. */
export function newAppKey(email: string): AppKey {
  const secret = new Secret({ size: 20 });
  return { key: secret.base32, uri: new TOTP({ issuer: 'Chainplan', label: email, secret }).toString() };
}

/** Unlike a recovery code. */
export function isFromApp(code: string): boolean {
  return /^\d{6}$/.test(bare(code));
}

/** The half minute that a code is of, if that is after `lastStep` and at most one away from now. */
export function stepOf(key: string, code: string, lastStep: number, timestamp = Date.now()): number | undefined {
  if (!isFromApp(code)) return undefined;
  const secret = Secret.fromBase32(key);
  const offset = TOTP.validate({ token: bare(code), secret, timestamp, window: 1, afterCounter: lastStep });
  return offset === null ? undefined : TOTP.counter({ timestamp }) + offset;
}

export function newRecoveryCodes(): string[] {
  return Array.from({ length: RECOVERY_CODES }, () =>
    new Secret({ size: RECOVERY_BYTES }).base32.replace(/(.{4})(?=.)/g, '$1-'),
  );
}

/** Base 32 has no 0, 1 or 8, so whoever types one has misread a letter. */
export function recoveryHashOf(code: string): string {
  return hashOf(bare(code).toUpperCase().replaceAll('0', 'O').replaceAll('1', 'I').replaceAll('8', 'B'));
}

function bare(code: string): string {
  return code.replace(/[\s-]/g, '');
}
