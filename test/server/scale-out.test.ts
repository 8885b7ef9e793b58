import { collaborate } from '@chainplan/planning';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CEMENT, chainOfCase } from '../support/chain-of-case.js';
import { Client } from '../support/client.js';
import { Firm, PASSWORD, runTo, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { launchForTest } from '../support/server.js';

const NO_SOLVES = { CHAINPLAN_SOLVES: '0' };
const until = (condition) => vi.waitUntil(condition, 60_000);

async function twoServers(environment) {
  const first = await launchForTest({ environment });
  return [first, await launchForTest({ environment, databaseUrl: first.databaseUrl })];
}

/** Until it is let go, no solve of this cycle can save its result, so each keeps its place. */
async function holdUp({ pool }, { cycleId }) {
  const holder = await pool.connect();
  await holder.query('BEGIN');
  await holder.query('SELECT FROM "Cycle" WHERE id = $1 FOR NO KEY UPDATE', [cycleId]);
  let released;
  const letGo = () => (released ??= holder.query('COMMIT').then(() => holder.release()));
  onTestFinished(letGo);
  return letGo;
}

test('a session and its subscription on one server follow what is done on another, and a worker solves', async () => {
  const [first, second] = await twoServers(NO_SOLVES);
  const { mill, shop } = await flourChain(first, 'LOCAL_PLAN');
  const { id } = await shop.step('startLocalSolve', { datasetId: (await shop.dataset()).id }, 'id');
  shop.url = second.url;
  const changes = shop.watch('solveChanged', { id }, 'status');
  expect((await changes.next()).value).toEqual({ status: 'QUEUED' });
  await launchForTest({ purpose: 'worker', databaseUrl: first.databaseUrl });
  for await (const { status } of changes) if (status === 'DONE') break;
  await runTo([mill, shop], 'NEGOTIATION');
  expect(await shop.cycle('proposal { gain }')).toEqual({ proposal: { gain: '360.00' } });
});

test('a revoked key and a removed person lose their open subscriptions on another server, with nothing else happening', async () => {
  const [first, second] = await twoServers();
  const { mill } = await flourChain(first);
  const key = await mill.call('createApiKey', { name: 'ERP', roles: ['VIEWER'] }, 'id secret');
  const person = await signUp(second);
  await person.call('joinCompany', {
    token: tokenOf(await mill.call('inviteColleague', { email: person.email, roles: ['VIEWER'] }, 'link')),
  });
  const colleagueId = (await mill.list('colleagues', {}, 'id'))[1].id;
  for (const [client, code, ...revocation] of [
    [
      new Client(second.url, { authorization: `Bearer ${key.secret}` }),
      'UNAUTHENTICATED',
      'revokeApiKey',
      { apiKeyId: key.id },
    ],
    [person, 'FORBIDDEN', 'removeColleague', { colleagueId }],
  ]) {
    const changes = client.stream(`subscription { cycleChanged(id: "${mill.cycleId}") { stage } }`);
    expect((await changes.next()).value.data).toEqual({ cycleChanged: { stage: 'DEFINITION' } });
    await mill.call(...revocation);
    expect((await changes.next()).value).toMatchObject({ data: null, errors: [{ extensions: { code } }] });
    expect((await changes.next()).done).toBe(true);
  }
});

test('the limit on requests counts across servers', async () => {
  const servers = await twoServers({ CHAINPLAN_RATE_LIMIT: '3' });
  const statuses = [];
  for (const { url } of [...servers, ...servers]) statuses.push((await new Client(url).post('{ me { id } }')).status);
  expect(statuses).toEqual([200, 200, 200, 429]);
});

test('so do tries at a password', async () => {
  const servers = await twoServers();
  const { email } = await Firm.found(servers[0], 'X');
  for (let i = 0; i < 10; i++)
    await new Client(servers[i % 2].url).refused('signIn', { email, password: 'a wrong guess' });
  expect(await new Client(servers[0].url).refused('signIn', { email, password: PASSWORD })).toMatchObject({
    code: 'RATE_LIMITED',
  });
});

test("one chain's solves, however many and long, leave a place for another chain", async () => {
  const server = await launchForTest({ environment: NO_SOLVES });
  const [busy, other] = [await flourChain(server, 'LOCAL_PLAN'), await flourChain(server, 'LOCAL_PLAN')];
  const solves = [];
  for (const firm of [...busy.firms, ...busy.firms, ...busy.firms])
    solves.push([firm, await firm.step('startLocalSolve', { datasetId: (await firm.dataset()).id }, 'id')]);
  const worker = launchForTest({ purpose: 'worker', databaseUrl: server.databaseUrl });
  const letGo = await holdUp(server, busy.mill);
  await worker;
  const running = async () => (await server.sql(`SELECT FROM "Solve" WHERE status = 'RUNNING'`)).length;
  await until(async () => (await running()) === 2);
  await runTo(other.firms, 'NEGOTIATION');
  expect(await running()).toBe(2);
  await letGo();
  for (const [firm, { id }] of solves) expect(await firm.ended(id)).toMatchObject({ status: 'DONE' });
});

test.runIf(IS_LONG)(
  "another worker values some of a split's groups, and the shares are those of one alone",
  async () => {
    const server = await launchForTest();
    await launchForTest({ purpose: 'worker', databaseUrl: server.databaseUrl });
    await server.sql(`
    CREATE TABLE helped (index int);
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO helped VALUES (NEW.index); RETURN NEW; END';
    CREATE TRIGGER note AFTER UPDATE OF worth ON "SplitGroup" FOR EACH ROW EXECUTE FUNCTION note();
    CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(2); RETURN NEW; END';
    CREATE TRIGGER dawdle AFTER UPDATE ON "SplitGroup" FOR EACH ROW WHEN (NEW.index < 4) EXECUTE FUNCTION dawdle()`);
    const { firms } = await chainOfCase(server, CEMENT);
    await runTo(firms, 'NEGOTIATION');
    expect((await server.sql('TABLE helped')).length).toBeGreaterThan(0);
    const { companies } = await collaborate(CEMENT);
    for (const firm of firms) {
      const { proposal } = await firm.cycle('proposal { outcome { share } }');
      expect(Number(proposal.outcome.share)).toBeCloseTo(companies.find(({ id }) => id === firm.code).share, 0);
    }
    expect(await server.sql('TABLE "Split"')).toEqual([]);
  },
);
