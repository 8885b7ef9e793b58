/** The median of each task's results. The tasks take turns, so that a busy moment slows all alike. */
export async function medians(rounds, ...tasks) {
  const results = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) for (const [i, task] of tasks.entries()) results[i].push(await task());
  return results.map((all) => all.sort((a, b) => a - b)[rounds >> 1]);
}

export function percentile(times, share) {
  return times.toSorted((a, b) => a - b)[Math.floor(share * times.length)];
}

export async function seconds(task) {
  const began = performance.now();
  await task();
  return (performance.now() - began) / 1000;
}

/** For `node --import`: prints the peak memory in kB to standard error at the end. */
export const PRINT_PEAK_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads'; if (isMainThread) process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;
