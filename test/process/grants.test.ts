import { expect, test, vi } from 'vitest';
import { Client } from '../support/client.js';
import { Firm, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { databaseFrom, launchForTest, sqlOn, useServer } from '../support/server.js';

const server = useServer();
const using = ({ secret }) => new Client(server.url, { authorization: `Bearer ${secret}` });
const keyOf = async (admin, name, roles = ['VIEWER']) =>
  using(await admin.call('createApiKey', { name, roles }, 'secret'));
const invite = async (admin, email, roles) => ({
  token: tokenOf(await admin.call('inviteColleague', { email, roles }, 'link')),
});

async function hire(firm, roles) {
  const person = await signUp(server);
  await person.call('joinCompany', await invite(firm, person.email, roles));
  return Object.assign(person, { colleagueId: (await firm.list('colleagues', {}, 'id')).at(-1).id });
}

test('an invitation is for its address, and a removed admin keeps neither invitations nor keys', async () => {
  const firm = await Firm.found(server, 'X');
  const admin = await hire(firm, ['ADMIN']);
  const forAlias = await invite(admin, 'alias@example.com', ['ADMIN', 'MANAGER']);
  expect(await admin.call('invitation', forAlias, 'email roles')).toEqual({
    email: 'alias@example.com',
    roles: ['ADMIN', 'MANAGER'],
  });
  expect((await admin.refused('joinCompany', forAlias)).message).toContain('is for alias@example.com');
  const byAnother = await invite(firm, admin.email, ['MANAGER']);
  await invite(firm, 'stays@example.com', ['VIEWER']);
  const [theirs, other] = [await keyOf(admin, 'Theirs'), await keyOf(firm, 'Other')];

  await firm.call('removeColleague', { colleagueId: admin.colleagueId });
  for (const each of [forAlias, byAnother])
    expect((await admin.refused('joinCompany', each)).message).toContain('withdrawn');
  expect(await firm.list('invitations', {}, 'email')).toEqual([{ email: 'stays@example.com' }]);
  expect(await theirs.refused('company')).toMatchObject({ code: 'UNAUTHENTICATED' });
  expect(await other.call('company', {}, 'name')).toEqual({ name: 'X' });
  expect(await firm.list('auditTrail', {}, 'message')).toContainEqual({ message: 'Revoked the API key "Theirs".' });
});

test.runIf(IS_LONG)(
  "each grant ends with the role that made it, and a partner's invitation is for its company",
  async () => {
    const { mill } = await flourChain(server);
    const admin = await hire(mill, ['ADMIN', 'MANAGER']);
    const key = await keyOf(admin, 'Robot', ['MANAGER']);
    const invitePartner = (client, email) => client.call('invitePartner', { cycleId: mill.cycleId, email }, 'link');
    const open = async () => (await mill.list('invitations', {}, 'email')).map(({ email }) => email);
    await invitePartner(key, 'by-key@example.com');
    await invitePartner(admin, 'by-person@example.com');
    await invite(admin, 'colleague@example.com', ['ADMIN']);
    await mill.call('setRoles', { colleagueId: admin.colleagueId, roles: ['MANAGER'] });
    expect(await open()).toEqual(['by-person@example.com']);
    expect(await key.refused('company')).toMatchObject({ code: 'UNAUTHENTICATED' });
    await mill.call('setRoles', { colleagueId: admin.colleagueId, roles: ['VIEWER'] });
    expect(await open()).toEqual([]);
    await vi.waitFor(
      async () => expect(await server.sql('SELECT FROM "Invitation" WHERE "chainId" = $1', mill.chainId)).toEqual([]),
      20_000,
    );

    const [invited, stranger] = [await Firm.found(server, 'I'), await Firm.found(server, 'Z')];
    const token = tokenOf(await invitePartner(mill, invited.email));
    for (const client of [stranger, await keyOf(stranger, 'Robot', ['MANAGER'])])
      expect((await client.refused('joinChain', { token })).message).toContain(`is for ${invited.email}`);
    expect(await (await keyOf(invited, 'Robot', ['MANAGER'])).call('joinChain', { token }, 'id')).toEqual({
      id: mill.cycleId,
    });
  },
);

test.runIf(IS_LONG)('a key that is asked for during its maker’s removal is not made', async () => {
  const firm = await Firm.found(server, 'X');
  const admin = await hire(firm, ['ADMIN']);
  const removal = await server.pool.connect();
  await removal.query('BEGIN');
  await removal.query('DELETE FROM "Membership" WHERE id = $1', [admin.colleagueId]);
  const answer = admin.refused('createApiKey', { name: 'Late', roles: ['VIEWER'] });
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await vi
    .waitUntil(async () => (await server.sql(waiting)).length > 0, 20_000)
    .finally(() => removal.query('COMMIT').finally(() => removal.release()));
  expect(await answer).toMatchObject({ code: 'FORBIDDEN' });
});

test.runIf(IS_LONG)('the trail of release 0.1.0 says who made its keys and invitations', async () => {
  const databaseUrl = await databaseFrom(new URL('../releases/0.1.0/database.sql.gz', import.meta.url));
  await sqlOn(
    databaseUrl,
    `INSERT INTO "Company" (id, name) VALUES ('c', 'Old');
    INSERT INTO "User" (id, name, email, "updatedAt")
      SELECT id, name, id || '@example.com', now() FROM (VALUES ('stays', 'Stays'), ('left', 'Left'), ('twin1', 'Twin'), ('twin2', 'Twin')) v(id, name);
    INSERT INTO "Membership" SELECT id, 'c', id, '{ADMIN}' FROM unnest('{stays,twin1,twin2}'::text[]) id;
    INSERT INTO "ApiKey" (id, "companyId", name, "secretHash", roles) SELECT id, 'c', id, id, '{VIEWER}' FROM unnest('{Left,Stays,Twin}'::text[]) id;
    INSERT INTO "Invitation" (id, "companyId", email, roles, "tokenHash", "expiresAt")
      SELECT id, 'c', id, '{ADMIN}', id, now() + interval '1 day' FROM unnest('{Left,Stays}'::text[]) id;
    INSERT INTO "AuditEntry" (id, "companyId", actor, action, message)
      SELECT words, 'c', actor, action, json_build_object('en', words) FROM (
        SELECT name, 'createApiKey', 'Created the API key "' || name || '".' FROM "ApiKey"
        UNION SELECT email, 'inviteColleague', 'Invited ' || email || '.' FROM "Invitation"
        UNION SELECT 'Stays', 'removeColleague', 'Removed left@example.com.') v(actor, action, words)`,
  );
  const { sql } = await launchForTest({ databaseUrl });
  expect(await sql('SELECT name, "madeById", "revokedAt" FROM "ApiKey" ORDER BY name')).toEqual([
    { name: 'Left', madeById: 'left', revokedAt: null },
    { name: 'Stays', madeById: 'stays', revokedAt: null },
    { name: 'Twin', madeById: null, revokedAt: null },
  ]);
  expect(await sql('SELECT "madeById" FROM "Invitation" WHERE "expiresAt" > now()')).toEqual([{ madeById: 'stays' }]);
});
