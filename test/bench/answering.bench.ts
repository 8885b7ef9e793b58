import { setTimeout } from 'node:timers/promises';
import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { flourChain } from '../support/flour.js';
import { newDatabase, sqlOn } from '../support/server.js';
import { percentile, seconds } from './measure.js';
import { chainAtExchange, realChain, serve } from './real-chain.js';
import { wideChain } from './wide-chain.js';

const READS_A_SECOND = 30;
const REST_SECONDS = 10;
/** Against the 95th percentile of reads at rest. A model that is built on the answering thread takes far longer. */
const LONGEST_PROBE_IN_READS = 10;

const REAL = realChain(process.env.CASE ?? 'willems-30');

/** By the members of the large chain itself, and by those of a small one that has orders. */
async function readsOn(server, members) {
  const { firms: others } = await flourChain(server, 'EXECUTION');
  return [
    ...members.flatMap((firm) => [
      () => firm.cycle('stage need members { code name } approvedPlan { profit }'),
      () => firm.inCycle('solves', 'status step fraction', { first: 5 }),
      () => firm.list('notifications', { first: 20 }, 'id'),
    ]),
    ...others.flatMap((firm) => [
      () => firm.list('chains', { first: 20 }, 'name currentCycle { stage need }'),
      () => firm.lines('proposal', 'INBOUND OUTBOUND'),
      () => firm.orders(),
    ]),
  ];
}

/** Reads and probes on a timetable, however slow the answers are, for as long as the work lasts. */
async function timesDuring(server, reads, work) {
  const [readTimes, probeTimes] = [[], []];
  const timer = setInterval(() => {
    readTimes.push(seconds(reads[readTimes.length % reads.length]));
    probeTimes.push(seconds(async () => (await fetch(`${server.url}/healthz`)).text()));
  }, 1000 / READS_A_SECOND);
  const lasted = await seconds(work).finally(() => clearInterval(timer));
  const read = percentile(await Promise.all(readTimes), 0.95);
  return { lasted, read, probe: Math.max(...(await Promise.all(probeTimes))) };
}

async function expectAnswers(server, members, name, work) {
  const reads = await readsOn(server, members);
  const rest = () => timesDuring(server, reads, () => setTimeout(1000 * REST_SECONDS));
  await rest();
  const [calm, busy] = [await rest(), await timesDuring(server, reads, work)];
  const ms = (time) => `${(1000 * time).toFixed(0)} ms`;
  console.log(
    `${name}, for ${busy.lasted.toFixed(1)} s: the 95th percentile of reads is ${(busy.read / calm.read).toFixed(2)} times ` +
      `the ${ms(calm.read)} at rest; the slowest /healthz takes ${ms(busy.probe)}, and at rest ${ms(calm.probe)}`,
  );
  expect.soft(busy.read / calm.read).toBeLessThanOrEqual(2);
  expect.soft(busy.probe / calm.read).toBeLessThanOrEqual(LONGEST_PROBE_IN_READS);
}

async function publish(firms) {
  for (const firm of firms) await firm.step('publishPlan');
}

test.runIf(REAL)('a server keeps answering from the start of a real chain’s joint solve to its saving', async () => {
  const server = await serve(await newDatabase());
  const firms = await chainAtExchange(server, REAL, { aloneSeconds: 20, solveSeconds: 40 });
  await publish(firms);
  await expectAnswers(server, firms, 'Solving', async () =>
    expect(await firms[0].solve('startJointSolve')).toMatchObject({ status: 'DONE' }),
  );
});

test('and while 3,000 lanes are published', async () => {
  const server = await serve(await newDatabase());
  const firms = await chainAtExchange(server, checkChainCase(wideChain(3000, 12)), {
    aloneSeconds: 60,
    solveSeconds: 60,
  });
  await expectAnswers(server, firms, 'Publishing', async () => {
    // Once is over too soon for a percentile.
    for (let turn = 0; turn < 4; turn++) {
      await sqlOn(server.databaseUrl, 'DELETE FROM "Publication" WHERE "cycleId" = $1', firms[0].cycleId);
      await sqlOn(
        server.databaseUrl,
        'UPDATE "Participant" SET published = false WHERE "cycleId" = $1',
        firms[0].cycleId,
      );
      await publish(firms);
    }
  });
});
