import fs from 'node:fs';
import { startServer } from '@chainplan/api';
import pg from 'pg';
import { describe, expect, test, vi } from 'vitest';
import { guardSchema } from '../../apps/api/dist/platform/graphql/guard.js';
import { createSchema } from '../../apps/api/dist/main/server/schema.js';
import { SCHEMA_FOLDER, schemaDiff } from '../../scripts/database/schema-diff.js';
import { tableModels } from '../../scripts/database/table-models.js';
import { Client, graphql, SCHEMA_FILE } from '../support/client.js';
import { convene, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { launch, useServer } from '../support/server.js';

const server = useServer();

describe('what is committed matches what runs', () => {
  test('the GraphQL schema; `npm run schema` writes it', () => {
    expect(`${graphql.printSchema(graphql.lexicographicSortSchema(createSchema()))}\n`).toBe(
      fs.readFileSync(SCHEMA_FILE, 'utf8'),
    );
  });

  test('the migrations and the models of the tables; `npm run migration` writes them', async () => {
    expect(fs.readFileSync(new URL('tables.prisma', SCHEMA_FOLDER), 'utf8')).toBe(tableModels());
    expect(await schemaDiff(server.databaseUrl)).toBe('');
  });
});

describe('deny by default', () => {
  test.each([
    ['type Query { open: Int }', 'Query.open'],
    ['type Query { thing: Thing } type Thing { cost: Int }', 'Thing.cost'],
  ])('a field with no permission stops start-up: %s', (source, name) => {
    const schema = graphql.buildSchema(source);
    Object.assign(schema.getQueryType().getFields().thing ?? {}, { extensions: { requires: 'anyone' } });
    expect(() => guardSchema(schema)).toThrow(`${name} declares no permission`);
  });

  test("a company's database role reads only under a policy, and writes nothing", async () => {
    expect(
      await server.sql(`
      SELECT table_name, privilege_type FROM information_schema.role_table_grants JOIN pg_class ON relname = table_name
      WHERE grantee = 'chainplan_member' AND (privilege_type <> 'SELECT' OR NOT relrowsecurity OR table_name IN ('SolveInput', 'KeptSearch', 'WholePlan', 'Closing', 'Account'))`),
    ).toEqual([]);
  });
});

test('an outside PostgreSQL needs no superuser, and one from a newer release is refused', async () => {
  await server.sql(
    `CREATE ROLE operator LOGIN CREATEROLE PASSWORD 'secret'; GRANT chainplan_member TO operator WITH ADMIN TRUE, SET FALSE, INHERIT FALSE`,
  );
  await server.sql('CREATE DATABASE outside OWNER operator');
  const environment = {
    PORT: '0',
    LOG_LEVEL: 'warn',
    DATABASE_URL: `postgresql://operator:secret@${new URL(server.databaseUrl).host}/outside`,
  };
  const outside = await startServer({ purpose: 'server', environment });
  const { mill } = await flourChain(outside, 'NEGOTIATION');
  expect(await mill.inCycle('plans', 'kind')).toHaveLength(3);
  await outside.stop();

  const client = new pg.Client(environment.DATABASE_URL);
  await client.connect();
  await client.query('INSERT INTO migrations.applied (version) VALUES (999)');
  await client.end();
  await expect(startServer({ purpose: 'server', environment })).rejects.toThrow('written by a newer Chainplan');
});

describe('limits', () => {
  const nested = (depth) => `${'chain { currentCycle { '.repeat(depth)}id${' } }'.repeat(depth)}`;
  const firstOf = async (stream) => (await stream.next()).value;

  test('on depth, for subscriptions too', async () => {
    const visitor = new Client(server.url);
    expect((await visitor.send(`{ cycle(id: "x") { ${nested(5)} } }`)).errors[0].message).toMatch(/depth limit/);
    expect(
      (await firstOf(visitor.stream(`subscription { cycleChanged(id: "x") { ${nested(5)} } }`))).errors[0].message,
    ).toMatch(/depth limit/);
  });

  test('on cost, also when page sizes are variables', async () => {
    const query =
      'query ($n: Int!) { plans(cycleId: "x", first: $n) { nodes { view { lines(first: $n) { nodes { key } } } } } }';
    const visitor = new Client(server.url);
    expect((await visitor.send(query, { n: 5000 })).errors[0].extensions.code).toBe('TOO_COSTLY');
    expect((await firstOf(visitor.stream(query, { n: 5000 }))).errors[0].extensions.code).toBe('TOO_COSTLY');
    expect((await visitor.send(query, { n: 50 })).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  });

  test('on the rate of requests', async () => {
    const limited = await launch({ environment: { CHAINPLAN_RATE_LIMIT: '3' } });
    const statuses = [];
    for (let i = 0; i < 4; i++) statuses.push((await new Client(limited.url).post('{ me { id } }')).status);
    await limited.stop();
    expect(statuses).toEqual([200, 200, 200, 429]);
  });

  test('on what a request may be', async () => {
    const visitor = new Client(server.url);
    const post = async (body, type = 'application/json') =>
      (await visitor.fetch('/graphql', { method: 'POST', body, headers: { 'content-type': type } })).status;
    expect(await post('{')).toBe(400);
    expect(await post(`{"query":"${' '.repeat(17e6)}"}`)).toBe(413);
    expect(await post('{"query":"{ me { id } }"}', 'text/plain')).toBe(400);
    expect((await visitor.send('{ __schema { types { name } } }')).errors[0].message).toMatch(/introspection/i);
  });
});

describe('the number of SQL statements for a list does not grow with its length', () => {
  async function statementsFor(read) {
    const spy = vi.spyOn(pg.Client.prototype, 'query');
    const { length } = await read();
    const count = spy.mock.calls.filter(([query]) => /FROM "public"/.test(query.text ?? query)).length;
    spy.mockRestore();
    return { length, count };
  }

  async function expectFlat(readShort, readLong) {
    const [short, long] = [await statementsFor(readShort), await statementsFor(readLong)];
    expect(long.length).toBeGreaterThanOrEqual(3 * short.length);
    expect(short.count).toBeGreaterThan(0);
    expect(long.count).toBe(short.count);
  }

  test('chains, cycles, plans, solves and orders', async () => {
    const { mill, firms } = await flourChain(server, 'EXECUTION', { input: { firmPeriods: 3 } });
    const both = (name, args, selection) =>
      expectFlat(...[1, 50].map((first) => () => mill.list(name, { ...args, first }, selection)));
    const { cycleId, chainId } = mill;
    await both('orders', { cycleId }, 'status line { key } steps { kind }');
    await both(
      'plans',
      { cycleId },
      'profit outcome { final } bounds { member } view { statement { total } lines { nodes { key } } }',
    );
    for (let i = 0; i < 2; i++) {
      await runTo(firms, 'CLOSED');
      await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
    }
    const cycle =
      'periods chain { name } members { name isAwaited } proposal { id } baseline { id } settlement { net } ownResults { actualProfit }';
    await both('cycles', { chainId }, cycle);
    for (let i = 0; i < 3; i++) await convene([mill]);
    await both('chains', {}, `currentCycle { ${cycle} }`);
  });

  test('solves', async () => {
    const { mill } = await flourChain(server, 'LOCAL_PLAN');
    for (let i = 0; i < 3; i++) await mill.planAlone();
    await expectFlat(...[1, 50].map((first) => () => mill.inCycle('solves', 'reasons plan { profit }', { first })));
  });
});

test('exceptions are sorted by value, across pages', async () => {
  const { mill, firms } = await flourChain(server, 'EXECUTION', { input: { firmPeriods: 3 } });
  const orders = (await firms[0].orders()).filter(({ isSeller }) => isSeller);
  await mill.step('confirmOrders', { orders: orders.map(({ id }, i) => ({ orderId: id, quantity: [6, 1, 6][i] })) });
  const values = [];
  for (let page = { hasNextPage: true }; page.hasNextPage;) {
    const { nodes, pageInfo } = await mill.step(
      'exceptions',
      { first: 1, after: page.endCursor },
      'nodes { value } pageInfo { hasNextPage endCursor }',
    );
    values.push(nodes[0].value);
    page = pageInfo;
  }
  expect(values).toEqual(['1800.00', '1200.00', '1200.00', '200.00', '200.00']);
});
