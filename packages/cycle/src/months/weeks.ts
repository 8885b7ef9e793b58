import { lookupBy } from '@chainplan/lists';
import { type Shipped, sumOf, tidy } from '@chainplan/planning';
import type { Snapshot } from '../agreement/snapshot.js';
import type { Line } from '../views/line.js';
import { linesOf } from '../views/lines.js';
import type { PlanView } from '../views/view.js';
import type { FamilyLine } from './year.js';

/** By week. Null for one that no plan reaches. */
type ByWeek = (number | null)[];

export interface WeeksOfFamily {
  weeks: ByWeek;
  /** In their own units. */
  items: { line: Line; weeks: ByWeek }[];
}

type Views = readonly Pick<PlanView, 'periods' | 'lines'>[];

/** For each week, what reads a line's quantity from the first of the views that has that week. */
function readersOf(views: Views, weeks: readonly string[]): (((line: Line) => number) | undefined)[] {
  const indexed = views.map(({ periods, lines }) => ({ periods, lines: lookupBy(lines, ({ key }) => key) }));
  return weeks.map((week) => {
    const view = indexed.find(({ periods }) => periods.includes(week));
    return view && (({ key }) => view.lines.get(key)?.quantities[view.periods.indexOf(week)] ?? 0);
  });
}

/** What a seller shipped to its partners in these weeks of a month, in the case's ids and units. */
export function shippedBy(
  snapshot: Snapshot,
  seller: string,
  views: Views,
  month: string,
  weeks: readonly string[],
): Shipped[] {
  const [readers, items] = [readersOf(views, weeks), lookupBy(snapshot.chainCase.items, ({ id }) => id)];
  return linesOf(snapshot, seller).flatMap(({ line, at: { item }, factor }) => {
    if (line.kind !== 'OUTBOUND' || !line.partner || !item) return [];
    const { family } = items.of(item);
    const quantity = sumOf(readers, (read) => read?.(line) ?? 0) / factor;
    return { seller, buyer: line.partner, ...(family === undefined ? { item } : { family }), month, quantity };
  });
}

/** Reads a member's weeks by family. */
export function weeksByFamily(views: Views, weeks: readonly string[]): (family: FamilyLine) => WeeksOfFamily {
  const readers = readersOf(views, weeks);
  return ({ parts }) => ({
    weeks: readers.map((read) => (read ? tidy(sumOf(parts, ({ line, weight }) => weight * read(line))) : null)),
    items: parts.map(({ line }) => ({ line, weeks: readers.map((read) => read?.(line) ?? null) })),
  });
}
