import fs from 'node:fs';
import path from 'node:path';
import { URI } from 'otpauth';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { MAIL_KINDS } from '../../apps/api/dist/platform/mail/kinds.js';
import { PHONE, useBrowser } from '../support/browser.js';
import { Client } from '../support/client.js';
import { MAIN, start } from '../support/command.js';
import { Firm, PASSWORD, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { freePort, program } from '../support/programs.js';
import { launchForTest, temporaryFolder, useServer } from '../support/server.js';

/** It refuses every address outside example.com with 550. */
async function startMailpit() {
  const [folder, smtp, web] = [temporaryFolder(), await freePort(), await freePort()];
  const run = start(program('mailpit'), [
    ...['--smtp', `127.0.0.1:${smtp}`, '--listen', `127.0.0.1:${web}`, '--database', path.join(folder, 'mail.db')],
    ...['--smtp-allowed-recipients', '@example\\.com$', '--enable-chaos'],
    ...['--disable-version-check', '--smtp-disable-rdns'],
  ]);
  const ask = async (route, init) => (await fetch(`http://127.0.0.1:${web}/api/v1/${route}`, init)).json();
  await vi.waitFor(() => ask('messages'), 20_000);
  const [seen, unread] = [new Set(), []];
  async function collect() {
    for (const { ID } of (await ask('messages?limit=500')).messages.reverse()) {
      if (seen.has(ID)) continue;
      seen.add(ID);
      const [{ To, Subject, Text }, headers] = [await ask(`message/${ID}`), await ask(`message/${ID}/headers`)];
      const [text, [kind]] = [Text.trim(), headers['X-Chainplan-Kind']];
      unread.push({ to: To[0].Address, kind, subject: Subject, text, link: text.split(/\s/).at(-1) });
    }
    return unread;
  }
  return {
    url: `smtp://127.0.0.1:${smtp}`,
    /** Takes the oldest unread mail of this kind. */
    async read(to, kind) {
      const find = async () => (await collect()).find((each) => each.to === to && each.kind === kind);
      return unread.splice(unread.indexOf(await vi.waitUntil(find, 30_000)), 1)[0];
    },
    /** Answers every sender or recipient with this code, until it is called without one. */
    fail: (stage, ErrorCode) =>
      ask('chaos', { method: 'PUT', body: JSON.stringify(stage ? { [stage]: { ErrorCode, Probability: 100 } } : {}) }),
    async stop() {
      run.child.kill();
      await run.ended;
      fs.rmSync(folder, { recursive: true });
    },
  };
}

describe.runIf(IS_LONG)('with a real mail server', () => {
  let mailpit;
  const server = useServer(async () => ({ environment: { SMTP_URL: (mailpit = await startMailpit()).url } }));
  afterAll(() => mailpit?.stop());
  const visit = useBrowser(server);

  const tokenFor = async (to, kind) => tokenOf(await mailpit.read(to, kind));
  const isVerified = async (client) => (await client.call('myAddress', {}, 'isVerified')).isVerified;
  const enrol = async (client, email, invitation) => (
    await client.call('signUp', { name: 'Planner', email, password: PASSWORD, invitation }),
    Object.assign(client, { email })
  );
  async function inviteFounder({ databaseUrl, url }, ...args) {
    const env = { ...process.env, DATABASE_URL: databaseUrl, CHAINPLAN_URL: url, SMTP_URL: mailpit.url };
    const { stdout, stderr, status } = await start(process.execPath, [MAIN, 'invite', ...args], { env }).ended;
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
    return stdout.trim();
  }

  const SUBJECTS = {
    'confirm-address': [/^Confirm your address/, /^Confirme su dirección/],
    'confirm-new-address': [/new address/, /nueva dirección/],
    'address-changed': [/has changed/, /cambió/],
    'reclaim-address': [/address back/, /^Recupere/],
    'reset-password': [/^Reset/, /^Restablezca/],
    'account-changed': [/password/, /contraseña/],
    'invite-founder': [/set up Ñandú/, /configurar Ñandú/],
    'invite-colleague': [/invites you to Ñandú/, /invita.* Ñandú/],
    'invite-partner': [/invites your company/, /su empresa/],
    'invitation-declined': [/declined/, /invitación/],
    'invitation-undelivered': [/could not be mailed/, /^No se pudo/],
    'keys-stopped': [/API keys of Ñandú/, /claves de API de Ñandú/],
    news: [/^Chain: .*joined/, /^Chain: .*(unió|unido)/],
  };

  test.each(['en', 'es'])('the link in every kind of mail does its work, in %s', async (language) => {
    const at = (name) => `${name}-${language}@example.com`;
    const visitor = (Kind = Client) => new Kind(server.url, { 'accept-language': language });
    const followed = new Set();
    async function follow(to, kind, page) {
      const mail = await mailpit.read(to, kind);
      expect(mail.subject).toMatch(SUBJECTS[kind][Number(language === 'es')]);
      expect(new URL(mail.link).pathname).toBe(page);
      expect((await fetch(mail.link)).status).toBe(200);
      followed.add(kind);
      return { ...mail, token: tokenOf(mail), query: Object.fromEntries(new URL(mail.link).searchParams) };
    }

    await inviteFounder(server, at('founder'), `Ñandú ${language}`, '--language', language);
    const first = await follow(at('founder'), 'invite-founder', '/invitation/');
    const founder = await enrol(visitor(Firm), at('founder'), first.token);
    expect(await isVerified(founder)).toBe(true);
    const { id: company } = await founder.call('joinCompany', { token: first.token }, 'id');

    const admin = await enrol(visitor(), at('admin'));
    await admin.call('confirmAddress', { token: (await follow(admin.email, 'confirm-address', '/confirm/')).token });
    expect(await isVerified(admin)).toBe(true);
    await founder.call('inviteColleague', { email: admin.email, roles: ['ADMIN'] });
    await admin.call('joinCompany', { token: (await follow(admin.email, 'invite-colleague', '/invitation/')).token });
    await admin.call('createApiKey', { name: 'ERP', roles: ['VIEWER'] });
    await founder.call('removeColleague', { colleagueId: (await founder.list('colleagues', {}, 'id'))[1].id });
    const stopped = await follow(founder.email, 'keys-stopped', '/company/');
    expect(stopped).toMatchObject({ text: expect.stringContaining('"ERP"'), query: { company, tab: 'keys' } });

    await founder.call('inviteColleague', { email: at('shy'), roles: ['VIEWER'] });
    await visitor().call('declineInvitation', { token: await tokenFor(at('shy'), 'invite-colleague') });
    expect((await follow(founder.email, 'invitation-declined', '/company/')).query).toEqual({ company });
    await founder.call('inviteColleague', { email: 'nobody@gone.example', roles: ['VIEWER'] });
    expect((await follow(founder.email, 'invitation-undelivered', '/company/')).text).toContain('nobody@gone.example');

    const { mill } = await flourChain(server);
    mill.headers['accept-language'] = language;
    await mill.step('invitePartner', { email: founder.email });
    await founder.call('joinChain', { token: (await follow(founder.email, 'invite-partner', '/invitation/')).token });
    const third = await Firm.found(server, 'T');
    await third.call('joinChain', { token: tokenOf(await mill.step('invitePartner', { email: third.email }, 'link')) });
    const { id } = (await follow(founder.email, 'news', '/definition/')).query;
    expect(await founder.call('cycle', { id }, 'id')).toEqual({ id: mill.cycleId });

    await admin.call('changeAddress', { email: at('moved'), password: PASSWORD });
    await admin.call('confirmAddress', {
      token: (await follow(at('moved'), 'confirm-new-address', '/confirm/')).token,
    });
    expect((await follow(admin.email, 'address-changed', '/')).text).toContain(at('moved'));

    const password = 'another long password';
    await visitor().call('requestPasswordReset', { email: at('moved') });
    const { token } = await follow(at('moved'), 'reset-password', '/reset/');
    await visitor().call('resetPassword', { token, password });
    await follow(at('moved'), 'account-changed', '/account/');
    await visitor().call('signIn', { email: at('moved'), password });

    await enrol(visitor(), at('owner'));
    await visitor().call('requestAddressBack', { email: at('owner') });
    await visitor().call('takeAddressBack', {
      token: (await follow(at('owner'), 'reclaim-address', '/reclaim/')).token,
    });
    await enrol(visitor(), at('owner'));

    expect([...followed].sort()).toEqual([...MAIL_KINDS].sort());
  });

  test('550 is tried once and told; 451 is tried again, for a day', async () => {
    const { mill } = await flourChain(server);
    const reaches = (email, delivery) =>
      vi.waitFor(
        async () => expect(await mill.list('invitations', {}, 'email delivery')).toContainEqual({ email, delivery }),
        30_000,
      );
    const isDrained = () =>
      vi.waitFor(
        async () =>
          expect(await server.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier = 'sendMail'`)).toEqual([]),
        30_000,
      );
    const invited = await mill.step('invitePartner', { email: 'partner@gone.example' }, 'delivery');
    expect(invited).toEqual({ delivery: 'WAITING' });
    await reaches('partner@gone.example', 'REFUSED');
    expect((await mill.list('notifications', {}, 'message'))[0].message).toContain('could not be mailed to partner@');
    const mistyped = await enrol(new Client(server.url), 'typo@gone.example');
    await isDrained();
    expect(await mistyped.call('myAddress', {}, 'delivery')).toEqual({ delivery: 'REFUSED' });

    await mailpit.fail('Recipient', 451);
    await mill.call('inviteColleague', { email: 'late@example.com', roles: ['VIEWER'] });
    await reaches('late@example.com', 'DELAYED');
    const { id } = await mill.call('inviteColleague', { email: 'never@example.com', roles: ['VIEWER'] }, 'id');
    const aDayOld = {
      to: 'never@example.com',
      subject: 'S',
      text: 'T',
      until: 0,
      trackedIn: { table: 'Invitation', id },
    };
    await server.sql(`SELECT graphile_worker.add_job('sendMail', $1)`, { ...aDayOld, kind: 'invite-colleague' });
    await vi.waitUntil(
      async () =>
        (await mill.list('auditTrail', {}, 'message')).some(({ message }) => message.includes('mailed to never@')),
      30_000,
    );
    await mailpit.fail();
    await reaches('late@example.com', 'SENT');
  });

  test("nobody gains by signing up with another's address, and its owner gets it back", async () => {
    const stranger = await Firm.found(server, 'X');
    const { email } = stranger;
    const { uri } = await stranger.call('startSecondFactor', { password: PASSWORD }, 'uri');
    await stranger.call('turnOnSecondFactor', { code: URI.parse(uri).generate() });
    const owner = new Client(server.url);
    const token = await tokenFor(email, 'confirm-address');
    expect(await owner.refused('confirmAddress', { token })).toMatchObject({ code: 'UNAUTHENTICATED' });
    expect(await (await signUp(server)).refused('confirmAddress', { token })).toMatchObject({ code: 'FORBIDDEN' });

    // The link that an inviter is shown proves nothing, however it is dressed.
    const shown = await stranger.call('inviteColleague', { email, roles: ['VIEWER'] }, 'link');
    await stranger.call('joinCompany', { token: `${tokenOf(shown)}.guess` });
    expect(await stranger.list('colleagues', {}, 'isVerified')).toEqual([{ isVerified: false }]);

    await owner.call('requestPasswordReset', { email });
    await owner.call('resetPassword', { token: await tokenFor(email, 'reset-password'), password: PASSWORD });
    await owner.call('requestPasswordReset', { email });
    await owner.call('requestAddressBack', { email });
    const reclaim = { token: await tokenFor(email, 'reclaim-address') };
    expect(await owner.call('takeAddressBack', reclaim)).toBe(`${email}.invalid`);
    expect(await owner.refused('takeAddressBack', reclaim)).toMatchObject({ code: 'BAD_INPUT' });
    const stale = { token: await tokenFor(email, 'reset-password'), password: PASSWORD };
    expect(await owner.refused('resetPassword', stale)).toMatchObject({ code: 'BAD_INPUT' });
    await enrol(owner, email);
    expect(await owner.call('me', {}, 'memberships { roles }')).toEqual({ memberships: [] });

    // A mailed reset link proves the address, which then cannot be taken.
    await owner.call('requestAddressBack', { email });
    const late = { token: await tokenFor(email, 'reclaim-address') };
    await owner.call('requestPasswordReset', { email });
    await owner.call('resetPassword', { token: await tokenFor(email, 'reset-password'), password: PASSWORD });
    await owner.call('signIn', { email, password: PASSWORD });
    expect(await isVerified(owner)).toBe(true);
    expect(await owner.refused('takeAddressBack', late)).toMatchObject({ code: 'BAD_INPUT' });
  });

  test('a new address needs the password, waits for its latest link, and may be taken meanwhile', async () => {
    const person = await signUp(server);
    const change = { email: 'wanted@example.com', password: PASSWORD };
    expect((await person.refused('changeAddress', { ...change, password: 'a wrong one' })).message).toContain('wrong');
    expect(await person.call('changeAddress', change, 'email newEmail')).toEqual({
      email: person.email,
      newEmail: change.email,
    });
    const older = { token: await tokenFor(change.email, 'confirm-new-address') };
    await person.call('sendAddressLink');
    const newer = { token: await tokenFor(change.email, 'confirm-new-address') };
    expect((await person.refused('confirmAddress', older)).message).toContain('expired');
    await enrol(new Client(server.url), change.email);
    expect((await person.refused('confirmAddress', newer)).message).toBe('Another account has this address.');
    expect(await person.call('cancelAddressChange', {}, 'email newEmail')).toEqual({
      email: person.email,
      newEmail: null,
    });
  });

  test('the operator can ask for invitations and confirmed addresses', async () => {
    const environment = { SMTP_URL: mailpit.url, CHAINPLAN_SIGN_UP: 'invited', CHAINPLAN_VERIFY: 'required' };
    const strict = await launchForTest({ environment });
    const [first, partner] = [new Firm(strict.url), new Client(strict.url)];
    await expect(enrol(first, 'first@example.com')).rejects.toThrow('by invitation only');
    const token = tokenOf({ link: await inviteFounder(strict, 'first@example.com', 'First') });
    await expect(enrol(first, 'other@example.com', token)).rejects.toThrow('is for first@example.com');
    await enrol(first, 'first@example.com', token);
    expect((await first.refused('joinCompany', { token })).message).toContain('Confirm your address first');
    await first.call('confirmAddress', { token: await tokenFor(first.email, 'confirm-address') });
    await first.call('joinCompany', { token });
    expect((await first.refused('createCompany', { name: 'Second' })).message).toContain('by invitation only');

    const input = { name: 'Chain', currency: 'EUR', startPeriod: '2027-01', horizon: 3 };
    const { id: chainId } = await first.call('createChain', { input }, 'id');
    const [{ id: cycleId }] = await first.list('cycles', { chainId }, 'id');
    await first.call('invitePartner', { cycleId, email: 'partner@example.com' });
    const mailed = await tokenFor('partner@example.com', 'invite-partner');
    await enrol(partner, 'partner@example.com', mailed);
    await partner.call('createCompany', { name: 'Partner' });
    expect(await partner.refused('createCompany', { name: 'One more' })).toMatchObject({ code: 'FORBIDDEN' });
    expect(await partner.call('joinChain', { token: mailed }, 'id')).toEqual({ id: cycleId });
  });

  test('the pages say what became of a mail, whom an invitation is for, and confirm an address', async () => {
    const firm = await Firm.found(server, 'X', 'Bakery');
    await firm.call('createApiKey', { name: 'ERP', roles: ['VIEWER'] });
    const admin = await visit({ client: firm, viewport: { width: 1280, height: 800 } });
    await admin.open();
    await admin.sees(`Confirm ${firm.email}`);
    await admin.checkScreen();
    await admin.open((await mailpit.read(firm.email, 'confirm-address')).link);
    await admin.press('Confirm the address');
    await admin.sees('is confirmed');
    await admin.open('/company/');
    await admin.fill({ 'Colleague’s email': 'baker@gone.example' });
    await admin.press('Invite');
    await admin.sees('could not be mailed to baker@gone.example');
    await admin.sees('Refused by the mail server');
    await admin.checkScreen();

    await firm.call('inviteColleague', { email: 'baker@example.com', roles: ['PLANNER', 'MANAGER'] });
    const { link } = await mailpit.read('baker@example.com', 'invite-colleague');
    await admin.open(link);
    await admin.sees(`You are signed in as ${firm.email}`);
    await admin.checkScreen();
    const baker = await visit({ ...PHONE, locale: 'es-CO' });
    await baker.open(link);
    await baker.sees('Esta invitación es para baker@example.com. Sus roles: Planificador, Gerente.');
    await baker.checkScreen();
    await baker.page.locator('[name=name]').fill('Panadero');
    await baker.page.locator('[name=password]').fill(PASSWORD);
    await baker.page.keyboard.press('Enter');
    await baker.press('Aceptar la invitación');
    await baker.page.waitForURL(`${server.url}/`);
    expect(await firm.list('colleagues', {}, 'isVerified')).toEqual([{ isVerified: true }, { isVerified: true }]);

    const { email } = await signUp(server);
    const owner = await visit(PHONE);
    await owner.open((await mailpit.read(email, 'confirm-address')).link);
    await owner.checkScreen();
    await owner.follow('Did someone else sign up with your address?');
    await owner.page.getByRole('heading', { name: 'Take your address back' }).waitFor();
    await owner.fill({ Email: email });
    await owner.press('Ask for a link');
    await owner.open((await mailpit.read(email, 'reclaim-address')).link);
    await owner.press('Take the address back');
    await owner.sees('The address is free for you');
    await owner.checkScreen();
  });
});
