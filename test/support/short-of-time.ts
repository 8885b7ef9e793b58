import { runTo } from './firm.js';
import { flourChain } from './flour.js';

/**
 * The flour chain, whose mill stores nothing and makes only 4 t in February. Its baseline takes two rounds, so it is
 * unfinished when time is short. The shop holds the farms' 2 t for February, which takes 4 off the gain of 360.
 */
export async function chainOfTwoRounds(server, stage) {
  const chain = await flourChain(server, 'LOCAL_PLAN');
  const capacity = { '2027-01': 20, '2027-02': 4, '2027-03': 20 };
  await chain.mill.enter({
    stocks: [{ site: 'works', item: 'flour', capacity: 0 }],
    operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity }],
  });
  await runTo(chain.firms, stage);
  return chain;
}

/** Runs `step` under a time limit that no search can keep, and then gives the cycle its own limit back. */
export async function shortOfTime(server, { cycleId }, step) {
  const limit = (seconds) => server.sql('UPDATE "Cycle" SET "solveSeconds" = $2 WHERE id = $1', cycleId, seconds);
  await limit(1e-6);
  const result = await step();
  await limit(300);
  return result;
}
