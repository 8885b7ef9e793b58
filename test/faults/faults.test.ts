import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { addWideDataset, flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { Installation, SOLVER_MB } from './installation.js';
import { runCycles, StubbornFirm } from './traffic.js';

const SEED = Number(process.env.SEED ?? 1);
const CHAINS = IS_LONG ? 4 : 2;
const SIGNED_STEPS = [
  'signDefinition',
  'approvePlan',
  'publishPlan',
  'acceptProposal',
  'closePeriods',
  'signSettlement',
];

const site = new Installation();
const acknowledged = [];
const takeovers = [];
const invited = [];
let chains, wide;

const until = (condition, interval = 100) => vi.waitUntil(condition, { timeout: 180_000, interval });

/** Catches the worker in the middle of a solve. It is held still first, to be sure that the solve is its own. */
async function killWorker(which) {
  const { child } = site.processes.worker[which];
  const running = () =>
    site.sql(
      `SELECT id, attempts FROM "Solve" WHERE status = 'RUNNING' AND id <> ALL ($1)`,
      takeovers.map(({ id }) => id),
    );
  const solve = await until(async () => {
    const [seen] = await running();
    if (!seen) return undefined;
    child.kill('SIGSTOP');
    await setTimeout(1500);
    return (await running()).find(({ id }) => id === seen.id) ?? void child.kill('SIGCONT');
  }, 10);
  const killed = performance.now();
  const isHeld = () =>
    site
      .sql(`SELECT FROM "Solve" WHERE id = $1 AND attempts = $2 AND status = 'RUNNING'`, solve.id, solve.attempts)
      .then(
        ({ length }) => length > 0,
        () => true,
      );
  takeovers.push({
    id: solve.id,
    seconds: until(async () => !(await isHeld()), 500).then(() => (performance.now() - killed) / 1000),
  });
  await site.killAndRestart('worker', which);
}

const FAULTS = {
  'server killed': (which) => site.killAndRestart('serve', which),
  'PostgreSQL killed': () => site.killDatabase(),
  'database connections dropped': () => site.toDatabase.cut(),
  "users' connections dropped": () => site.balancer.cut(),
  async 'solver out of memory'() {
    const { failure } = await wide.mill.solve('startLocalSolve', { datasetId: wide.datasetId });
    expect(failure).toContain(`more than the ${SOLVER_MB} MB`);
  },
  async 'mail down'() {
    const { mail } = site;
    Object.assign(mail, { isDown: true, refused: 0 });
    invited.push(`colleague-${invited.length}@example.com`);
    await wide.mill.call('inviteColleague', { email: invited.at(-1), roles: ['VIEWER'] });
    await until(() => mail.refused > 0);
    await setTimeout(1000);
    mail.isDown = false;
  },
  'worker killed': killWorker,
};

/** Each kind in turn, in a seeded order, on a seeded process and after a seeded pause. */
function schedule() {
  const kinds = Object.keys(FAULTS);
  const count = IS_LONG ? 100 : kinds.length;
  const order = fc
    .sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed: SEED, numRuns: count })
    .flat();
  const details = fc.sample(fc.record({ which: fc.nat(1), pause: fc.nat(800) }), {
    seed: SEED,
    numRuns: count,
    unbiased: true,
  });
  return details.map((detail, i) => ({ kind: order[i], ...detail }));
}

beforeAll(async () => {
  await site.start();
  const stubborn = ({ firms }) => firms.map((firm) => StubbornFirm.from(firm, acknowledged));
  chains = await Promise.all(Array.from({ length: CHAINS }, () => flourChain(site).then(stubborn)));
  const [mill] = stubborn(await flourChain(site, 'LOCAL_PLAN', { input: { horizon: 24 } }));
  wide = { mill, datasetId: await addWideDataset(mill, 1000) };
});
afterAll(() => site.stop());

test(
  `cycles run on through ${schedule().length} faults, with seed ${SEED}`,
  { timeout: IS_LONG ? 3_000_000 : 400_000 },
  async () => {
    let isEnough = false;
    const traffic = Promise.all(chains.map((firms) => runCycles(firms, () => isEnough)));
    const inject = async () => {
      for (const { kind, which, pause } of schedule()) {
        const before = acknowledged.length;
        await until(() => acknowledged.length > before + 5);
        await setTimeout(pause);
        await FAULTS[kind](which);
      }
      isEnough = true;
    };
    await Promise.all([traffic, inject()]);
    expect(site.all.map(({ child }) => child.exitCode ?? child.signalCode)).toEqual([null, null, null, null]);
    expect(
      await site.sql(
        `SELECT id FROM "Cycle" WHERE "chainId" <> $1 AND stage NOT IN ('CLOSED', 'DEFINITION')`,
        wide.mill.chainId,
      ),
    ).toEqual([]);
  },
);

test("a dead worker's solve is taken over within a minute", async () => {
  const seconds = await Promise.all(takeovers.map(({ seconds }) => seconds));
  console.log(`${seconds.length} solves were taken over, the slowest after ${Math.max(...seconds).toFixed(0)} s.`);
  expect(seconds).not.toEqual([]);
  expect(Math.max(...seconds)).toBeLessThan(60);
});

test('no acknowledged write is lost', async () => {
  const stored = new Set(
    (
      await site.sql(`
    SELECT id::text AS key FROM "Comment" UNION SELECT id FROM "Solve"
    UNION SELECT concat_ws(' ', action, "cycleId", "companyId") FROM "AuditEntry"`)
    ).map(({ key }) => key),
  );
  const keys = acknowledged.flatMap(({ name, id, cycleId, companyId }) =>
    SIGNED_STEPS.includes(name)
      ? `${name} ${cycleId} ${companyId}`
      : /^(addComment|start\w+Solve)$/.test(name)
        ? id
        : [],
  );
  console.log(`${keys.length} writes were acknowledged.`);
  expect(keys.length).toBeGreaterThan(15 * CHAINS);
  expect(keys.filter((key) => !stored.has(key))).toEqual([]);
});

test('every cycle has its orders and its payment once', async () => {
  let count = 0;
  for (const [mill] of chains)
    for (const { id: cycleId, stage, settlement } of await mill.list(
      'cycles',
      { chainId: mill.chainId, first: 500 },
      'id stage settlement { payments { amount } }',
    )) {
      if (stage !== 'CLOSED') continue;
      count++;
      const orders = await mill.list('orders', { cycleId }, 'quantity dispatched received');
      expect(orders.map(({ quantity }) => quantity)).toEqual([7, 7]);
      expect(orders).toContainEqual({ quantity: 7, dispatched: 7, received: 7 });
      expect(settlement.payments).toEqual([{ amount: '140.00' }]);
    }
  console.log(`${count} cycles were settled.`);
  expect(count).toBeGreaterThanOrEqual(CHAINS);
});

test(
  'the chain that ran out of memory goes on, mail arrives, and the queue empties',
  { timeout: 400_000 },
  async () => {
    expect(await wide.mill.solve('startLocalSolve', { datasetId: (await wide.mill.dataset()).id })).toMatchObject({
      status: 'DONE',
    });
    const jobs = () =>
      site.sql(`SELECT task_identifier, attempts FROM graphile_worker.jobs WHERE run_at < now() + interval '1 day'`);
    await expect.poll(jobs, { timeout: 120_000, interval: 500 }).toEqual([]);
    expect(site.mail.recipients).toEqual(expect.arrayContaining(invited));
  },
);
