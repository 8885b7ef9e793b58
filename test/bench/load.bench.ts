import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { generateChain } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { beforeAll, expect, test } from 'vitest';
import { CEMENT, chainOfCase } from '../support/chain-of-case.js';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { metric } from '../support/processes.js';
import { launch, newDatabase, sqlOn } from '../support/server.js';
import { medians, percentile, seconds } from './measure.js';
import { multiplyCompanies } from './multiply-companies.js';
import { chainAtExchange, serve } from './real-chain.js';

const USERS = 200;
const SECONDS_BETWEEN_READS = 5;
const PHASE_SECONDS = 40;
const READS = [
  (user) => user.list('chains', { first: 20 }, 'name currentCycle { stage need }'),
  (user) => user.cycle('stage members { code name } proposal { gain outcome { baseline share final } }'),
  (user) => user.cycle('proposal { view { lines(first: 200) { nodes { key quantities } } } }'),
  (user) => user.orders(),
  (user) => user.list('auditTrail', { first: 20 }, 'at actor message'),
  (user) => user.list('notifications', { first: 20 }, 'id'),
];
/** For `node --import`: on this signal, collects the garbage and prints what is left. */
const TELL_MEMORY = `data:text/javascript,process.on('SIGUSR2', () => { gc(); gc(); console.log(JSON.stringify(process.memoryUsage())); })`;

const users = [];
let populated;

const copy = () => newDatabase(new URL(populated).pathname.slice(1));
const processorSeconds = (server) => metric(server, 'process_cpu_seconds_total');

/** Each user reads on a timetable of its own, however slow the answers are. Returns their times. */
async function browse(forSeconds) {
  const reads = Array.from({ length: (USERS * forSeconds) / SECONDS_BETWEEN_READS }, async (_, i) => {
    await setTimeout((1000 * i * SECONDS_BETWEEN_READS) / USERS);
    return seconds(() => READS[i % READS.length](users[i % USERS]));
  });
  return Promise.all(reads);
}

/** One read after another, of every kind, by 50 users. */
const readThrough = (server) =>
  seconds(async () => {
    for (const user of users.slice(0, 50))
      for (const read of READS) await read(Object.assign(user, { url: server.url }));
  });

function largeChain() {
  const month = (n) => new Date(Date.UTC(2027, n - 1)).toISOString().slice(0, 7);
  const chainCase = generateChain({ seed: 1, companies: 20, products: 20, periods: 18, scenarios: 1 });
  return checkChainCase(JSON.parse(JSON.stringify(chainCase).replace(/"W(\d+)"/g, (_, n) => `"${month(n)}"`)));
}

beforeAll(async () => {
  const server = await launch();
  while (users.length < USERS)
    for (const { firms } of await Promise.all([1, 2, 3, 4].map(() => flourChain(server, 'EXECUTION'))))
      users.push(...firms);
  await server.stop();
  populated = server.databaseUrl;
}, 900_000);

test('200 users on two servers get no errors, and a large solve at most doubles the 95th percentile of their reads', async () => {
  const databaseUrl = await copy();
  const servers = await Promise.all([serve(databaseUrl), serve(databaseUrl)]);
  const firms = await chainAtExchange(servers[0], largeChain(), { aloneSeconds: 2, solveSeconds: 600 });
  for (const firm of firms) await firm.step('publishPlan');

  const streams = users.map((user, i) =>
    Object.assign(user, { url: servers[i % 2].url }).watch('cycleChanged', { id: user.cycleId }, 'stage'),
  );
  for (const stream of streams) await stream.next();
  await browse(20);
  const atRest = await browse(PHASE_SECONDS);
  const { id } = await firms[0].step('startJointSolve', {}, 'id');
  const during = await browse(PHASE_SECONDS);
  expect(await firms[0].call('solve', { id }, 'status')).toEqual({ status: 'RUNNING' });
  expect(await Promise.all(servers.map((server) => metric(server, 'chainplan_subscriptions')))).toEqual([
    USERS / 2,
    USERS / 2,
  ]);
  for (const stream of streams) await stream.return();

  const [calm, busy] = [percentile(atRest, 0.95), percentile(during, 0.95)];
  console.log(
    `95th percentile: ${(1000 * calm).toFixed(0)} ms at rest, ${(busy / calm).toFixed(2)} times that during the solve`,
  );
  expect(busy / calm).toBeLessThanOrEqual(2);
});

test('with ten times the companies, reads are at most 1.5 times slower', async () => {
  const databases = [await copy(), await copy()];
  await multiplyCompanies(databases[1], 10);
  for (const databaseUrl of databases) await sqlOn(databaseUrl, 'ANALYZE');
  expect(await sqlOn(databases[1], 'SELECT count(*)::int FROM "Company"')).toEqual([{ count: 10 * USERS }]);
  const servers = await Promise.all(databases.map((databaseUrl) => serve(databaseUrl)));
  const tasks = servers.map((server) => () => readThrough(server));
  await medians(2, ...tasks);
  const before = await processorSeconds(servers[1]);
  const [few, many] = await medians(5, ...tasks);
  const perRead = (total) => `${((1000 * total) / (50 * READS.length)).toFixed(1)} ms`;
  console.log(
    `${10 * USERS} companies: ${(many / few).toFixed(2)} times; a read takes ${perRead(many)}, and ${perRead(((await processorSeconds(servers[1])) - before) / 5)} of the server's processor`,
  );
  expect(many / few).toBeLessThanOrEqual(1.5);
});

test('the 100th cycle takes at most twice the time and memory of the 10th, and memory is flat after that', async () => {
  const server = await serve(await newDatabase(), { NODE_OPTIONS: `--expose-gc --import "${TELL_MEMORY}"` });
  const { firms } = await flourChain(server);
  async function cycle() {
    await runTo(firms, 'CLOSED');
    for (const firm of firms) await firm.moveToCurrentCycle();
  }
  /** The memory after these cycles, and the median time of the last three. */
  async function after(cycles) {
    for (let done = 3; done < cycles; done++) await cycle();
    const [time] = await medians(3, () => seconds(cycle));
    server.child.kill('SIGUSR2');
    return { time, ...JSON.parse((await once(server.child.stdout, 'data'))[0]) };
  }
  const [at10, at30, at100, at130] = [await after(10), await after(20), await after(70), await after(30)];
  const ratios = (late, early) => ['time', 'heapUsed', 'rss'].map((figure) => late[figure] / early[figure]);
  const [hundredth, [, heap, whole]] = [ratios(at100, at10), ratios(at130, at30)];
  console.log(
    `100th cycle against the 10th, in time, heap and process: ${hundredth.map((ratio) => ratio.toFixed(2)).join(', ')} times; ` +
      `130th against the 30th: heap ${heap.toFixed(2)}, process ${whole.toFixed(2)}, at ${(at130.rss / 2 ** 20).toFixed(0)} MB`,
  );
  expect(Math.max(...hundredth)).toBeLessThanOrEqual(2);
  expect(heap).toBeLessThanOrEqual(1.1);
  expect(whole).toBeLessThanOrEqual(1.2);
});

test('a later cycle of the cement chain costs no more than an earlier one', async () => {
  const databaseUrl = await newDatabase();
  const server = await serve(databaseUrl);
  const bytes = async () =>
    (
      await sqlOn(
        databaseUrl,
        `SELECT sum(pg_total_relation_size(oid))::float8 FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace`,
      )
    )[0].sum;
  const { firms } = await chainOfCase(server, CEMENT);
  async function costOfCycle() {
    const before = [await processorSeconds(server), await bytes()];
    await runTo(firms, 'CLOSED');
    for (const firm of firms) await firm.moveToCurrentCycle();
    return { processor: (await processorSeconds(server)) - before[0], kilobytes: ((await bytes()) - before[1]) / 1024 };
  }
  const [first, second] = [await costOfCycle(), await costOfCycle()];
  console.log(`cycles of eight companies: ${JSON.stringify([first, second])}`);
  expect(second.processor / first.processor).toBeLessThanOrEqual(1.2);
});
