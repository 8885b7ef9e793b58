import { expect, test, vi } from 'vitest';
import { flourChain } from '../support/flour.js';
import { launchForTest, useServer } from '../support/server.js';

const server = useServer();
const count = async (table, cycleId, where = 'true') =>
  Number((await server.sql(`SELECT count(*) FROM "${table}" WHERE "cycleId" = $1 AND ${where}`, cycleId))[0].count);
const waitingForLocks = async () =>
  Number(
    (
      await server.sql(
        `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
      )
    )[0].count,
  );
const jobsDone = () =>
  vi.waitFor(
    async () =>
      expect(await server.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier ILIKE '%solve'`)).toEqual([]),
    30_000,
  );

/** Holds the cycle's lock until all steps wait for it, so that they truly meet. They then go in the order given. */
async function race({ cycleId }, ...steps) {
  const holder = await server.pool.connect();
  await holder.query('BEGIN');
  await holder.query('SELECT FROM "Cycle" WHERE id = $1 FOR NO KEY UPDATE', [cycleId]);
  const results = [];
  for (const step of steps) {
    results.push(step().catch((error) => error));
    await vi.waitFor(async () => expect(await waitingForLocks()).toBe(results.length), 30_000);
  }
  await holder.query('COMMIT');
  holder.release();
  return Promise.all(results);
}

async function expectOneSetOfOrders({ cycleId }) {
  expect(await count('Order', cycleId)).toBe(2);
  expect(await count('AuditEntry', cycleId, `action = 'issueOrders'`)).toBe(2);
}

test('two last acceptances, each sent twice, issue one set of orders', async () => {
  const { mill, shop } = await flourChain(server, 'NEGOTIATION');
  const proposalId = await mill.proposalId();
  await race(mill, ...[mill, shop, mill, shop].map((firm) => () => firm.call('acceptProposal', { proposalId })));
  expect(await mill.stage()).toBe('EXECUTION');
  await expectOneSetOfOrders(mill);
});

async function acceptanceAndCounter(least) {
  const { mill, shop } = await flourChain(server, 'NEGOTIATION');
  const proposalId = await mill.proposalId();
  await mill.call('acceptProposal', { proposalId });
  const bounds = [{ lineKey: (await mill.lines('proposal', 'OUTBOUND'))[0].key, period: '2027-01', least }];
  return {
    mill,
    shop,
    accept: () => shop.call('acceptProposal', { proposalId }),
    counter: () => mill.call('counterProposal', { proposalId, bounds }, 'id'),
  };
}

test('the last acceptance just before a counter: the proposal is agreed, and the counter refused', async () => {
  const { mill, accept, counter } = await acceptanceAndCounter(8);
  expect((await race(mill, accept, counter))[1].code).toBe('NOT_NOW');
  expect(await mill.cycle('stage agreedPlan { number }')).toEqual({ stage: 'EXECUTION', agreedPlan: { number: 1 } });
  await expectOneSetOfOrders(mill);
});

test('a counter just before the last acceptance: its version needs new answers, and no order is issued', async () => {
  const { mill, accept, counter } = await acceptanceAndCounter(8);
  await mill.ended((await race(mill, counter, accept))[0].id);
  expect(await mill.cycle('stage proposal { number } members { accepted }')).toEqual({
    stage: 'NEGOTIATION',
    proposal: { number: 2 },
    members: [{ accepted: false }, { accepted: false }],
  });
  expect(await count('Order', mill.cycleId)).toBe(0);
});

test('an impossible counter just before the last acceptance: once it has failed, the proposal is agreed', async () => {
  const { mill, accept, counter } = await acceptanceAndCounter(1000);
  await mill.ended((await race(mill, counter, accept))[0].id);
  expect(await mill.cycle('stage agreedPlan { number }')).toEqual({ stage: 'EXECUTION', agreedPlan: { number: 1 } });
  await expectOneSetOfOrders(mill);
});

test('a solve whose job runs twice at once, and again later, writes one version', async () => {
  const { mill, firms } = await flourChain(server, 'EXCHANGE');
  for (const firm of firms) await firm.step('publishPlan');
  await server.sql(`
    CREATE FUNCTION queue_twice() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN NEW.job = 'solve'; PERFORM graphile_worker.add_job('solve', json_build_object('id', NEW.id)); RETURN NEW; END $$;
    CREATE TRIGGER twice BEFORE INSERT ON "Solve" FOR EACH ROW EXECUTE FUNCTION queue_twice()`);
  const { id } = await mill.solve('startJointSolve');
  await server.sql('DROP FUNCTION queue_twice CASCADE');
  await server.sql(`SELECT graphile_worker.add_job('solve', json_build_object('id', $1::text))`, id);
  await jobsDone();
  expect(await server.sql('SELECT status, attempts FROM "Solve" WHERE id = $1', id)).toEqual([
    { status: 'DONE', attempts: 2 },
  ]);
  expect(await count('Plan', mill.cycleId, `kind <> 'LOCAL'`)).toBe(2);
});

test('a deadline whose job runs twice issues one set of orders', async () => {
  const { mill } = await flourChain(server, 'NEGOTIATION');
  await server.sql(`UPDATE "Cycle" SET deadline = now() WHERE id = $1`, mill.cycleId);
  const job = () =>
    server.sql(`SELECT graphile_worker.add_job('checkDeadline', json_build_object('cycleId', $1::text))`, mill.cycleId);
  await launchForTest({ purpose: 'worker', databaseUrl: server.databaseUrl });
  await race(mill, job, job);
  await vi.waitFor(
    async () => expect(await server.sql(`SELECT FROM graphile_worker.jobs WHERE locked_at IS NOT NULL`)).toEqual([]),
    30_000,
  );
  expect(await mill.stage()).toBe('EXECUTION');
  await expectOneSetOfOrders(mill);
});

test('two dispatches of all that is open send it once', async () => {
  const { mill } = await flourChain(server, 'EXECUTION');
  const orders = [{ orderId: (await mill.orders()).find(({ isSeller }) => isSeller).id }];
  await mill.step('confirmOrders', { orders });
  const dispatch = () => mill.step('dispatchOrders', { orders }, 'dispatched');
  expect(await race(mill, dispatch, dispatch)).toMatchObject([[{ dispatched: 7 }], { code: 'BAD_INPUT' }]);
});

test('two last signatures open one next cycle', async () => {
  const { mill, shop } = await flourChain(server, 'PERFORMANCE');
  await race(mill, ...[mill, shop, shop].map((firm) => () => firm.step('signSettlement')));
  expect(await mill.list('cycles', { chainId: mill.chainId }, 'number')).toEqual([{ number: 2 }, { number: 1 }]);
});

test('of two edits on the same revision, one is refused', async () => {
  const { mill } = await flourChain(server);
  const dataset = await mill.dataset();
  const results = await Promise.allSettled(['a', 'b'].map((id) => mill.enter({ sites: [{ id }] }, dataset)));
  expect(results.map(({ reason }) => reason?.code).sort()).toEqual(['STALE', undefined]);
  expect(await mill.list('dataRows', { datasetId: dataset.id, table: 'SITES' })).toHaveLength(2);
});
