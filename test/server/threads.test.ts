import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runTo } from '../support/firm.js';
import { addWideDataset, flourChain, shopWithOven } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { launchForTest, sqlOn } from '../support/server.js';

const ALL_LARGE = { CHAINPLAN_LARGE_CHAIN: '0' };

async function flourOn(environment, stage) {
  const server = await launchForTest({ environment });
  return { server, ...(await flourChain({ ...server, takesCopies: true }, stage)) };
}

/** Gives the tables that this thread, which answers the requests, has read or written since. */
function watchTables() {
  const spy = vi.spyOn(pg.Client.prototype, 'query');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.flatMap(([query]) => /(?:FROM|INTO) (?:"public"\.)?"(\w+)"/.exec(query.text)?.[1] ?? []);
}

/** Starts a local solve, and holds it just before it has saved its plan. */
async function heldSolve({ pool, sql }, firm) {
  const holder = await pool.connect();
  await holder.query('BEGIN; LOCK "WholePlan"');
  const { id } = await firm.step('startLocalSolve', { datasetId: (await firm.dataset()).id }, 'id');
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await vi.waitUntil(async () => (await sql(waiting)).length > 0, 60_000);
  return { id, letGo: () => holder.query('COMMIT').then(() => holder.release()) };
}

test('no plan or snapshot of a large chain passes the thread that answers, and no step of a small one leaves it', async () => {
  const [large, small] = [await flourOn(ALL_LARGE, 'EXCHANGE'), await flourOn({}, 'EXCHANGE')];
  const HEAVY = ['SolveInput', 'WholePlan', 'PlanView', 'Publication'];
  const tables = watchTables();
  const heavyTables = () => HEAVY.filter((name) => tables().includes(name));

  large.mill.headers['accept-language'] = small.mill.headers['accept-language'] = 'es';
  const early = ({ mill }) => mill.send(`mutation { startJointSolve(cycleId: "${mill.cycleId}") { id } }`);
  const refusal = await early(large);
  expect(refusal.errors[0].extensions).toMatchObject({ code: 'NOT_NOW', awaited: [{ code: 'M' }, { code: 'S' }] });
  expect(refusal).toEqual(await early(small));

  for (const firm of large.firms) await firm.step('publishPlan');
  await large.shop.solve('startJointSolve');
  expect(await large.shop.cycle('proposal { gain }')).toEqual({ proposal: { gain: '360.00' } });
  expect(heavyTables()).toEqual([]);

  await runTo(small.firms, 'NEGOTIATION');
  expect(heavyTables()).toEqual(HEAVY);
});

test('no thread starts to report on commitments and managed stock that a company does not have', async () => {
  const { server, mill } = await flourOn({}, 'LOCAL_PLAN');
  mill.url = (await launchForTest({ databaseUrl: server.databaseUrl, environment: ALL_LARGE })).url;
  const started = vi.fn();
  process.on('worker', started);
  onTestFinished(() => void process.off('worker', started));
  expect([await mill.step('commitmentUse'), await mill.step('managedStocks')]).toEqual([[], []]);
  expect(started).not.toHaveBeenCalled();
});

test.runIf(IS_LONG)('a thread that ends under a solve fails that solve alone, with nothing half saved', async () => {
  const { server, mill } = await flourOn(ALL_LARGE, 'LOCAL_PLAN');
  const threads = [];
  const note = (thread) => threads.push(thread);
  process.on('worker', note);
  onTestFinished(() => void process.off('worker', note));
  const { id, letGo } = await heldSolve(server, mill);
  await Promise.all(threads.map((thread) => thread.terminate()));
  await letGo();
  expect(await mill.ended(id)).toMatchObject({ failure: 'The solve broke down on the server. Run it again.' });
  expect(await mill.inCycle('plans', 'id')).toEqual([]);
  await mill.planAlone();
});

test.runIf(IS_LONG)('a solve that outgrows its thread says so, and the next one works', async () => {
  const { server, mill } = await flourOn({ CHAINPLAN_THREAD_MB: '128' }, 'LOCAL_PLAN');
  const datasetId = await addWideDataset(mill, 1000);
  await server.sql('UPDATE "Cycle" SET horizon = 120');
  expect((await mill.solve('startLocalSolve', { datasetId })).failure).toContain('more than the 128 MB');
  await mill.planAlone();
});

test.runIf(IS_LONG)('a solve in a thread shows its plan so far, and hears of every way to stop it', async () => {
  const server = await launchForTest({ environment: ALL_LARGE });
  const shop = await shopWithOven(server);
  async function searching() {
    const { id } = await shop.step('startLocalSolve', { datasetId: (await shop.dataset()).id }, 'id');
    const soFar = async () => (await shop.call('solve', { id }, 'planSoFar { periods }')).planSoFar;
    expect((await vi.waitUntil(soFar, 60_000)).periods).toHaveLength(12);
    return id;
  }
  const taken = await shop.call('takePlanSoFar', { solveId: await searching() }, 'id');
  expect(await shop.ended(taken.id)).toMatchObject({ status: 'DONE' });

  await shop.call('cancelSolve', { solveId: await searching() });
  const jobs = `SELECT FROM graphile_worker.jobs WHERE task_identifier IN ('solve', 'spareSolve')`;
  await vi.waitUntil(async () => (await server.sql(jobs)).length === 0, 30_000);
  expect(await shop.inCycle('plans', 'proven')).toEqual([{ proven: false }]);

  const id = await searching();
  await server.stop();
  expect(await sqlOn(server.databaseUrl, 'SELECT status, attempts FROM "Solve" WHERE id = $1', id)).toEqual([
    { status: 'QUEUED', attempts: 0 },
  ]);
});
