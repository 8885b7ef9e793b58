import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { convene, Firm } from '../support/firm.js';
import { useServer } from '../support/server.js';
import { fuelTender, solvedTender } from '../support/tenders.js';

const server = useServer();
let a, b, c;
beforeAll(async () => {
  [a, b, c] = await Promise.all(['Ash', 'Birch', 'Cedar'].map((name) => Firm.found(server, name[0], name)));
  await convene([a, b, c]);
});

const open = async (firm, studyId, more) =>
  (await firm.step('openPool', { studyId, name: 'Fuel', items: ['fuel'], rule: 'EQUAL', ...more }, 'id')).id;
const read = async (firm, id, selection) =>
  (await firm.list('pools', { chainId: firm.chainId }, `id ${selection}`)).find((pool) => pool.id === id);
const lastNews = async (firm) => (await firm.list('notifications', {}, 'message screen'))[0];
const ended = (id, status) =>
  expect.poll(async () => (await read(b, id, 'status')).status, { timeout: 30_000, interval: 20 }).toBe(status);

test('figures in other units or money are refused by name, and the opener can supply a missing unit', async () => {
  const own = await solvedTender(a, fuelTender(20, 'north', 500, { unit: null }));
  const [poolId, again] = await Promise.all([1, 2].map(() => open(a, own, { requestId: 'one click' })));
  expect([again, await a.list('pools', { chainId: a.chainId }, 'id')]).toEqual([poolId, [{ id: poolId }]]);
  const studyId = await solvedTender(b, fuelTender(5000, 'south', 0.6, { unit: 'kg', currency: 'USD' }));
  const refusal = async () => (await b.refused('joinPool', { poolId, studyId })).message;
  expect(await refusal()).toMatch(/currency, EUR.*"fuel" in "kg", and the pool gives it no unit/);
  await a.call('joinPool', { poolId, studyId: await solvedTender(a, fuelTender(20, 'north', 500), own) });
  expect(await refusal()).toMatch(/"fuel" in "t", and the study in "kg"/);

  await b.call('joinPool', { poolId, studyId: await solvedTender(b, fuelTender(5, 'south', 600), studyId) });
  await server.sql(`UPDATE "Pool" SET items = '[{"id": "fuel"}]'`);
  expect((await a.refused('solvePool', { poolId })).message).toMatch(/not in the pool's units/);
  await a.call('leavePool', { poolId });
  for (const firm of [b, c])
    expect(await lastNews(firm)).toEqual({ message: 'Chain: Ash has withdrawn the pool "Fuel".', screen: 'sourcing' });
});

test('a tender joins with its last answer after a cancelled solve, and only members learn why a pool failed', async () => {
  const tender = (firm) => solvedTender(firm, fuelTender(60, 'acme', 10, { capacity: 100 }));
  const [poolId, studyId] = [await open(a, await tender(a)), await tender(b)];
  await server.sql(
    `INSERT INTO "StudyRun" SELECT (jsonb_populate_record(run, '{"id": "cancelled", "status": "CANCELLED", "result": null}')).*
     FROM "StudyRun" run WHERE "studyId" = $1`,
    studyId,
  );
  expect((await b.call('study', { id: studyId }, 'solve { status }')).solve.status).toBe('CANCELLED');
  await b.call('joinPool', { poolId, studyId });
  await a.call('solvePool', { poolId });
  await ended(poolId, 'OPEN');
  expect((await read(b, poolId, 'failure')).failure).toMatch(/a supplier that they share/);
  expect((await read(c, poolId, 'failure')).failure).toBeNull();
  await a.call('leavePool', { poolId });
});

test('a pool of three is solved on the corrected figures, and says who pays and who gets the goods', async () => {
  const poolId = await open(a, await solvedTender(a, fuelTender(10, 'north', 10)));
  const studyId = await solvedTender(b, fuelTender(200, 'south', 13));
  await b.call('joinPool', { poolId, studyId });
  await c.call('joinPool', { poolId, studyId: await solvedTender(c, fuelTender(30, 'west', 14)) });
  const { version } = await read(a, poolId, 'version');
  await solvedTender(b, fuelTender(20, 'south', 13), studyId);
  const hints = async (firm) => {
    const { entry, outdatedMembers } = await read(firm, poolId, 'entry { isOutdated } outdatedMembers');
    return [entry.isOutdated, outdatedMembers];
  };
  expect(await Promise.all([a, b, c].map(hints))).toEqual([
    [false, ['Birch']],
    [true, []],
    [false, []],
  ]);
  expect(await b.call('poolsBehindStudy', { studyId }, 'name')).toEqual([{ name: 'Fuel' }]);
  expect(await a.refused('solvePool', { poolId, version })).toMatchObject({ code: 'STALE' });
  await b.call('joinPool', { poolId, studyId });
  await a.call('solvePool', { poolId, version });
  await ended(poolId, 'DONE');

  // All 60 t cost 10, which saves 20 × 3 + 30 × 4 = 180, or 60 each. Birch pays 260 − 60, and Cedar 420 − 60.
  const selection =
    'outcome { payments { member amount } handovers { member isIncoming quantity unit } orders { cost } }';
  const outcomes = await Promise.all([a, b, c].map(async (firm) => (await read(firm, poolId, selection)).outcome));
  const goods = (member, isIncoming, quantity) => ({ member, isIncoming, quantity, unit: 't' });
  expect(outcomes).toEqual([
    {
      payments: [
        { member: 'Cedar', amount: '360.00' },
        { member: 'Birch', amount: '200.00' },
      ],
      handovers: [goods('Birch', false, 20), goods('Cedar', false, 30)],
      orders: [{ cost: 600 }],
    },
    { payments: [{ member: 'Ash', amount: '-200.00' }], handovers: [goods('Ash', true, 20)], orders: [] },
    { payments: [{ member: 'Ash', amount: '-360.00' }], handovers: [goods('Ash', true, 30)], orders: [] },
  ]);
});

test('an overbooked pool is open again, and outlives an opener that leaves it or the chain', async () => {
  const tender = (firm) => solvedTender(firm, fuelTender(60, 'north', 10, { capacity: 100 }));
  const poolId = await open(a, await tender(a));
  for (const firm of [c, b]) await firm.call('joinPool', { poolId, studyId: await tender(firm) });
  await a.call('solvePool', { poolId });
  await ended(poolId, 'OPEN');
  expect((await read(b, poolId, 'failure')).failure).toMatch(/more than a supplier that they share can deliver/);

  await a.call('leavePool', { poolId, handOver: true });
  expect((await read(b, poolId, 'failure')).failure).toBeNull();
  expect(await read(c, poolId, 'isOpener members')).toMatchObject({ isOpener: true, members: ['Cedar', 'Birch'] });
  await c.step('leaveChain');
  expect(await read(b, poolId, 'isOpener members')).toMatchObject({ isOpener: true, members: ['Birch'] });
  expect((await b.list('notifications', {}, 'message')).slice(0, 2)).toEqual([
    { message: expect.stringMatching(/Cedar is no longer a member/) },
    { message: expect.stringMatching(/Cedar has left the pool "Fuel". It is now for Birch/) },
  ]);
});

test('the migration finds the study of a stored tender, and passes on a pool whose opener has gone', async () => {
  const studyId = await solvedTender(b, fuelTender(1, 'south', 1, { name: 'Only one' }));
  const poolId = await open(b, studyId);
  await server.sql(`UPDATE "PoolEntry" SET "studyId" = NULL`);
  const orphan = `UPDATE "Pool" SET "openerId" = $1, "memberIds" = $1::text || "memberIds" WHERE id = $2`;
  await server.sql(orphan, c.companyId, poolId);
  const migration = fs.readFileSync(`${ROOT}/prisma/migrations/015.do.revisions-and-takes.sql`, 'utf8');
  await server.sql(migration.slice(migration.indexOf('UPDATE "PoolEntry"')));
  expect(await read(b, poolId, 'isOpener entry { studyId }')).toEqual({
    id: poolId,
    isOpener: true,
    entry: { studyId },
  });
});
