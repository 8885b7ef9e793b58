import { expect, test } from 'vitest';
import { metric, stop } from '../support/processes.js';
import { newDatabase } from '../support/server.js';
import { PRINT_PEAK_MEMORY, seconds } from './measure.js';
import { chainAtExchange, realChain, serve } from './real-chain.js';

const NAME = process.env.CASE ?? 'willems-38';
const LIMIT = Number(process.env.LIMIT ?? 300);
/** A time limit holds to within a tenth. */
const OVERRUN = 1.1;
const MOST_MB = 2048;

const chainCase = realChain(NAME);

/** The buyer of the largest delivery in the proposal asks for half of it. */
async function counterOf(firms) {
  let largest = { quantity: 0 };
  for (const firm of firms)
    for (const { key, quantities } of await firm.lines('proposal', 'INBOUND'))
      for (const [period, quantity] of quantities.entries())
        if (quantity > largest.quantity) largest = { firm, key, period, quantity };
  const { firm, key, period, quantity } = largest;
  const bounds = [{ lineKey: key, period: chainCase.periods[period], most: quantity / 2 }];
  return { firm, counter: { proposalId: await firm.proposalId(), bounds } };
}

test.runIf(chainCase)(
  `${NAME} gets a proposal through the server within ${LIMIT} s and 2 GB, and a counter in a fifth of that time`,
  async () => {
    const server = await serve(await newDatabase(), { NODE_OPTIONS: `--import "${PRINT_PEAK_MEMORY}"` });
    const megabytes = async () => Math.round((await metric(server, 'process_resident_memory_bytes')) / 2 ** 20);
    async function measured(name, step) {
      let result;
      const samples = [megabytes()];
      const timer = setInterval(() => samples.push(megabytes()), 1000);
      const time = await seconds(async () => (result = await step())).finally(() => clearInterval(timer));
      const most = Math.max(...(await Promise.all(samples)));
      console.log(`${name}: ${time.toFixed(1)} s, up to about ${most} MB, and then ${await megabytes()} MB`);
      return { time, result };
    }

    const { result: firms } = await measured('Entering the data and planning alone', () =>
      chainAtExchange(server, chainCase, { aloneSeconds: Math.max(10, LIMIT / 10), solveSeconds: LIMIT }),
    );
    await measured('Publishing', async () => {
      for (const firm of firms) await firm.step('publishPlan');
    });
    const joint = await measured('The joint solve', () => firms[0].solve('startJointSolve'));
    expect(joint.result).toMatchObject({ status: 'DONE', failure: null });
    console.log((await firms[0].cycle('proposal { gain gainLow gainHigh proven warnings }')).proposal);
    const { firm, counter } = await counterOf(firms);
    const countered = await measured('A counter', () => firm.solve('counterProposal', counter));

    const peak = Number((await stop(server)).stderr.trim().split('\n').at(-1)) / 1024;
    console.log(`The process's peak: ${peak.toFixed(0)} MB`);
    expect.soft(countered.result).toMatchObject({ status: 'DONE', failure: null });
    expect.soft(joint.time).toBeLessThanOrEqual(OVERRUN * LIMIT);
    expect.soft(countered.time).toBeLessThanOrEqual(LIMIT / 5);
    expect.soft(peak).toBeLessThanOrEqual(MOST_MB);
  },
  1000 * (300 + 3 * LIMIT),
);
