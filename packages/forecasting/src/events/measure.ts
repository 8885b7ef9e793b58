import { at } from '@chainplan/lists';
import type { Track } from '../history/rhythm.js';
import { mean, sum, type Values } from '../series/statistics.js';
import { type EventKind, meanOver, overlaps, type Span } from './events.js';
import { type Ordinary, ordinaryOf } from './ordinary.js';

/** What a kind of event did to the sales of its days: 0.3 is 30% more. */
export interface Effect {
  size: number;
  cases: number;
  /** The standard deviation of the next case around `size`. */
  doubt: number;
}

export interface Measured {
  /** The history as it would have been without its events. */
  cleaned: Track;
  /** The places in it whose values are estimates, since the sales there say nothing of ordinary demand. */
  estimated: Set<number>;
  effects: Partial<Record<EventKind, Effect>>;
  /** Nothing, if events leave too little of the history to compare with. */
  ordinary?: Ordinary;
}

/** Before any case, the next is taken to differ from the measured effect by this share of it. */
const FIRST_DOUBT = 0.35;
/** What is left of sales under this factor is too little to scale back up. */
const LEAST_FACTOR = 0.25;

/** An effect that leaves no sales at all is as sure as none. */
export const roomFor = (size: number): number => Math.min(Math.abs(size), 1 + size);

/** Compares the periods of each kind of event with what their neighbours and the season say of them. */
export function measure(track: Track, spans: readonly Span[], seasons: Values): Measured {
  const { rhythm, firstStep, values } = track;
  const days = values.map((_, t) => [rhythm.firstDay(firstStep + t), rhythm.firstDay(firstStep + t + 1)] as const);
  const ofKind = (kind: EventKind): Span[] => spans.filter((span) => span.kind === kind);
  const sharesOf = (some: Span[]): number[] => days.map((each) => meanOver(some, each));
  const shares = {
    promotion: sharesOf(ofKind('promotion')),
    holiday: sharesOf(ofKind('holiday')),
    'stock-out': sharesOf(ofKind('stock-out')),
  };
  const isOn = (kind: EventKind, t: number): boolean => at(shares[kind], t) > 0;
  const isTouched = (t: number): boolean => isOn('promotion', t) || isOn('holiday', t) || isOn('stock-out', t);
  const ordinary = ordinaryOf(
    values.map((value, t) => (isTouched(t) ? NaN : Math.max(0, value))),
    seasons,
  );
  const [effects, estimated]: [Measured['effects'], Set<number>] = [{}, new Set()];
  if (!ordinary) return { cleaned: track, estimated, effects };

  const touched = values.flatMap((value, t) => (isTouched(t) && !Number.isNaN(value) ? t : []));
  const factorAt = (t: number): number =>
    (1 + (effects.promotion?.size ?? 0) * at(shares.promotion, t)) *
    (1 + (effects.holiday?.size ?? 0) * at(shares.holiday, t));
  const measureOn = (kind: EventKind, isFit: (t: number) => boolean): Effect | undefined => {
    const seen = touched
      .filter((t) => isOn(kind, t) && isFit(t))
      .map((t) => {
        const expected = ordinary.at(t) * factorAt(t);
        return { t, extra: Math.max(0, at(values, t)) - expected, exposed: expected * at(shares[kind], t) };
      });
    return effectFrom(joined(ofKind(kind)).map((span) => seen.filter(({ t }) => overlaps(span, ...at(days, t)))));
  };
  const inStock = (t: number): boolean => !isOn('stock-out', t);
  // Where a promotion falls on a holiday, each is measured where it stands alone, or else gets what the other leaves.
  effects.holiday = measureOn('holiday', (t) => inStock(t) && !isOn('promotion', t));
  effects.promotion =
    (effects.holiday ? undefined : measureOn('promotion', (t) => inStock(t) && !isOn('holiday', t))) ??
    measureOn('promotion', inStock);
  effects.holiday ??= measureOn('holiday', inStock);
  effects['stock-out'] = measureOn('stock-out', () => true);

  const cleaned = [...values];
  for (const t of touched) {
    // Promotions differ too much to be divided out. What sets one holiday apart from another stays, for the season.
    if (!inStock(t) || at(shares.promotion, t) >= 0.5 || factorAt(t) < LEAST_FACTOR) estimated.add(t);
    cleaned[t] = estimated.has(t) ? ordinary.at(t) : at(values, t) / factorAt(t);
  }
  return { cleaned: { ...track, values: cleaned }, estimated, effects, ordinary };
}

/** Spans that overlap are one case. */
function joined(spans: readonly Span[]): Span[] {
  const cases: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.from - b.from)) {
    const latest = cases.at(-1);
    if (latest && span.from < latest.until) latest.until = Math.max(latest.until, span.until);
    else cases.push({ ...span });
  }
  return cases;
}

function effectFrom(periodsOfCases: { extra: number; exposed: number }[][]): Effect | undefined {
  const all = periodsOfCases
    .map((periods) => ({
      extra: sum(periods.map(({ extra }) => extra)),
      exposed: sum(periods.map(({ exposed }) => exposed)),
    }))
    .filter(({ exposed }) => exposed > 1e-9);
  const cases = all.length;
  if (cases === 0) return undefined;
  const usual = mean(all.map(({ exposed }) => exposed));
  const size = Math.max(-1, mean(all.map(({ extra }) => extra)) / usual);
  const scatter = sum(all.map(({ extra, exposed }) => (extra - size * exposed) ** 2 / (exposed * usual)));
  return { size, cases, doubt: Math.sqrt((((FIRST_DOUBT * roomFor(size)) ** 2 + scatter) / cases) * (1 + 1 / cases)) };
}
