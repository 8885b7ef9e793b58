import { once } from 'node:events';
import http from 'node:http';
import { simpleParser } from 'mailparser';
import Provider from 'oidc-provider';
import { SMTPServer } from 'smtp-server';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { Client } from '../support/client.js';
import { Firm, PASSWORD, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { addSecondFactor, codeOf } from '../support/second-factor.js';
import { useServer } from '../support/server.js';

const inbox = [];
const smtp = new SMTPServer({
  authOptional: true,
  disabledCommands: ['STARTTLS'],
  onData: (stream, _, done) => simpleParser(stream).then((mail) => (inbox.push(mail), done()), done),
});
const identityProvider = http.createServer();
const listening = async (server) => (await once(server.listen(0, '127.0.0.1'), 'listening'), server.address().port);
const OIDC_CLIENT = { OIDC_CLIENT_ID: 'chainplan', OIDC_CLIENT_SECRET: 'a secret of this test' };

const server = useServer(async () => {
  const issuer = `http://127.0.0.1:${await listening(identityProvider)}`;
  const probe = http.createServer();
  const port = await listening(probe);
  await once(probe.close(), 'close');
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: OIDC_CLIENT.OIDC_CLIENT_ID,
        client_secret: OIDC_CLIENT.OIDC_CLIENT_SECRET,
        redirect_uris: [`http://127.0.0.1:${port}/auth/callback/oidc`],
      },
    ],
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    findAccount: (_, id) => ({
      accountId: id,
      claims: () => ({ sub: id, email: id, email_verified: true, name: 'Signed-on planner' }),
    }),
  });
  identityProvider.on('request', provider.callback());
  return {
    environment: {
      PORT: String(port),
      SMTP_URL: `smtp://127.0.0.1:${await listening(smtp.server)}`,
      OIDC_ISSUER: issuer,
      ...OIDC_CLIENT,
    },
  };
});
afterAll(() => (smtp.close(), identityProvider.close().closeAllConnections()));

const mailTo = (address, subject) =>
  vi.waitUntil(() => inbox.find((mail) => mail.to.value[0].address === address && subject.test(mail.subject)), 20_000);
const tokenIn = ({ text }) => /#(\S+)/.exec(text)[1];

async function colleague(firm, roles) {
  const person = await signUp(server);
  await person.call('joinCompany', {
    token: tokenOf(await firm.call('inviteColleague', { email: person.email, roles }, 'link')),
  });
  return person;
}

describe('accounts', () => {
  test('sign-up checks its input, and sign-in its password', async () => {
    const person = await signUp(server);
    const visitor = new Client(server.url);
    expect(
      (await visitor.refused('signUp', { name: ' ', email: 'x', password: 'short' })).problems.map(
        ({ path }) => path[0],
      ),
    ).toEqual(['name', 'email', 'password']);
    expect((await visitor.refused('signUp', { name: 'B', email: person.email, password: PASSWORD })).message).toContain(
      'already has an account',
    );
    for (const email of ['ana..b@example.com', '.ana@example.com', 'a%b@example.com', 'ana@-a.com', 'ana@example.c1'])
      expect((await visitor.refused('signUp', { name: 'B', email, password: PASSWORD })).message).toBe(
        'This is not an email address.',
      );
    const wrong = await visitor.refused('signIn', { email: person.email, password: 'not the password' });
    expect(await visitor.refused('signIn', { email: 'nobody@example.com', password: PASSWORD })).toEqual(wrong);
    expect(await visitor.call('me', {}, 'email')).toBeNull();

    const response = await visitor.post(
      `mutation { signIn(email: "${person.email.toUpperCase()}", password: "${PASSWORD}") { id } }`,
    );
    expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
    const cookies = new Map(visitor.cookies);
    await visitor.call('signOut');
    expect(await Object.assign(visitor, { cookies }).call('me', {}, 'email')).toBeNull();
    await visitor.call('signOut');
    expect([...visitor.cookies.values()].join('')).toBe('');
  });

  test('a session in use ends when it expires, and its token is nothing without the signature', async () => {
    const person = await signUp(server);
    const { id } = await person.call('me', {}, 'id');
    const [[name, signed]] = person.cookies;
    const unsigned = new Client(server.url, { cookie: `${name}=${signed.split('.')[0]}` });
    expect(await unsigned.call('me', {}, 'id')).toBeNull();
    await server.sql(`UPDATE "Session" SET "expiresAt" = now() - interval '1 second' WHERE "userId" = $1`, id);
    expect(await person.call('me', {}, 'id')).toBeNull();
  });

  test('guessing a password is throttled', async () => {
    const { email } = await signUp(server);
    const codes = [];
    for (let i = 0; i < 11; i++)
      codes.push((await new Client(server.url).refused('signIn', { email, password: `guess number ${i}` })).code);
    expect(codes.slice(-2)).toEqual(['UNAUTHENTICATED', 'RATE_LIMITED']);
  });

  test("a password is reset once by a mailed link, in the person's language, and old sessions end", async () => {
    const person = await signUp(server);
    const visitor = new Client(server.url);
    await person.call('setLanguage', { language: 'ES' });
    expect(await visitor.call('requestPasswordReset', { email: 'nobody@example.com' })).toBe(true);
    await visitor.call('requestPasswordReset', { email: person.email });
    const reset = { token: tokenIn(await mailTo(person.email, /Restablezca/)), password: 'another long password' };
    await visitor.call('resetPassword', reset);
    expect(await visitor.refused('resetPassword', reset)).toMatchObject({ code: 'BAD_INPUT' });
    expect(await person.call('me', {}, 'id')).toBeNull();
    await visitor.call('signIn', { email: person.email, password: reset.password });
  });
});

describe('single sign-on', () => {
  /** Goes to the provider, logs in and consents there, and follows it back. */
  async function signOn(login, browser = new Client(server.url)) {
    let url = await browser.call('startSingleSignOn');
    for (let hop = 0; hop < 12 && new URL(url).pathname !== '/'; hop++) {
      let response = await browser.fetch(url);
      if (response.status === 200) {
        const prompt = /name="prompt" value="(\w+)"/.exec(await response.text())[1];
        response = await browser.fetch(url, {
          method: 'POST',
          body: new URLSearchParams({ prompt, login, password: 'any' }),
        });
      }
      url = new URL(response.headers.get('location'), url).href;
    }
    return browser.call('me', {}, 'id name email');
  }

  test('creates an account the first time, and finds it the second', async () => {
    const first = await signOn('planner@corporate.example');
    expect(first).toMatchObject({ name: 'Signed-on planner', email: 'planner@corporate.example' });
    expect(await signOn('planner@corporate.example')).toEqual(first);
  });

  test('gets no password by a reset, and does not replace a second factor', async () => {
    const [email, first, second] = ['careful@corporate.example', new Client(server.url), new Client(server.url)];
    await signOn(email, first);
    await second.call('requestPasswordReset', { email });
    expect((await mailTo(email, /Reset/)).text).toMatch(/^Your account has no password[^#]*$/);
    const { key } = await addSecondFactor(first);
    expect(await signOn(email, second)).toBeNull();
    expect(await second.call('finishSignIn', { code: codeOf(key, 1) }, 'email')).toEqual({ email });
  });

  test('does not enter an account that was made with a password', async () => {
    expect(await signOn((await signUp(server)).email)).toBeNull();
  });
});

describe('colleagues', () => {
  test("an invitation comes by mail, keeps users' words as words, and works once", async () => {
    const firm = await Firm.found(server, 'X', '<b>Ñandú "S.A."</b>');
    const person = await signUp(server);
    await firm.call('inviteColleague', { email: person.email, roles: ['VIEWER'] });
    const mail = await mailTo(person.email, /invites you to <b>Ñandú "S.A."<\/b>/);
    expect(mail.html).toBe(false);
    await person.call('joinCompany', { token: tokenIn(mail) });
    expect((await person.call('me', {}, 'memberships { roles }')).memberships).toEqual([{ roles: ['VIEWER'] }]);
    expect(await (await signUp(server)).refused('joinCompany', { token: tokenIn(mail) })).toMatchObject({
      code: 'BAD_INPUT',
    });
    expect(
      await firm.refused('inviteColleague', { email: 'a@example.com\nBcc: b@example.com', roles: ['VIEWER'] }),
    ).toMatchObject({ code: 'BAD_INPUT' });
  });

  test('an expired invitation does not work', async () => {
    const { id, link } = await (
      await Firm.found(server, 'X')
    ).call('inviteColleague', { email: 'late@example.com', roles: ['VIEWER'] }, 'id link');
    await server.sql('UPDATE "Invitation" SET "expiresAt" = now() WHERE id = $1', id);
    expect((await (await signUp(server)).refused('joinCompany', { token: tokenOf({ link }) })).message).toContain(
      'expired',
    );
  });

  test('each role may do its own part', async () => {
    const { mill } = await flourChain(server);
    const [{ id: datasetId }, { cycleId }] = [await mill.dataset(), mill];
    const calls = {
      apiKeys: {},
      dataset: { id: datasetId },
      editData: { datasetId, revision: 0, changes: [] },
      signDefinition: { cycleId, revision: 0 },
      signSettlement: { cycleId },
    };
    const allowed = async (role) => {
      const person = await colleague(mill, [role]);
      const answers = await Promise.all(
        Object.entries(calls).map(([name, args]) => person.call(name, args).catch((error) => error)),
      );
      return Object.keys(calls).filter((_, i) => answers[i].code !== 'FORBIDDEN');
    };
    expect(await allowed('ADMIN')).toEqual(['apiKeys']);
    expect(await allowed('PLANNER')).toEqual(['dataset', 'editData']);
    expect(await allowed('MANAGER')).toEqual(['dataset', 'signDefinition', 'signSettlement']);
    expect(await allowed('VIEWER')).toEqual(['dataset']);
  });

  test('a removed person is out at once, open subscriptions too, and the last admin stays', async () => {
    const { mill, shop } = await flourChain(server);
    const person = await colleague(mill, ['PLANNER']);
    const changes = person.watch('cycleChanged', { id: mill.cycleId }, 'stage');
    await changes.next();
    const [founder, planner] = await mill.list('colleagues', {}, 'id');
    await mill.call('removeColleague', { colleagueId: planner.id });
    await shop.revise('signDefinition');
    await expect(changes.next()).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(await mill.refused('setRoles', { colleagueId: founder.id, roles: ['VIEWER'] })).toMatchObject({
      code: 'NOT_NOW',
    });
  });

  test('a person with two companies chooses by header, and only among those', async () => {
    const [firm, other] = [await Firm.found(server, 'First'), await Firm.found(server, 'Other')];
    firm.headers['chainplan-company'] = (await firm.call('createCompany', { name: 'Second' }, 'id')).id;
    expect(await firm.call('company', {}, 'name')).toEqual({ name: 'Second' });
    firm.headers['chainplan-company'] = other.companyId;
    expect(await firm.refused('company')).toMatchObject({ code: 'FORBIDDEN' });
  });
});

test('an API key has its roles, until it expires or is revoked', async () => {
  const firm = await Firm.found(server, 'X');
  const create = () =>
    firm.call('createApiKey', { name: 'ERP', roles: ['VIEWER'], expiresAt: '2999-01-01T00:00:00Z' }, 'id secret');
  const [expiring, revoked] = [await create(), await create()];
  const using = ({ secret }) => new Client(server.url, { authorization: `Bearer ${secret}` });
  expect(await using(expiring).call('company', {}, 'name')).toEqual({ name: 'X' });
  expect(await using(expiring).refused('apiKeys')).toMatchObject({ code: 'FORBIDDEN' });
  expect(await firm.list('apiKeys', {}, 'secret')).toEqual([{ secret: null }, { secret: null }]);
  await server.sql('UPDATE "ApiKey" SET "expiresAt" = now() WHERE id = $1', expiring.id);
  await firm.call('revokeApiKey', { apiKeyId: revoked.id });
  for (const key of [expiring, revoked])
    expect(await using(key).refused('company')).toMatchObject({ code: 'UNAUTHENTICATED' });
});

test('a change of stage is news in the app and by mail, and goes into an audit trail that cannot be edited', async () => {
  const { shop } = await flourChain(server, 'LOCAL_PLAN');
  expect((await mailTo(shop.email, /now at the stage Local plan/)).text).toContain(`/cycle/?id=${shop.cycleId}`);
  const aboutTerms = await mailTo(shop.email, /Mill has changed the definition/);
  expect(`${aboutTerms.subject} ${aboutTerms.text}`).not.toMatch(/flour|Price/);
  const unread = shop.watch('unreadNotifications');
  expect((await unread.next()).value).toBe(2);
  await shop.call('readNotifications');
  expect((await unread.next()).value).toBe(0);
  await unread.return();

  const signatures = (await shop.list('auditTrail', {}, 'actor action')).filter(
    ({ action }) => action === 'signDefinition',
  );
  expect(signatures.map(({ actor }) => actor).sort()).toEqual(['Mill', 'Shop founder']);
  for (const statement of [`UPDATE "AuditEntry" SET actor = ''`, 'DELETE FROM "AuditEntry"', 'TRUNCATE "AuditEntry"'])
    await expect(server.sql(statement)).rejects.toThrow('cannot be changed');
});
