import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { startServer } from '@chainplan/api';
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { readSettings } from '../../apps/api/dist/platform/settings/settings.js';
import { Client, schema } from '../support/client.js';
import { ROOT } from '../support/command.js';
import { Firm, PASSWORD, signUp } from '../support/firm.js';
import { addWideDataset, flourChain } from '../support/flour.js';
import { contentsOf } from '../support/probe.js';
import { metric, operate, ready, stop } from '../support/processes.js';
import { launchForTest, newDatabase, sqlOn, useServer } from '../support/server.js';

const server = useServer({ environment: { CHAINPLAN_MODEL_SIZE: '100' } });

describe('settings', () => {
  test('the manual lists exactly those that are read', () => {
    const read = new Set();
    readSettings(
      new Proxy({ SMTP_URL: 'smtp://127.0.0.1' }, { get: (given, name) => (read.add(name), given[name]) }),
      'server',
    );
    const rows = fs.readFileSync(path.join(ROOT, 'docs/running.md'), 'utf8').match(/^\| `[^|]+/gm);
    expect(new Set(rows.join().match(/[A-Z_]+/g))).toEqual(read);
  });

  test('all that are at fault are named at once, without their values', async () => {
    const environment = {
      DATABASE_URL: 'mysql://user:hunter2@db',
      CHAINPLAN_HOST: '0.0.0.0',
      CHAINPLAN_SOLVES: 'many',
      OIDC_CLIENT_SECRET: 'hunter2',
    };
    const { message } = await startServer({ purpose: 'server', environment }).catch((error) => error);
    expect(message.split('\n').map((line) => /[A-Z]+_[A-Z]+/.exec(line)[0])).toEqual([
      'DATABASE_URL',
      'CHAINPLAN_SOLVES',
      'CHAINPLAN_URL',
      'OIDC_ISSUER',
    ]);
    expect(message).not.toContain('hunter2');
  });
});

test('the log is JSON with request ids, and neither it nor the metrics hold what users wrote', async () => {
  const run = await ready(operate(['serve'], { DATABASE_URL: await newDatabase(), LOG_LEVEL: 'info' }));
  onTestFinished(() => stop(run));
  const { mill } = await flourChain(run, 'NEGOTIATION', { lane: { price: 187.6543 }, input: { name: 'Hushed' } });
  const response = await mill.post(
    'query Hushed { hushed: cycle(id: "Hushed") { id } }',
    {},
    { headers: { 'x-request-id': 'from-the-proxy' } },
  );
  expect(response.headers.get('x-request-id')).toBe('from-the-proxy');
  await mill.fetch('/Hushed?Hushed');
  await mill.post('{ Hushed }');
  expect(await metric(run, 'chainplan_graphql_errors_total{code="NOT_FOUND"}')).toBe(1);
  expect(await metric(run, 'chainplan_request_seconds_count{route="graphql",status="200"}')).toBeGreaterThan(20);
  const metrics = await (await fetch(`${run.url}/metrics`)).text();

  const { status, stderr } = await stop(run);
  expect(status).toBe(0);
  const lines = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({
      requestId: 'from-the-proxy',
      fields: ['cycle'],
      error: 'NOT_FOUND',
      company: mill.companyId,
    }),
  );
  expect(lines).toContainEqual(expect.objectContaining({ msg: 'Job', outcome: 'done' }));
  expect(stderr + metrics).not.toMatch(new RegExp(`hushed|187\\.6543|flour|${mill.email}|${PASSWORD}`, 'i'));
});

test('without its database a server is alive, not ready, and says nothing of the fault; then it recovers', async () => {
  const DATABASE_URL = await newDatabase();
  const name = new URL(DATABASE_URL).pathname.slice(1);
  const run = await ready(operate(['serve'], { DATABASE_URL }));
  onTestFinished(() => stop(run));
  const person = await signUp(run);
  const probes = () =>
    Promise.all(['healthz', 'readyz'].map(async (probe) => (await fetch(`${run.url}/${probe}`)).status));
  const onCluster = (statement) => sqlOn(inject('databaseUrl'), statement);
  await onCluster(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await onCluster(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
  expect(await probes()).toEqual([200, 503]);
  expect(await person.send('{ me { id } }')).toEqual({
    errors: [{ message: 'Something went wrong on the server.', extensions: { code: 'INTERNAL' } }],
  });
  await onCluster(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  expect(await probes()).toEqual([200, 200]);
  expect(await person.call('me', {}, 'email')).toEqual({ email: person.email });
});

test('a stop finishes the request that is under way', async () => {
  const own = await launchForTest();
  const firm = await Firm.found(own, 'X');
  const holder = await own.pool.connect();
  await holder.query('BEGIN; LOCK "ApiKey"');
  const answer = firm.call('createApiKey', { name: 'ERP', roles: ['VIEWER'] }, 'name');
  await vi.waitUntil(
    async () =>
      (await own.sql(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`))
        .length > 0,
    30_000,
  );
  const stopped = own.stop();
  await vi.waitFor(() => expect(fetch(`${own.url}/readyz`)).rejects.toThrow());
  await holder.query('COMMIT');
  holder.release();
  expect(await answer).toEqual({ name: 'ERP' });
  await stopped;
});

describe('by default', () => {
  test('pages may run only their own scripts, and no other site may frame them or call the API', async () => {
    const policy = (await fetch(server.url)).headers.get('content-security-policy');
    expect(policy).toMatch(/script-src 'self'( 'sha256-[^']+')+;/);
    expect(policy).toContain("frame-ancestors 'none'");
    const person = await signUp(server);
    expect(
      (await person.post('mutation { signOut }', {}, { headers: { origin: 'https://other.example' } })).status,
    ).toBe(403);
    expect((await person.fetch('/graphql?query=mutation{signOut}')).status).toBe(400);
    expect(await person.call('me', {}, 'email')).toEqual({ email: person.email });
  });

  test('behind HTTPS, cookies are secure and metrics need their token; each database has a secret of its own', async () => {
    const token = 'a token of this test';
    const behind = await launchForTest({
      environment: { CHAINPLAN_URL: 'https://plan.example', CHAINPLAN_METRICS_TOKEN: token },
    });
    const { headers } = await new Client(behind.url).post(
      `mutation { signUp(name: "A", email: "a@example.com", password: "${PASSWORD}") { id } }`,
    );
    expect(headers.get('set-cookie')).toMatch(/^__Secure-.*HttpOnly; Secure; SameSite=Lax/);
    const statusWith = async (bearer) =>
      (await fetch(`${behind.url}/metrics`, { headers: { authorization: `Bearer ${bearer}` } })).status;
    expect([await statusWith('a guess'), await statusWith(token)]).toEqual([401, 200]);
    expect(await behind.sql('TABLE "Setting"')).not.toEqual(await server.sql('TABLE "Setting"'));
  });

  test('users cannot make the server call an address that the operator has not approved', async () => {
    const inputs = Object.values(schema.getTypeMap())
      .flatMap((type) => Object.values(type.getFields?.() ?? {}))
      .flatMap((field) => field.args ?? field);
    expect(inputs.map(({ name }) => name).filter((name) => /url|uri\b|host|issuer|endpoint/i.test(name))).toEqual([
      'issuer',
    ]);

    const calls = [];
    const mock = http.createServer(({ url }, response) => (calls.push(url), response.end()));
    await once(mock.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => mock.close());
    const address = `http://127.0.0.1:${mock.address().port}/`;
    const { mill } = await flourChain(server);
    for (const route of ['sso/register', 'sign-in/oauth2', 'sign-in/social', 'update-user']) {
      const body = JSON.stringify({ issuer: address, discoveryUrl: address, callbackURL: address, image: address });
      expect(
        (await mill.fetch(`/auth/${route}`, { method: 'POST', body, headers: { 'content-type': 'application/json' } }))
          .status,
      ).toBe(404);
    }
    const document = `<!DOCTYPE Order SYSTEM "${address}" [<!ENTITY e SYSTEM "${address}">]><Order>&e;</Order>`;
    await mill.step('previewDocument', { document }).catch(() => undefined);
    await mill.call('setSignOnProvider', { issuer: address, clientId: 'id', clientSecret: 'secret' });
    await mill.call('claimSignOnDomain', { domain: 'mill.example' });
    await mill.refused('verifySignOnDomain', { domain: 'mill.example' });
    await mill.refused('startSingleSignOn', { email: 'planner@mill.example' });
    expect(calls).toEqual([]);
  });

  test('a model over the limit is refused before it is queued', async () => {
    const { mill } = await flourChain(server, 'LOCAL_PLAN');
    const refusal = await mill.refused('startLocalSolve', {
      cycleId: mill.cycleId,
      datasetId: await addWideDataset(mill, 20),
    });
    expect(refusal.message).toContain("over the server's limit of 100 decisions");
    expect(await mill.inCycle('solves', 'id')).toEqual([]);
  });
});

test('an admin exports all that the company has, and nothing of its partner', async () => {
  const { mill, shop } = await flourChain(server, 'CLOSED', {
    shopData: { stocks: [{ site: 'store', item: 'F50', holdingCost: 0.1357 }] },
  });
  const exportOf = async (firm) =>
    contentsOf(Buffer.from((await firm.call('exportCompany', {}, 'base64')).base64, 'base64'));
  const [ofMill, ofShop] = [await exportOf(mill), await exportOf(shop)];
  for (const secret of ['0.1357', 'farms']) {
    expect(JSON.stringify(ofShop)).toContain(secret);
    expect(JSON.stringify(ofMill)).not.toContain(secret);
  }
  const records = (name) => JSON.parse(ofMill[`records/${name}.json`]);
  expect([records('payments').length, records('orders').length, records('people').length]).toEqual([1, 2, 1]);
  expect(JSON.stringify(ofMill)).not.toMatch(/password|Hash/);
  expect(await mill.list('auditTrail', {}, 'action')).toContainEqual({ action: 'exportCompany' });
});
