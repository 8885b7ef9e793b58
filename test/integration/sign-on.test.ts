import { inviteFounder } from '@chainplan/api';
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Client } from '../support/client.js';
import { MAIN, start } from '../support/command.js';
import { PASSWORD, tokenOf } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { contentsOf } from '../support/probe.js';
import { launchForTest, useServer } from '../support/server.js';
import {
  asOperator,
  CLIENT,
  comeBack,
  companyAt,
  listen,
  logIn,
  nameServer,
  provide,
  signOn,
  withPassword,
} from '../support/sign-on.js';

const companiesOf = async (client) =>
  (await client.call('me', {}, 'memberships { company { name } }'))?.memberships.map(({ company }) => company.name);
const invite = async (admin, email, roles = ['VIEWER']) =>
  tokenOf(await admin.call('inviteColleague', { email, roles }, 'link'));
const refusal = async (client, name, args) => (await client.refused(name, args)).message;

let logged;
beforeEach(() => {
  logged = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => logged.mockRestore());
});
const lastLogged = () => JSON.parse(logged.mock.lastCall[0]);
const lastCause = () => lastLogged().cause;

describe.runIf(IS_LONG)("companies' providers", () => {
  let dns;
  const server = useServer(async () => ({ environment: { CHAINPLAN_DNS: (dns = await nameServer()).address } }));
  afterAll(() => dns.stop());
  const visitor = () => new Client(server.url);
  const signOnAnew = (login, args) => signOn(visitor(), login, args);

  test('nothing is called until the operator approves, and a new address waits again', async () => {
    const { id, admin, site } = await companyAt(server, 'new.example', { waiting: true });
    const [email, domain] = ['ana@new.example', 'new.example'];
    const command = (...words) =>
      start(process.execPath, [MAIN, 'sign-on', ...words], {
        env: { ...process.env, DATABASE_URL: server.databaseUrl },
      }).ended;
    expect(await refusal(admin, 'verifySignOnDomain', { domain })).toContain('approve your provider first');
    expect(await refusal(visitor(), 'startSingleSignOn', { email })).toContain('no single sign-on');
    expect(await comeBack(visitor(), `/auth/callback/${id}?code=1&state=1`)).toBe('/?error=not-approved');
    await expect(asOperator(server, (operator) => operator.approve(id, 'https://other.example', []))).rejects.toThrow(
      'Nothing was approved',
    );
    expect((await command('list')).stdout).toContain(
      `${id}  new.example\n  admins    admin@new.example\n  issuer    ${site.url}\n  approved  no`,
    );
    expect([site.requests, dns.asked]).toEqual([[], []]);

    expect(await command('approve', id, site.url)).toMatchObject({
      status: 0,
      stdout: `The server may now call ${site.url}.\n`,
    });
    expect(await refusal(visitor(), 'startSingleSignOn', { email })).toContain('no single sign-on');
    expect(await refusal(admin, 'verifySignOnDomain', { domain })).toContain('no TXT record');
    const [{ record, proof }] = (await admin.call('signOn', {}, 'domains { record proof }')).domains;
    dns.texts[record] = 'chainplan-verification=of-someone-else';
    expect(await refusal(admin, 'verifySignOnDomain', { domain })).toContain('no TXT record');
    dns.texts[record] = proof;
    await admin.call('verifySignOnDomain', { domain });
    const ana = visitor();
    expect(await signOn(ana, email)).toBe('/');
    const { id: anasId } = await ana.call('me', {}, 'id');

    const moved = provide(await listen(), `${server.url}/auth/callback/${id}`);
    const away = await logIn(ana, email);
    await admin.call('setSignOnProvider', { issuer: moved.url, ...CLIENT });
    expect(await ana.call('me', {}, 'id')).toBeNull();
    expect(await refusal(visitor(), 'startSingleSignOn', { email })).toContain('no single sign-on');
    await asOperator(server, (operator) => operator.approve(id, moved.url, []));
    expect(await comeBack(ana, away)).toBe('/?error=expired');
    expect(moved.requests).toEqual([]);
    moved.people['new subject'] = { email };
    await signOn(ana, 'new subject', { email });
    expect(await ana.call('me', {}, 'id')).toEqual({ id: anasId });

    await admin.call('removeSignOnDomain', { domain });
    expect(await ana.call('me', {}, 'id')).toBeNull();
    const { base64 } = await admin.call('exportCompany', {}, 'base64');
    const files = contentsOf(Buffer.from(base64, 'base64'));
    expect(JSON.parse(files['records/sign-on.json'])).toEqual([
      { companyId: id, issuer: moved.url, clientId: CLIENT.clientId, approvedOrigins: [moved.url] },
    ]);
    expect(JSON.stringify([files, await server.sql('TABLE "SignOnProvider"')])).not.toContain(CLIENT.clientSecret);
  });

  test("a provider reaches its own company, and nothing of a person's others", async () => {
    const a = await companyAt(server, 'a.example');
    const b = await companyAt(server, 'b.example', { method: 'client_secret_post', conformIdTokenClaims: false });
    await b.admin.call('claimSignOnDomain', { domain: 'A.example' });
    await expect(asOperator(server, (operator) => operator.verify(b.id, 'a.example'))).rejects.toThrow(
      'another company',
    );
    for (const login of ['admin@a.example', 'new@a.example', 'new@sub.b.example'])
      expect(await signOnAnew(login, { email: 'any@b.example' })).toBe('/?error=other-domain');

    // The same subject at two providers is two people.
    a.site.people['1'] = { email: 'One@a.example' };
    b.site.people['1'] = { email: 'one@b.example' };
    const [oneOfA, oneOfB] = [visitor(), visitor()];
    await signOn(oneOfA, '1', { email: 'one@a.example' });
    await signOn(oneOfB, '1', { email: 'one@b.example' });
    expect(await oneOfA.call('me', {}, 'email')).toEqual({ email: 'one@a.example' });
    expect(await oneOfB.call('me', {}, 'email memberships { roles }')).toEqual({
      email: 'one@b.example',
      memberships: [],
    });
    const token = await invite(b.admin, 'one@a.example');
    expect(await refusal(oneOfA, 'joinCompany', { token })).toContain('reaches only that company');
    expect(await refusal(oneOfA, 'createCompany', { name: 'Own' })).toContain('reaches only that company');

    const both = await withPassword(server, 'both@a.example');
    for (const { admin } of [b, a]) await both.call('joinCompany', { token: await invite(admin, both.email) });
    expect(await signOnAnew(both.email)).toBe('/?error=has-account');
    expect(await signOn(both, both.email)).toBe('/');
    const throughA = visitor();
    await signOn(throughA, both.email);
    expect(await companiesOf(throughA)).toEqual(['a.example']);
    for (const step of ['endOtherSessions', 'setName'])
      expect(await refusal(throughA, step, { name: 'Other' })).toContain('reaches only that company');
    expect((await throughA.call('account', {}, 'sessions { isSingleSignOn }')).sessions).toEqual([
      { isSingleSignOn: true },
    ]);
    throughA.headers['chainplan-company'] = b.id;
    expect(await throughA.refused('company')).toMatchObject({ code: 'FORBIDDEN' });
    expect(await companiesOf(await withPassword(server, both.email, 'signIn'))).toEqual(['b.example', 'a.example']);

    const browser = visitor();
    const callback = await logIn(browser, 'new@b.example');
    expect(await comeBack(visitor(), callback)).toBe('/?error=expired');
    a.site.requests.length = 0;
    expect(await comeBack(browser, callback.replace(b.id, a.id))).toBe('/?error=expired');
    expect(a.site.requests).toEqual([]);
  });

  test("neither a squatter's account nor a predecessor's is entered, and the operator frees the address", async () => {
    const { id, admin, site } = await companyAt(server, 'squat.example');
    const squatter = await withPassword(server, 'ana@squat.example');
    const { email } = squatter;
    await squatter.call('createCompany', { name: 'Not hers' });
    expect(await signOnAnew(email)).toBe('/?error=has-account');
    const standIn = await asOperator(server, (operator) => operator.release(email));
    const ana = visitor();
    await signOn(ana, email);
    expect(await companiesOf(ana)).toEqual([]);
    expect(await visitor().refused('signIn', { email, password: PASSWORD })).toMatchObject({ code: 'UNAUTHENTICATED' });
    expect(await companiesOf(await withPassword(server, standIn, 'signIn'))).toEqual(['Not hers']);
    site.people.successor = { email };
    expect(await signOnAnew('successor', { email })).toBe('/?error=other-identity');

    const before = await ana.call('me', {}, 'id');
    await admin.call('removeSignOnProvider');
    expect(await ana.call('me', {}, 'id')).toBeNull();
    await admin.call('setSignOnProvider', { issuer: site.url, ...CLIENT });
    await admin.call('claimSignOnDomain', { domain: 'squat.example' });
    await asOperator(server, (operator) =>
      operator.approve(id, site.url, []).then(() => operator.verify(id, 'squat.example')),
    );
    await signOn(ana, email);
    expect(await ana.call('me', {}, 'id')).toEqual(before);
  });

  test('an account follows its new address at the provider, and a released subject starts afresh', async () => {
    const { site } = await companyAt(server, 'moving.example');
    const me = async (email) => {
      const browser = visitor();
      site.people.ana = { email };
      await signOn(browser, 'ana', { email });
      return browser.call('me', {}, 'id email');
    };
    const { id } = await me('ana@moving.example');
    expect(await me('ana.b@moving.example')).toEqual({ id, email: 'ana.b@moving.example' });
    await asOperator(server, (operator) => operator.release('ana.b@moving.example'));
    expect(await me('ana.b@moving.example')).toEqual({
      id: expect.not.stringContaining(id),
      email: 'ana.b@moving.example',
    });
  });

  test('requiring it shuts out passwords at once, but neither keys nor the company', async () => {
    const { id, admin, site } = await companyAt(server, 'strict.example');
    const outsider = await withPassword(server, 'adviser@outside.example');
    await outsider.call('joinCompany', { token: await invite(admin, outsider.email) });
    const { secret } = await admin.call('createApiKey', { name: 'ERP', roles: ['VIEWER'] }, 'secret');
    expect(await refusal(admin, 'requireSignOn', { isRequired: true })).toContain(
      'Sign on through your provider first',
    );
    await signOn(admin, admin.email);
    const watch = outsider.watch('happenings', {}, '__typename');
    await watch.next();
    expect(await admin.call('requireSignOn', { isRequired: true }, 'outsiders')).toEqual({
      outsiders: [outsider.email],
    });
    await expect(watch.next()).rejects.toThrow('requires its own single sign-on');
    const byPassword = await withPassword(server, admin.email, 'signIn');
    expect(await refusal(byPassword, 'requireSignOn', { isRequired: false })).toContain(
      'requires its own single sign-on',
    );
    const moving = { email: 'intern@strict.example', password: PASSWORD };
    expect(await refusal(byPassword, 'changeAddress', moving)).toContain('a password cannot change your address');
    const [own, advisers] = await admin.list('colleagues', {}, 'id');
    await admin.call('setRoles', { colleagueId: advisers.id, roles: ['ADMIN'] });
    expect(await refusal(admin, 'removeColleague', { colleagueId: own.id })).toContain('an admin who has signed on');
    expect(await new Client(server.url, { authorization: `Bearer ${secret}` }).call('company', {}, 'id')).toEqual({
      id,
    });
    for (const step of ['removeSignOnProvider', 'removeSignOnDomain', 'setSignOnProvider'])
      expect(
        await refusal(admin, step, { ...CLIENT, issuer: `${site.url}/other`, domain: 'strict.example' }),
      ).toContain('lock the company out');

    await admin.call('setSignOnProvider', { ...CLIENT, issuer: `${site.url}/`, clientSecret: 'mistyped' });
    expect(await signOnAnew(admin.email)).toBe('/?error=misconfigured');
    expect(lastCause()).toBe('The provider says invalid_client.');
    await asOperator(server, (operator) => operator.lift(id));
    for (const client of [byPassword, outsider]) expect(await client.call('company', {}, 'id')).toEqual({ id });
  });

  test('each failure names its reason on the page that it started from, and its cause in the log', async () => {
    const { admin, site } = await companyAt(server, 'faults.example');
    const email = 'ana@faults.example';
    const token = await invite(admin, email);
    const args = { email, returnTo: `/invitation/#${token}` };
    Object.assign(site.people, {
      none: { email: undefined },
      odd: { email: 'a b@faults.example' },
      unsure: { email, email_verified: false },
    });
    const reasons = { none: 'no-email', odd: 'no-email', unsure: 'unverified-email', '': 'denied' };
    for (const [login, reason] of Object.entries(reasons)) {
      logged.mockClear();
      expect(await signOnAnew(login, args)).toBe(`/invitation/?error=${reason}#${token}`);
      expect(lastLogged()).toMatchObject({ msg: 'A sign-on failed', reason, cause: expect.any(String) });
      expect(JSON.stringify(logged.mock.calls)).not.toMatch(new RegExp(`${token}|@|invented`));
    }
    expect(await signOnAnew(email, args)).toBe(args.returnTo);
    expect(site.requests.join()).not.toContain(token);
    for (const returnTo of ['https://other.example/', '//other.example', '/\\other.example'])
      expect(await refusal(visitor(), 'startSingleSignOn', { email, returnTo })).toContain('a page of this server');
  });

  test('no redirect is followed, and no endpoint is used outside what was approved', async () => {
    const { id, site } = await companyAt(server, 'spread.example');
    const [email, real] = ['ana@spread.example', site.handle];
    const document = await (await fetch(`${site.url}/.well-known/openid-configuration`)).json();
    const other = await listen(real);
    const discovering = (answer) =>
      (site.handle = (request, response) =>
        request.url.includes('well-known') ? answer(response) : real(request, response));
    const saying = (changes) =>
      discovering((response) =>
        response.setHeader('content-type', 'application/json').end(JSON.stringify({ ...document, ...changes })),
      );
    const causeOfRefusal = () => visitor().refused('startSingleSignOn', { email }).then(lastCause);

    discovering((response) => response.writeHead(302, { location: other.url }).end());
    expect(await causeOfRefusal()).toContain('Redirects are not followed');
    saying({ issuer: other.url });
    expect(await causeOfRefusal()).toContain('calls itself');
    saying({ padding: ' '.repeat(2e6) });
    expect(await causeOfRefusal()).toContain('says too much');
    saying({ authorization_endpoint: `${other.url}/auth` });
    expect(await causeOfRefusal()).toContain('not approved');
    const elsewhere = {
      token_endpoint: `${other.url}/token`,
      jwks_uri: `${other.url}/jwks`,
      userinfo_endpoint: `${other.url}/me`,
    };
    for (const [name, address] of Object.entries(elsewhere)) {
      saying({ [name]: address });
      expect(await signOnAnew(email), name).toBe('/?error=not-approved');
      expect(lastCause()).toContain(other.url);
    }
    expect(other.requests).toEqual([]);
    saying(elsewhere);
    await asOperator(server, (operator) => operator.approve(id, site.url, [other.url]));
    expect(await signOnAnew(email)).toBe('/');
  });
});

describe.runIf(IS_LONG)("the operator's provider", () => {
  const launchWith = (site, environment) =>
    launchForTest({
      environment: {
        OIDC_ISSUER: site.url,
        OIDC_CLIENT_ID: CLIENT.clientId,
        OIDC_CLIENT_SECRET: CLIENT.clientSecret,
        ...environment,
      },
    });

  test('holds up nothing while it is silent, and works once it is back', async () => {
    const site = await listen(() => undefined);
    const server = await launchWith(site);
    expect(site.requests).toEqual([]);
    const waiting = new Client(server.url).refused('startSingleSignOn');
    await withPassword(server, 'ana@example.com');
    const signedIn = withPassword(server, 'ana@example.com', 'signIn');
    expect(await Promise.race([waiting, signedIn])).toMatchObject({ email: 'ana@example.com' });
    expect((await waiting).message).toBe('The sign-on provider does not answer.');
    expect(lastCause()).toContain('TimeoutError');
    provide(site, `${server.url}/auth/callback/oidc`);
    expect(await signOn(new Client(server.url), 'new@example.com', {})).toBe('/');

    site.people.unsure = { email: 'ana@example.com', email_verified: undefined };
    expect(await signOn(await signedIn, 'unsure', {})).toBe('/?error=unverified-email');
    expect(await signOn(await signedIn, 'ana@example.com', {})).toBe('/');
  });

  test('still opens an account of release 0.1.0, and makes none without a needed invitation', async () => {
    const site = await listen();
    const server = await launchWith(site, { CHAINPLAN_SIGN_UP: 'invited' });
    const { people } = provide(site, `${server.url}/auth/callback/oidc`);
    people.subject = {
      email: 'renamed@example.com',
      email_verified: false,
    };
    await server.sql(`INSERT INTO "User" (id, name, email, "updatedAt") VALUES ('old', 'Old', 'old@example.com', now());
      INSERT INTO "Account" (id, "accountId", "providerId", "userId", "updatedAt") VALUES ('1', 'subject', 'oidc', 'old', now())`);
    for (const browser of [new Client(server.url), new Client(server.url)]) {
      await signOn(browser, 'subject', {});
      expect(await browser.call('me', {}, 'id')).toEqual({ id: 'old' });
    }
    expect(await signOn(new Client(server.url), 'new@example.com', {})).toBe('/?error=not-invited');
    await inviteFounder(
      { DATABASE_URL: server.databaseUrl },
      { email: 'new@example.com', company: 'New', language: 'en' },
    );
    people.claimant = { email: 'new@example.com', email_verified: false };
    expect(await signOn(new Client(server.url), 'claimant', {})).toBe('/?error=unverified-email');
  });
});
