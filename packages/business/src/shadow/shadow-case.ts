import { type Forecast, type Snapshot, snapshotOver, type Terms } from '@chainplan/cycle';
import type { Sale } from '@chainplan/forecasting';
import { at } from '@chainplan/lists';
import { type Calendar, type ChainCase, type CompanyData, msg, type Text } from '@chainplan/tables';
import { aboutRepeats, dated, overStretch } from './own-demand.js';
import { ownPast, type OwnPast, ownSales, type Span } from './own-past.js';

/** The members' figures, each in its own codes and units. Their data must fit the terms. */
export interface Lending {
  terms: Terms;
  calendar: Calendar;
  members: { code: string; data: CompanyData; sales?: readonly Sale[] }[];
  /** By shared market, where one is agreed. */
  consensus: ReadonlyMap<string, Forecast>;
}

/**
 * What a shadow year runs on. The case always opens with the cycle, so that its stocks, costs, calendars and
 * commitments are today's. Past sales are moved forward into its periods.
 */
export interface ShadowCase {
  snapshot: Snapshot;
  /** What to call the case's periods: on past sales, those in which they were made. */
  periods: string[];
  past?: { actuals: ChainCase['demands']; forecastAt: (period: number) => ChainCase['demands'] };
  /** For all members. They name none. */
  warnings: Text[];
  /** By member, and for it alone. */
  notes: Map<string, Text[]>;
}

const DAYS_IN_WEEK = 7;

export function caseOnForecast({ terms, calendar, members, consensus }: Lending, length: number): ShadowCase {
  const periods = calendar.horizon(at(terms.periods, 0), length);
  const data = members.map(({ code, data }): [string, CompanyData] => {
    const demands = data.demands.map((row) => ({
      ...row,
      quantity: dated(periods, overStretch(row.quantity, terms.periods, periods)),
    }));
    return [code, { ...data, demands }];
  });
  return {
    snapshot: snapshotOver({ ...terms, periods }, new Map(data), consensus),
    periods,
    warnings: [],
    notes: new Map(members.map(({ code, data }) => [code, aboutRepeats(data.demands, terms.periods, periods)])),
  };
}

/** Over the last `length` periods of sales, or those that there are. Where there are none, it is on the forecast. */
export function caseOnPastSales(lending: Lending, length: number): ShadowCase {
  const { terms, calendar } = lending;
  const start = at(terms.periods, 0);
  const members = lending.members.map(({ sales = [], ...member }) => {
    const business = { terms, ...member };
    return { ...business, ...ownSales(business, calendar.horizon(start, length), sales) };
  });
  const spans = members.flatMap(({ span }) => span ?? []);
  const { from, until } = latestStretch(spans, length, calendar.unit === 'DAY' ? DAYS_IN_WEEK : 1);
  const count = Math.max(0, until - from);
  const [past, periods] = [calendar.horizon(calendar.shift(start, from), count), calendar.horizon(start, count)];
  const sellers =
    count < Math.max(2, terms.firmPeriods)
      ? []
      : members.map((member) => ({ ...member, own: ownPast(member, member.sales, past, periods) }));

  if (!sellers.some(({ own }) => own.hasHistory)) {
    const onForecast = caseOnForecast(lending, length);
    for (const { code, notes } of members) onForecast.notes.get(code)?.unshift(...notes);
    const warning = msg('No member has enough sales history for its markets, so this ran on the forecast.');
    return { ...onForecast, warnings: [warning] };
  }
  // The past had one outcome, and its sales include whatever customers had ordered ahead.
  const snapshotWith = (demandsOf: (own: OwnPast) => CompanyData['demands']): Snapshot =>
    snapshotOver(
      { ...terms, periods, tables: { ...terms.tables, scenarios: [] } },
      new Map(sellers.map(({ code, data, own }) => [code, { ...data, demands: demandsOf(own), customerOrders: [] }])),
      new Map(),
    );
  const warnings = [
    count < length &&
      msg('The sales histories reach over {count} periods, so the stretch is shorter than the {length} asked for.', {
        count,
        length,
      }),
    sellers.some(({ own }) => own.isAssumed) &&
      msg('Some demand has no sales history and turns out exactly as forecast, which real demand does not.'),
  ];
  return {
    snapshot: snapshotWith((own) => own.forecastAt(0)),
    periods: past,
    past: {
      actuals: snapshotWith((own) => own.actuals).chainCase.demands,
      forecastAt: (period) => snapshotWith((own) => own.forecastAt(period)).chainCase.demands,
    },
    warnings: warnings.flatMap((warning) => warning || []),
    notes: new Map(sellers.map(({ code, notes, own }) => [code, [...notes, ...own.notes]])),
  };
}

/**
 * It ends with the last period that the most histories cover, and goes back as far as any of those does. It starts a
 * multiple of `stride` before the cycle, so that a Sunday's sales fall on a Sunday.
 */
function latestStretch(spans: readonly Span[], length: number, stride: number): Span {
  const reaching = (end: number): Span[] => spans.filter(({ from, until }) => from < end && end <= until);
  const [end = 0] = spans.map(({ until }) => until).sort((a, b) => reaching(b).length - reaching(a).length || b - a);
  const earliest = Math.min(end, ...reaching(end).map(({ from }) => from));
  const from = stride * Math.max(Math.floor((end - length) / stride), Math.ceil(earliest / stride));
  return { from, until: Math.min(end, from + length) };
}
