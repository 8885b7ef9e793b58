import { known, listOf, mean, sum, type Values } from '../series/statistics.js';
import { weekdayOf } from './ledger.js';
import { distances, isDaily, type Track } from './rhythm.js';

const FEWEST_DAYS = 28;
const MEAN_MONTH = 365.25 / 12;
/** With sales on this share of its open days, a series sells by the day. A rarer buyer may well order by the month. */
const MOST_DAYS = 0.5;

/** What a day sells on average, by its day of the week. All days are alike in a history that does not show them. */
export function dayWeights({ rhythm, firstStep, values }: Track): (day: number) => number {
  if (!isDaily(rhythm) || values.length < FEWEST_DAYS) return () => 1;
  const opens = rhythm.firstDay(firstStep);
  const means = listOf(7, (weekday) => mean(known(values.filter((_, t) => weekdayOf(opens + t) === weekday))));
  return (day) => Math.max(0, means[weekdayOf(day)] || 0);
}

const roughness = (values: Values): number => sum(known(distances(values)).map(Math.abs));

/** For a series that sells by the day: what a month's days sell, over what those of a mean month do. Otherwise 1. */
export function monthSizes(track: Track, months: Track): (step: number) => number {
  const { rhythm, firstStep, values } = track;
  if (!isDaily(rhythm)) return () => 1;
  const weightOf = dayWeights(track);
  const open = known(values.filter((_, t) => weightOf(rhythm.firstDay(firstStep + t)) > 0));
  if (open.filter((value) => value > 0).length <= MOST_DAYS * open.length) return () => 1;
  const usual = MEAN_MONTH * mean(listOf(7, weightOf));
  const { firstDay } = months.rhythm;
  const sizeOf = (step: number): number =>
    sum(listOf(firstDay(step + 1) - firstDay(step), (t) => weightOf(firstDay(step) + t))) / usual;
  // A contract for so much a month is delivered by the day too.
  const bySize = months.values.map((value, t) => value / sizeOf(months.firstStep + t));
  return roughness(months.values) < roughness(bySize) ? () => 1 : sizeOf;
}
