import fs from 'node:fs';
import { expect, test } from 'vitest';
import { operate, ready, stop } from '../support/processes.js';
import { newDatabase } from '../support/server.js';
import { seconds } from './measure.js';
import { walkCycle } from './walk-cycle.js';
import { wideChain } from './wide-chain.js';

const [FEW, MANY, WEEKS] = [300, 3000, 4];

/**
 * By step, its seconds and the server's peak memory. Both sizes take their steps in the same kind of thread, and a
 * tiny chain goes first, so that no step pays for starting one.
 */
async function costsOfCycle(lanes) {
  const environment = {
    DATABASE_URL: await newDatabase(),
    CHAINPLAN_RATE_LIMIT: '1000000',
    CHAINPLAN_LARGE_CHAIN: '0',
  };
  const run = await ready(operate(['serve'], environment));
  const [proc, costs] = [`/proc/${run.child.pid}`, new Map()];
  try {
    await walkCycle(run, wideChain(12, WEEKS), (_, step) => step());
    await walkCycle(run, wideChain(lanes, WEEKS), async (name, step) => {
      // Sets the peak back to what the server holds now.
      fs.writeFileSync(`${proc}/clear_refs`, '5');
      const time = await seconds(step);
      const megabytes = /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`${proc}/status`, 'utf8'))[1] / 1024;
      costs.set(name, { time, megabytes });
    });
  } finally {
    await stop(run);
  }
  return costs;
}

test('at ten times the lanes, each step of a cycle takes at most 12 times the time and the memory', async () => {
  const [few, many] = [await costsOfCycle(FEW), await costsOfCycle(MANY)];
  for (const [name, large] of many) {
    const small = few.get(name);
    const [time, memory] = [large.time / small.time, large.megabytes / small.megabytes];
    console.log(
      `${name}: ${small.time.toFixed(2)} s and ${large.time.toFixed(2)} s, ${time.toFixed(1)} times; ${large.megabytes.toFixed(0)} MB, ${memory.toFixed(1)} times`,
    );
    expect.soft(time, name).toBeLessThanOrEqual(12);
    expect.soft(memory, name).toBeLessThanOrEqual(12);
  }
});
