import { groupBy } from '@chainplan/lists';
import { sum } from '../series/statistics.js';
import type { History, Names } from '../history/histories.js';
import { firstDayOf, readPeriod } from '../history/periods.js';
import { identities } from '../history/spellings.js';

export type EventKind = 'promotion' | 'holiday' | 'stock-out';

/** Without an item or a customer, it is for all. Its ends are written as a sale's period is, and both count. */
export interface SalesEvent {
  kind: EventKind;
  item?: string;
  customer?: string;
  from: string;
  to?: string;
  /** What the planner expects of one ahead: 0.3 is 30% more on its days. */
  effect?: number;
}

/** An event as it bears on one series: from one day until before another, on this part of its sales. */
export interface Span extends Pick<SalesEvent, 'kind' | 'effect'> {
  from: number;
  until: number;
  part: number;
}

/** The spans of each history, and the events that name an item or a customer that none has. */
export function spansOf(
  events: readonly SalesEvent[],
  histories: readonly History[],
  names: Names = {},
): { spans: Span[][]; unmatched: SalesEvent[] } {
  const [itemOf, customerOf] = [identities(names.items), identities(names.customers)];
  const dated = events.map((event) => {
    const { unit, index } = readPeriod(event.to ?? event.from);
    return { event, from: firstDayOf(readPeriod(event.from)), until: firstDayOf({ unit, index: index + 1 }) };
  });
  const byItem = groupBy(dated, ({ event }) => (event.item ? itemOf(event.item) : ''));
  const unmatched = new Set(events);
  const spans = histories.map(({ item, bought }) => {
    const byCustomer = new Map([...bought].map(([name, quantity]) => [customerOf(name), quantity]));
    const total = sum([...bought.values()]);
    return [...(byItem.get('') ?? []), ...(byItem.get(itemOf(item)) ?? [])].flatMap(({ event, from, until }) => {
      const quantity = event.customer ? byCustomer.get(customerOf(event.customer)) : total;
      if (quantity === undefined) return [];
      unmatched.delete(event);
      return { kind: event.kind, effect: event.effect, from, until, part: total > 0 ? quantity / total : 1 };
    });
  });
  return { spans, unmatched: [...unmatched] };
}

export const overlaps = (span: Span, from: number, until: number): boolean => span.from < until && span.until > from;

/**
 * The mean over these days of what the spans give each, by the days' weights. Spans of different customers add up,
 * to no more than the whole.
 */
export function meanOver<Each extends Span>(
  spans: readonly Each[],
  [from, until]: readonly [number, number],
  valueOf: (span: Each) => number = () => 1,
  weightOf: (day: number) => number = () => 1,
): number {
  const near = spans.filter((span) => overlaps(span, from, until));
  if (near.length === 0) return 0;
  let [total, weights] = [0, 0];
  for (let day = from; day < until; day++) {
    const on = near.filter((span) => overlaps(span, day, day + 1));
    const parts = Math.max(1, sum(on.map(({ part }) => part)));
    total += (weightOf(day) * sum(on.map((span) => span.part * valueOf(span)))) / parts;
    weights += weightOf(day);
  }
  return weights > 0 ? total / weights : 0;
}
