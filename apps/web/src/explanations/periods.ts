import { last, type Some } from '@chainplan/lists';
import type { Words } from '../language/words';

/** Some of a plan's periods. Three or more in a row are written as a span. */
export function describePeriods(some: readonly string[], all: readonly string[], { period }: Words): string {
  const runs: Some<string>[] = [];
  for (const label of some) {
    const run = runs.at(-1);
    if (run && all.indexOf(label) === all.indexOf(last(run)) + 1) run.push(label);
    else runs.push([label]);
  }
  return runs
    .flatMap((run) => (run.length > 2 ? `${period(run[0])} – ${period(last(run))}` : run.map(period)))
    .join(', ');
}
