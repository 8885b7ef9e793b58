import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { backUp, restore } from '@chainplan/api';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { IS_LONG } from '../support/long.js';
import { operate } from '../support/processes.js';
import { program } from '../support/programs.js';
import { newDatabase, sqlOn, temporaryFolder } from '../support/server.js';
import { digestOf } from '../support/tables.js';

const PASSPHRASE = 'ñandú on a long road';

describe.runIf(IS_LONG)('an encrypted backup', () => {
  let folder, source, recipients;
  const at = (name) => path.join(folder, name);
  const run = (file, args, input) => execFileSync(file, args, { cwd: folder, input, stdio: 'pipe', timeout: 60_000 });
  const age = (...args) => run(program('age'), args);
  // age takes a passphrase only from a terminal, which `script` provides.
  const ageTyping = (args) =>
    run('script', ['-qec', `${program('age')} ${args}`, '/dev/null'], `${PASSPHRASE}\n`.repeat(2));
  const textOf = (name) =>
    gunzipSync(fs.readFileSync(at(name)))
      .toString()
      .replace(/"madeAt":"[^"]+"/, '');

  async function expectRestored(work) {
    const DATABASE_URL = await newDatabase('template1');
    await work({ DATABASE_URL });
    expect(await digestOf(DATABASE_URL)).toEqual(await digestOf(source.DATABASE_URL));
  }

  beforeAll(async () => {
    folder = temporaryFolder();
    source = { DATABASE_URL: await newDatabase() };
    // Several of the format's pieces of 64 kB.
    await sqlOn(
      source.DATABASE_URL,
      `INSERT INTO "Setting" VALUES ('noise', $1)`,
      randomBytes(300_000).toString('hex'),
    );
    await backUp(source, at('plain'));
    fs.writeFileSync(at('passphrase'), `${PASSPHRASE}\r\n`);
    recipients = ['first', 'second', 'other'].map((name) => {
      run(`${program('age')}-keygen`, ['-o', name]);
      return /age1\w+/.exec(fs.readFileSync(at(name), 'utf8'))[0];
    });
  });
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  test("opens with age for each recipient, and age's own is restored", async () => {
    const args = ['backup', at('ours'), '--recipient', recipients[0], '--recipient', recipients[1]];
    expect(await operate(args, source).ended).toMatchObject({ status: 0, stderr: '' });
    for (const key of ['first', 'second']) {
      age('-d', '-i', key, '-o', `opened-${key}`, 'ours');
      expect(textOf(`opened-${key}`)).toBe(textOf('plain'));
    }
    age('-r', recipients[0], '-o', 'theirs', 'plain');
    await expectRestored((target) => operate(['restore', at('theirs'), '--identity', at('first')], target).ended);
  });

  test('does so with a passphrase too', async () => {
    await backUp(source, at('by-phrase'), { passphraseFile: at('passphrase') });
    ageTyping('-d -o opened by-phrase');
    expect(textOf('opened')).toBe(textOf('plain'));
    ageTyping('-p -o their-phrase plain');
    await expectRestored((target) => restore(target, at('their-phrase'), { passphraseFile: at('passphrase') }));
  });

  test('restores nothing with a wrong key or any damage', async () => {
    await backUp(source, at('locked'), { recipients: [recipients[0]] });
    const whole = fs.readFileSync(at('locked'));
    const flipped = (place) => whole.map((byte, i) => (i === place ? byte ^ 1 : byte));
    const right = { identityFile: at('first') };
    const DATABASE_URL = await newDatabase('template1');
    for (const [bytes, key, message] of [
      [whole, {}, 'is encrypted; give --identity or --passphrase-file'],
      [whole, { identityFile: at('other') }, 'does not open'],
      [whole, { passphraseFile: at('passphrase') }, 'does not open'],
      [whole, { identityFile: at('passphrase') }, 'is not a file of secret keys'],
      [whole, { identityFile: at('missing') }, 'cannot be read (ENOENT)'],
      [flipped(50), right, 'its start is damaged'],
      [flipped(200_000), right, 'is not a whole Chainplan backup'],
      [flipped(whole.length - 1), right, 'is not a whole Chainplan backup'],
      [whole.subarray(0, -20), right, 'is not a whole Chainplan backup'],
      [Buffer.concat([whole, Buffer.from('more')]), right, 'is not a whole Chainplan backup'],
    ]) {
      fs.writeFileSync(at('bad'), bytes);
      await expect(restore({ DATABASE_URL }, at('bad'), key)).rejects.toThrow(message);
      expect(await sqlOn(DATABASE_URL, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
    }
    expect((await restore({ DATABASE_URL }, at('plain'), right)).rows).toBeGreaterThan(0);
  });

  test('is not written with a bad lock, or when the database fails', async () => {
    fs.writeFileSync(at('short'), 'short');
    const secret = /AGE-SECRET\S+/.exec(fs.readFileSync(at('first'), 'utf8'))[0];
    for (const [from, lock, message] of [
      [source, { recipients: [secret] }, /^Recipient 1 is not a public key of age, which starts with "age1"\.$/],
      [source, { passphraseFile: at('short') }, 'at least 12 characters'],
      [source, { recipients, passphraseFile: at('passphrase') }, 'not both'],
      [{ DATABASE_URL: await newDatabase('template1') }, { recipients }, 'holds no Chainplan data'],
    ])
      await expect(backUp(from, at('never'), lock)).rejects.toThrow(message);
    expect(fs.readdirSync(folder).filter((name) => name.startsWith('never'))).toEqual([]);
  });
});
