/** Runs `step` under a time limit that no search can keep, and then gives the cycle its own limit back. */
export async function shortOfTime(server, { cycleId }, step) {
  const limit = (seconds) => server.sql('UPDATE "Cycle" SET "solveSeconds" = $2 WHERE id = $1', cycleId, seconds);
  await limit(1e-6);
  const result = await step();
  await limit(300);
  return result;
}
