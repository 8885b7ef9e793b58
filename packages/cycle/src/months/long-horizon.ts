import { at, last } from '@chainplan/lists';
import { monthsOf } from '@chainplan/planning';
import { CALENDARS, type CompanyData, msg, type Text } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { snapshotOver } from '../agreement/snapshot-over.js';
import type { Forecast, Terms } from '../agreement/terms.js';

const MOST_WEEKS_IN_MONTH = 5;

/** From this week to the end of so many months, of which its own is the first. */
export function weeksOfMonths(start: string, months: number): string[] {
  const enough = CALENDARS.WEEK.horizon(start, MOST_WEEKS_IN_MONTH * months);
  return monthsOf(enough)
    .slice(0, months)
    .flatMap(({ periods }) => periods);
}

/** The last of the weeks that each of a member's demands has a figure for. Those that ended before them are left out. */
function endsOfDemands({ demands }: CompanyData, weeks: readonly string[]): { name: string; end: string }[] {
  return demands.flatMap(({ customer, item, quantity }) => {
    const dates = typeof quantity === 'object' ? Object.keys(quantity) : weeks;
    const end = weeks.findLast((week) => dates.some((date) => date >= week));
    return end === undefined ? [] : { name: `${item}, ${customer}`, end };
  });
}

/** For the member alone: which of its demands have no figure in the last month. */
export function farDemandWarning(data: CompanyData, weeks: readonly string[]): Text | undefined {
  const months = monthsOf(weeks);
  const [lastMonthStarts] = at(months, months.length - 1).periods;
  const short = endsOfDemands(data, weeks).filter(({ end }) => end < lastMonthStarts);
  const [first] = short.sort((a, b) => (a.end < b.end ? -1 : 1));
  if (!first) return undefined;
  return msg(
    'The monthly plan looks as far as {until}, but {count} of your demands end sooner, the first with {end} ({name}). A week without a figure counts as 0. Enter or forecast the later weeks.',
    { until: last(at(months, months.length - 1).periods), count: short.length, end: first.end, name: first.name },
  );
}

/** The cycle's case over these weeks, as far as any member has demand. Nothing if none lies beyond the cycle's own. */
export function longSnapshot(
  terms: Terms,
  data: ReadonlyMap<string, CompanyData>,
  consensus: ReadonlyMap<string, Forecast>,
  weeks: readonly string[],
): Snapshot | undefined {
  const ends = new Set([...data.values()].flatMap((own) => endsOfDemands(own, weeks).map(({ end }) => end)));
  const periods = weeks.slice(0, 1 + weeks.findLastIndex((week) => ends.has(week)));
  if (periods.length <= terms.periods.length) return undefined;
  return snapshotOver({ ...terms, periods }, data, consensus);
}
