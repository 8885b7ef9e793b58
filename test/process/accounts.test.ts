import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { whileMigrating } from '../../apps/api/dist/platform/database/migrate.js';
import { Client } from '../support/client.js';
import { MAIN, start } from '../support/command.js';
import { Firm, PASSWORD, signUp, tokenOf } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { addSecondFactor, codeOf } from '../support/second-factor.js';
import { newDatabase, sqlOn, useServer } from '../support/server.js';

const NEW = 'another long password';

// Each check of a password takes a tenth of a second, on purpose.
describe.runIf(IS_LONG)('accounts', () => {
  const inbox = [];
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    onData: (stream, _, done) => simpleParser(stream).then((mail) => (inbox.push(mail), done()), done),
  });
  const server = useServer(async () => {
    await once(smtp.server.listen(0, '127.0.0.1'), 'listening');
    return { environment: { SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}` } };
  });
  afterAll(() => void smtp.close());

  /** Takes it out of the inbox. */
  async function mailTo({ email }, subject) {
    const isIt = (mail) => mail.to.value[0].address === email && subject.test(mail.subject);
    await vi.waitUntil(() => inbox.some(isIt), 20_000);
    return inbox.splice(inbox.findIndex(isIt), 1)[0];
  }
  const tokenIn = ({ text }) => /#(\S+)/.exec(text)[1];
  const visitor = (headers) => new Client(server.url, headers);
  const isIn = async (client) => (await client.call('me', {}, 'id')) !== null;
  const idOf = async (person) => (await person.call('me', {}, 'id')).id;

  async function resetLink(person) {
    await visitor().call('requestPasswordReset', { email: person.email });
    return tokenIn(await mailTo(person, /Reset your password/));
  }

  async function signedIn({ email }, headers) {
    const client = visitor(headers);
    await client.call('signIn', { email, password: PASSWORD });
    return client;
  }

  async function halfWay({ email }, password = PASSWORD) {
    const client = visitor();
    expect(await client.refused('signIn', { email, password })).toMatchObject({ code: 'CODE_NEEDED' });
    return client;
  }

  async function colleague(firm) {
    const person = await signUp(server);
    const invitation = await firm.call('inviteColleague', { email: person.email, roles: ['PLANNER'] }, 'link');
    await person.call('confirmAddress', { token: tokenIn(await mailTo(person, /Confirm/)) });
    await person.call('joinCompany', { token: tokenOf(invitation) });
    return person;
  }

  async function withoutPassword() {
    const person = await signUp(server);
    await server.sql('DELETE FROM "Account" WHERE "userId" = $1', await idOf(person));
    return person;
  }

  /** Reads a subscription to the error that ends it. */
  async function endOf(stream) {
    for (;;) if ((await stream.next()).done) throw new Error('It ended without a reason.');
  }

  describe('passwords', () => {
    test('a change needs the old one, ends the other sessions, voids open links and is mailed', async () => {
      const person = await signUp(server);
      const [other, token] = [await signedIn(person), await resetLink(person)];
      await person.call('changeAddress', { email: `new-${person.email}`, password: PASSWORD });
      const wrong = await person.refused('changePassword', { oldPassword: NEW, password: NEW });
      expect(wrong.problems).toEqual([{ path: ['oldPassword'], message: 'The password is wrong.' }]);
      expect(await isIn(other)).toBe(true);

      await person.call('changePassword', { oldPassword: PASSWORD, password: NEW });
      expect([await isIn(person), await isIn(other)]).toEqual([true, false]);
      expect(await other.refused('resetPassword', { token, password: PASSWORD })).toMatchObject({ code: 'BAD_INPUT' });
      expect(await person.call('myAddress', {}, 'newEmail')).toEqual({ newEmail: null });
      await other.refused('signIn', { email: person.email, password: PASSWORD });
      await other.call('signIn', { email: person.email, password: NEW });
      expect((await mailTo(person, /password is changed/)).text).toContain('/account/');
    });

    test('a change of address needs the password, and voids the links to the old one', async () => {
      const person = await signUp(server);
      const [token, email] = [await resetLink(person), `new-${person.email}`];
      expect(await person.refused('changeAddress', { email, password: NEW })).toMatchObject({ code: 'BAD_INPUT' });
      await person.call('changeAddress', { email, password: PASSWORD });
      await person.call('confirmAddress', { token: tokenIn(await mailTo({ email }, /Confirm/)) });
      expect((await person.refused('resetPassword', { token, password: NEW })).message).toContain(
        'used or has expired',
      );
    });

    test('of two links that are used at once, one works', async () => {
      const person = await signUp(server);
      const tokens = [await resetLink(person), await resetLink(person)];
      const ends = await Promise.allSettled(
        tokens.map((token) => visitor().call('resetPassword', { token, password: NEW })),
      );
      expect(ends.map(({ reason }) => reason?.code).sort()).toEqual(['BAD_INPUT', undefined]);
    });

    test('a reset lifts a lockout', async () => {
      const person = await signUp(server);
      for (let i = 0; i < 10; i++)
        await person.refused('changePassword', { oldPassword: 'x'.repeat(200), password: NEW });
      const right = { email: person.email, password: PASSWORD };
      expect(await person.refused('signIn', right)).toMatchObject({ code: 'RATE_LIMITED' });
      await person.call('resetPassword', { token: await resetLink(person), password: PASSWORD });
      await person.call('signIn', right);
    });

    test('a sign-in with the old password that overlaps a change gets no session', async () => {
      const person = await signUp(server);
      const [id, change] = [await idOf(person), await server.pool.connect()];
      await change.query('BEGIN');
      await change.query('SELECT FROM "User" WHERE id = $1 FOR UPDATE', [id]);
      await change.query(`UPDATE "Account" SET password = 'another' WHERE "userId" = $1`, [id]);
      await change.query('DELETE FROM "Session" WHERE "userId" = $1', [id]);
      const late = visitor().refused('signIn', { email: person.email, password: PASSWORD });
      const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND query ~ 'INSERT.*Session'`;
      await vi.waitUntil(async () => (await server.sql(waiting)).length > 0, 20_000);
      await change.query('COMMIT').finally(() => change.release());
      expect(await late).toMatchObject({ code: 'UNAUTHENTICATED' });
      expect(await server.sql('SELECT FROM "Session" WHERE "userId" = $1', id)).toEqual([]);
    });

    test('an account without one gets none by an old link, nor by a change', async () => {
      const person = await signUp(server);
      const token = await resetLink(person);
      await server.sql('DELETE FROM "Account" WHERE "userId" = $1', await idOf(person));
      expect(await person.refused('resetPassword', { token, password: NEW })).toMatchObject({ code: 'BAD_INPUT' });
      expect(await person.refused('changePassword', { oldPassword: '', password: NEW })).toMatchObject({
        code: 'NOT_NOW',
      });
    });

    test('an upgrade removes those that accounts from single sign-on were given', async () => {
      const url = await newDatabase('template1');
      await whileMigrating(url, async (client, runner) => {
        await runner.migrate('37');
        await client.query(`
          INSERT INTO "User" (id, name, email, "updatedAt") SELECT id, id, id, now() FROM unnest('{both,own,signed}'::text[]) id;
          INSERT INTO "Session" (id, token, "userId", "expiresAt", "updatedAt") SELECT id, id, id, now(), now() FROM "User";
          INSERT INTO "Account" (id, "accountId", "userId", "providerId", "updatedAt") SELECT u || p, u, u, p, now()
          FROM (VALUES ('both', 'oidc'), ('both', 'credential'), ('own', 'credential'), ('signed', 'oidc')) AS rows(u, p)`);
        await runner.migrate();
      });
      expect(await sqlOn(url, `SELECT "userId" FROM "Account" WHERE "providerId" = 'credential'`)).toEqual([
        { userId: 'own' },
      ]);
      expect(await sqlOn(url, 'SELECT id, provider FROM "Session" ORDER BY id')).toEqual([
        { id: 'own', provider: null },
        { id: 'signed', provider: 'oidc' },
      ]);
    });

    test('a fault at sign-up is not called a taken address, and the loser of two at once is told', async () => {
      await server.sql(`ALTER TABLE "User" ADD CHECK (name <> 'Unstorable')`);
      const form = { name: 'Unstorable', email: 'twice@example.com', password: PASSWORD };
      expect(await visitor().refused('signUp', form)).toMatchObject({ code: 'INTERNAL' });
      const ends = await Promise.allSettled(['A', 'B'].map((name) => visitor().call('signUp', { ...form, name })));
      expect(ends.flatMap(({ reason }) => reason?.message ?? [])).toEqual([expect.stringContaining('already has')]);
    });
  });

  test('a person sees and ends their own sessions, and nobody else does', async () => {
    const [firm, stranger] = [await Firm.found(server, 'X'), await signUp(server)];
    const [tablet, phone] = [await signedIn(firm), await signedIn(firm, { 'user-agent': 'A phone' })];
    const { sessions } = await firm.call('account', {}, 'sessions { id isCurrent userAgent ipAddress }');
    expect(sessions).toMatchObject([
      { isCurrent: true },
      { userAgent: 'A phone', ipAddress: '127.0.0.1' },
      { isCurrent: false },
    ]);
    await stranger.call('endSession', { sessionId: sessions[1].id });
    const stream = phone.watch('unreadNotifications');
    await stream.next();
    await firm.call('endSession', { sessionId: sessions[1].id });
    await expect(endOf(stream)).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
    expect(await isIn(tablet)).toBe(true);
    await firm.call('endOtherSessions');
    expect([await isIn(firm), await isIn(tablet), await isIn(stranger)]).toEqual([true, false, true]);
  });

  describe('a second factor', () => {
    test('needs the password and a code to be set up, and is not stored readably', async () => {
      const person = await signUp(server);
      expect(await person.refused('startSecondFactor')).toMatchObject({ code: 'BAD_INPUT' });
      const unused = await person.call('startSecondFactor', { password: PASSWORD }, 'key uri');
      expect(unused.uri).toMatch(new RegExp(`^otpauth://totp/Chainplan:.*secret=${unused.key}`));
      await person.refused('turnOnSecondFactor', { code: codeOf(unused.key, 5) });
      const other = await signedIn(person);
      const { key, recovery } = await addSecondFactor(person);
      expect([await isIn(person), await isIn(other), await other.call('awaitsCode')]).toEqual([true, false, false]);
      expect(await person.refused('startSecondFactor', { password: PASSWORD })).toMatchObject({ code: 'NOT_NOW' });
      const stored = JSON.stringify(await server.sql('TABLE "SecondFactor"'));
      for (const secret of [key, ...recovery])
        expect(stored.replaceAll('-', '')).not.toContain(secret.replaceAll('-', ''));
      await mailTo(person, /second factor is on/);
    });

    test('holds a sign-in until a code comes, and each code works once', async () => {
      const firm = await Firm.found(server, 'X');
      const { key, code: used, recovery } = await addSecondFactor(firm);
      const pair = [await halfWay(firm), await halfWay(firm)];
      expect([await isIn(pair[0]), await pair[0].call('awaitsCode')]).toEqual([false, true]);
      for (const field of ['company', 'account']) expect((await pair[0].refused(field)).code).toBe('UNAUTHENTICATED');
      await pair[0].refused('finishSignIn', { code: used });
      const code = codeOf(key, 1);
      await Promise.allSettled(pair.map((each) => each.call('finishSignIn', { code })));
      const areIn = await Promise.all(pair.map(isIn));
      expect(areIn.toSorted()).toEqual([false, true]);
      // As after a lost reply.
      await pair[areIn.indexOf(true)].call('finishSignIn', { code });

      await pair[areIn.indexOf(false)].call('finishSignIn', { code: recovery[0].toLowerCase() });
      expect((await mailTo(firm, /recovery code was used/)).text).toContain('left: 9');
      const last = await halfWay(firm);
      await last.refused('finishSignIn', { code: recovery[0] });
      await server.sql(
        `UPDATE "Session" SET "createdAt" = now() - interval '16 minutes' WHERE "userId" = $1`,
        await idOf(firm),
      );
      expect((await last.refused('finishSignIn', { code: recovery[1] })).message).toContain('expired');
      expect(await firm.call('account', {}, 'recoveryCodesLeft')).toEqual({ recoveryCodesLeft: 9 });
    });

    test('limits tries, and a reset neither gets round it nor gives more of them', async () => {
      const person = await signUp(server);
      const { key, recovery } = await addSecondFactor(person);
      const guess = async (client) => {
        for (let i = 0; i < 10; i++)
          expect((await client.refused('finishSignIn', { code: codeOf(key, 9) })).code).toBe('BAD_INPUT');
      };
      const quarterOfAnHourPasses = () => server.sql(`DELETE FROM limits.counts WHERE key LIKE 'account:%'`);
      await guess(await halfWay(person));
      await person.call('resetPassword', { token: await resetLink(person), password: NEW });
      const client = await halfWay(person, NEW);
      expect((await client.refused('finishSignIn', { code: codeOf(key, 1) })).code).toBe('RATE_LIMITED');
      await quarterOfAnHourPasses();
      await guess(client);
      await quarterOfAnHourPasses();
      expect((await client.refused('finishSignIn', { code: codeOf(key, 1) })).message).toContain('wait a day');
      await client.call('finishSignIn', { code: recovery[0] });
    });

    test('is renewed and turned off only with proof, which lets no waiting sign-in through', async () => {
      const person = await signUp(server);
      const { key, recovery } = await addSecondFactor(person);
      for (const step of ['renewRecoveryCodes', 'turnOffSecondFactor']) {
        expect((await person.refused(step, { code: recovery[0] })).problems[0].path).toEqual(['password']);
        expect((await person.refused(step, { password: PASSWORD, code: '' })).problems[0].path).toEqual(['code']);
      }
      const renewed = await person.call('renewRecoveryCodes', { password: PASSWORD, code: codeOf(key, 1) });
      await person.refused('turnOffSecondFactor', { password: PASSWORD, code: recovery[0] });
      const waiting = await halfWay(person);
      await person.call('turnOffSecondFactor', { password: PASSWORD, code: renewed[0] });
      expect([await isIn(person), await isIn(waiting), await isIn(await signedIn(person))]).toEqual([
        true,
        false,
        true,
      ]);
      for (const subject of [/codes are renewed/, /second factor is off/]) await mailTo(person, subject);
    });

    test('that a company requires shuts out those without one at once, but not its keys', async () => {
      const firm = await Firm.found(server, 'X');
      const person = await colleague(firm);
      const { secret } = await firm.call('createApiKey', { name: 'ERP', roles: ['VIEWER'] }, 'secret');
      const program = visitor({ authorization: `Bearer ${secret}` });
      expect(await firm.refused('requireSecondFactor', { isRequired: true })).toMatchObject({ code: 'NOT_NOW' });
      const { recovery } = await addSecondFactor(firm);
      const stream = person.watch('unreadNotifications');
      await stream.next();
      await firm.call('requireSecondFactor', { isRequired: true });
      await expect(endOf(stream)).rejects.toThrow('requires a second factor');
      expect((await person.refused('company')).message).toContain('requires a second factor');
      expect((await person.call('me', {}, 'memberships { unmetDemand }')).memberships).toEqual([
        { unmetDemand: 'SECOND_FACTOR' },
      ]);
      expect(await firm.list('colleagues', {}, 'hasSecondFactor')).toEqual([
        { hasSecondFactor: true },
        { hasSecondFactor: false },
      ]);
      expect(await program.call('company', {}, 'name')).toEqual({ name: 'X' });

      await addSecondFactor(person);
      expect(await person.call('requiresSecondFactor')).toBe(true);
      expect((await person.refused('colleagues', {}, 'nodes { hasSecondFactor }')).code).toBe('FORBIDDEN');
      await firm.call('turnOffSecondFactor', { password: PASSWORD, code: recovery[0] });
      await firm.refused('company');
      await addSecondFactor(firm);
      const actions = (await firm.list('auditTrail', {}, 'action')).map(({ action }) => action);
      expect(actions).toEqual(
        expect.arrayContaining(['requireSecondFactor', 'turnOnSecondFactor', 'turnOffSecondFactor']),
      );
    });

    test('is removed by the operator, who can also give a password', async () => {
      const person = await withoutPassword();
      await person.call('createCompany', { name: 'X' });
      await addSecondFactor(person);
      const env = { ...process.env, DATABASE_URL: server.databaseUrl, CHAINPLAN_URL: server.url };
      const recover = (...args) => start(process.execPath, [MAIN, 'recover-account', ...args], { env }).ended;
      expect(await recover('nobody@example.com')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('No account'),
      });
      const { stdout } = await recover(person.email.toUpperCase(), '--new-password');
      expect(await isIn(person)).toBe(false);
      await person.call('resetPassword', { token: tokenIn({ text: stdout }), password: PASSWORD });
      const trail = await (await signedIn(person)).list('auditTrail', {}, 'actor action');
      expect(trail).toContainEqual({ actor: 'Chainplan', action: 'turnOffSecondFactor' });
    });
  });
});
