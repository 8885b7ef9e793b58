import type { PlanView } from '@chainplan/cycle';

/** In figures by period. A smaller view is read again faster than it is worth keeping. */
const SMALLEST = 1000;
/** About 60 MB: a dozen views of 6,000 lines and 26 periods. */
const ROOM = 2_000_000;
const IDLE_MS = 5 * 60_000;

interface Kept {
  view: Promise<PlanView>;
  size: number;
  timer: NodeJS.Timeout;
}

/** The one that was used last comes last. */
const kept = new Map<string, Kept>();

function forget(key: string): void {
  clearTimeout(kept.get(key)?.timer);
  kept.delete(key);
}

/** The view that was used last stays, however large it is. */
function makeRoom(): void {
  let size = [...kept.values()].reduce((sum, each) => sum + each.size, 0);
  for (const [key, oldest] of kept) {
    if (size <= ROOM || size === oldest.size) return;
    size -= oldest.size;
    forget(key);
  }
}

/**
 * A stored view never changes, so a large one is parsed once for all the pages of it that a company asks for.
 * Requests share it, and must not change it.
 */
export function keptView(companyId: string, planId: string, read: () => Promise<PlanView>): Promise<PlanView> {
  const key = `${companyId} ${planId}`;
  const known = kept.get(key);
  if (known) {
    kept.delete(key);
    kept.set(key, known);
    known.timer.refresh();
    return known.view;
  }
  const entry = { view: read(), size: 0, timer: setTimeout(forget, IDLE_MS, key).unref() };
  kept.set(key, entry);
  entry.view.then(
    ({ lines, periods }) => {
      entry.size = periods.length * lines.reduce((sum, { scenarios }) => sum + 1 + scenarios.length, 0);
      if (entry.size < SMALLEST) forget(key);
      else makeRoom();
    },
    () => forget(key),
  );
  return entry.view;
}
