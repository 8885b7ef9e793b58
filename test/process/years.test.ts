import { expect, test } from 'vitest';
import { IS_LONG } from '../support/long.js';
import { launchForTest } from '../support/server.js';
import { CarrierRun } from '../years/carriers.js';
import { Run } from '../years/run.js';
import { SupplierRun } from '../years/suppliers.js';

/** YEARS_SEED=7 or YEARS_SEED=7,8 picks the seeds, and YEARS_CYCLES their length. An even seed has two firm periods. */
const SEEDS = process.env.YEARS_SEED?.split(',').map(Number) ?? (IS_LONG ? [1, 2, 3, 4] : [2]);
const CYCLES = Number(process.env.YEARS_CYCLES ?? (IS_LONG ? 24 : 3));
/** How many of the last requests a failure shows. */
const SHOWN = Number(process.env.YEARS_SHOWN ?? 40);

test.each(SEEDS)(
  `over ${CYCLES} cycles of random steps, goods and money agree with an independent tally (seed %i)`,
  { timeout: 60_000 + CYCLES * 30_000 },
  async (seed) => {
    const run = await Run.start(await launchForTest(), { seed, firmPeriods: 2 - (seed % 2) });
    try {
      for (let count = 0; count < CYCLES; count++) await run.cycle();
      await run.windUp();
    } catch (error) {
      error.message += `\nIn cycle ${run.tally.cycles.length}, after:\n${run.trail.slice(-SHOWN).join('\n')}`;
      throw error;
    }
  },
);

test.runIf(IS_LONG).each([1, 2])(
  'with a supplier that is late or short, goods, their ages and their price agree with a tally (%i firm)',
  { timeout: 300_000 },
  async (firmPeriods) => {
    const run = await SupplierRun.start(await launchForTest(), { seed: firmPeriods, firmPeriods });
    for (let count = 0; count < 10; count++) await run.cycle();
  },
);

test.runIf(IS_LONG).each([1, 2])(
  'with a carrier that cuts and shippers that are late, freight, trips and charges agree with a tally (seed %i)',
  { timeout: 300_000 },
  async (seed) => {
    const run = await CarrierRun.start(await launchForTest(), seed);
    for (let count = 0; count < 6; count++) await run.cycle();
    expect(run.corrections, 'The steps must reach earlier months').toBeGreaterThan(0);
  },
);
