// Backups are encrypted in the age format (https://age-encryption.org/v1), so the `age` program opens them too.
import fs from 'node:fs';
import { ReadableStream } from 'node:stream/web';
import { StartError } from '../../platform/settings/start-error.js';

/** Secrets are named by their files, so that none stands on a command line. */
export interface BackupLock {
  /** Public keys, as `age-keygen` prints them. Each of their owners can open the backup. */
  recipients?: readonly string[];
  passphraseFile?: string;
}

export interface BackupKey {
  /** As `age-keygen` writes it. */
  identityFile?: string;
  passphraseFile?: string;
}

type Bytes = AsyncIterable<Uint8Array>;

const MARK = 'age-encryption.org/';
const SHORTEST_PASSPHRASE = 12;

/** Checks the lock at once, and gives the step of a pipeline that applies it. No message quotes a key. */
export async function encryptionWith({
  recipients = [],
  passphraseFile,
}: BackupLock): Promise<(plain: Bytes) => Bytes> {
  if (recipients.length === 0 && passphraseFile === undefined) return (plain) => plain;
  const encrypter = new (await import('age-encryption')).Encrypter();
  if (passphraseFile !== undefined) {
    if (recipients.length > 0) throw new StartError('A backup takes recipients or a passphrase, and not both.');
    const passphrase = passphraseIn(passphraseFile);
    if (passphrase.length < SHORTEST_PASSPHRASE)
      throw new StartError(`The first line of ${passphraseFile} must have at least ${SHORTEST_PASSPHRASE} characters.`);
    encrypter.setPassphrase(passphrase);
  }
  for (const [i, recipient] of recipients.entries()) {
    try {
      encrypter.addRecipient(recipient);
    } catch {
      throw new StartError(`Recipient ${i + 1} is not a public key of age, which starts with "age1".`);
    }
  }
  return async function* (plain) {
    yield* await encrypter.encrypt(ReadableStream.from(plain));
  };
}

/** A file that is not encrypted passes as it is. A piece that has been changed throws before any of it is given. */
export async function* decrypted(file: string, { identityFile, passphraseFile }: BackupKey): Bytes {
  const source = fs.createReadStream(file)[Symbol.asyncIterator]() as AsyncIterableIterator<Buffer>;
  const first: Buffer = (await source.next()).value ?? Buffer.alloc(0);
  const whole = (async function* (): Bytes {
    yield first;
    yield* source;
  })();
  if (first.toString('latin1', 0, MARK.length) !== MARK) return yield* whole;
  if (identityFile === undefined && passphraseFile === undefined)
    throw new StartError(`${file} is encrypted; give --identity or --passphrase-file. Nothing was restored.`);

  const decrypter = new (await import('age-encryption')).Decrypter();
  if (passphraseFile !== undefined) decrypter.addPassphrase(passphraseIn(passphraseFile));
  if (identityFile !== undefined) {
    const keys = linesOf(identityFile).filter((line) => line.trim() && !line.startsWith('#'));
    try {
      for (const key of keys) decrypter.addIdentity(key.trim());
    } catch {
      throw new StartError(`${identityFile} is not a file of secret keys, as age-keygen writes it.`);
    }
  }
  yield* await decrypter.decrypt(ReadableStream.from(whole)).catch(() => {
    throw new StartError(
      `This key or passphrase does not open ${file}, or its start is damaged. Nothing was restored.`,
    );
  });
}

function passphraseIn(file: string): string {
  return linesOf(file)[0] ?? '';
}

function linesOf(file: string): string[] {
  try {
    // The decoder drops the byte order mark that some editors write.
    return new TextDecoder().decode(fs.readFileSync(file)).split(/\r?\n/);
  } catch (error) {
    // Its name is not quoted, since the secret itself may have been typed in its place.
    throw new StartError(
      `The file of the key or passphrase cannot be read (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
}
