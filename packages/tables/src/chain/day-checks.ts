import { groupBy } from '@chainplan/lists';
import { calendarOfPeriods } from '../calendar.js';
import type { AnyRow } from '../definition.js';
import type { Problem } from '../problem.js';
import { msg, quote } from '../text.js';
import { calendars, WEEKDAYS } from './calendar-tables.js';
import type { PartialTables } from './chain-case.js';
import { operations } from './making-tables.js';

/** A row gives at most one of these. */
export const LEAD_TIMES = ['leadTime', 'leadDays', 'leadWorkDays'] as const;

/** What contradicts itself in calendars, and in the lead times of operations and purchases. */
export function dayProblems(tables: PartialTables): Problem[] {
  const typed = msg('Its calendar gives its regular time. Clear the capacity, or the calendar.');
  const backwards = msg('It is before the first day.');
  return [
    ...shiftProblems(tables),
    ...tables.holidays.flatMap(({ date, until }, i) =>
      date && until && until < date ? { table: 'holidays', row: i + 1, field: 'until', cause: backwards } : [],
    ),
    ...tables.resources.flatMap(({ calendar, capacity }, i) =>
      calendar !== undefined && capacity !== undefined
        ? { table: 'resources', row: i + 1, field: 'capacity', cause: typed }
        : [],
    ),
    ...doubleLeadTimes('operations', tables.operations),
    ...doubleLeadTimes('purchases', tables.purchases),
  ];
}

export function doubleLeadTimes(table: string, rows: readonly AnyRow[]): Problem[] {
  return rows.flatMap((row, i) => {
    const [first, second] = LEAD_TIMES.filter((name) => row[name] !== undefined);
    if (!first || !second) return [];
    const [one, other] = [operations.fields[first].label, operations.fields[second].label];
    return { table, row: i + 1, field: second, cause: msg('Give "{one}" or "{other}", not both.', { one, other }) };
  });
}

function shiftProblems(tables: PartialTables): Problem[] {
  const rows = tables.calendars.map((shift, i) => ({ ...shift, row: i + 1 }));
  return [...groupBy(rows, ({ id }) => id)].flatMap(([id, shifts]): Problem[] => {
    if (id === undefined) return [];
    const [at, calendar] = [{ table: 'calendars', row: shifts[0].row }, quote(id)];
    if (!shifts.some((shift) => !shift.overtime && WEEKDAYS.some((day) => shift[day])))
      return [{ ...at, field: 'monday', cause: msg('{calendar} has no regular hours on any day.', { calendar }) }];
    return WEEKDAYS.flatMap((field) => {
      const [hours, day] = [shifts.reduce((sum, shift) => sum + (shift[field] ?? 0), 0), calendars.fields[field].label];
      const cause = msg(
        '{day}: the shifts of {calendar} come to {hours} hours, and a day has 24. Give the hours of one machine or person.',
        { day, calendar, hours },
      );
      return hours > 24 + 1e-9 ? { ...at, field, cause } : [];
    });
  });
}

/** Days mean nothing between labels such as "P1" and "P2". The first use in each table is named. */
export function daysWithoutDates(tables: PartialTables, periods: unknown): Problem[] {
  if (!Array.isArray(periods) || calendarOfPeriods(periods.map(String))) return [];
  const cause = msg(
    'Days and calendars need periods that follow each other and are written like 2027-03, 2027-W09 or 2027-03-15.',
  );
  return (['sites', 'resources', 'operations', 'purchases', 'lanes'] as const).flatMap((table) => {
    const uses = (tables[table] as AnyRow[]).flatMap((row, i) =>
      ['calendar', 'leadDays', 'leadWorkDays'].flatMap((field) =>
        row[field] === undefined ? [] : { table, row: i + 1, field, cause },
      ),
    );
    return uses.slice(0, 1);
  });
}
