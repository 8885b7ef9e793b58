import { CALENDARS, msg, type PeriodUnit, quote } from '@chainplan/tables';
import { type Report, Unreadable } from '../report.js';
import { type MappedTable, statedFor } from '../tables/mapped-table.js';
import { meaningsOf } from '../vocabulary/meanings.js';
import { DAYS_IN, isPerLoad, spanIn, unitIn } from '../vocabulary/units.js';

/** What a sheet's headings say of its figures. */
export interface Measures {
  /** Of the rows that name none. */
  unit?: string;
  /** What brings a field to one period of the plan. */
  factors: Map<string, number>;
}

const PER_PERIOD = ['capacity', 'hours', 'holdingCost'];
const IN_UNITS = ['stock', 'quantity', 'cost', 'price', 'capacity', 'minimum', 'lotSize'];
const IN_A_YEAR = { year: 1, month: 12, week: 52, day: 365 };

/** Reads "Stock (t)" and "Capacidad anual". How many days a month works, or how much a lorry takes, is asked. */
export function measuresOf(mapped: MappedTable, periodUnit: PeriodUnit, report: Report): Measures {
  const { sheet, table, headerRow, mapping } = mapped;
  const measures: Measures = { factors: new Map() };
  for (const [column, field] of mapped.fields) {
    if (column.period !== undefined || statedFor(mapping, column)?.factor !== undefined) continue;
    const { heading, index } = column;
    const [place, shown] = [{ sheet, row: headerRow, column: index, table, field }, quote(heading.trim())];
    if (field === 'days' && table === 'supplierPrices') {
      const span = spanIn(heading) ?? (meaningsOf(heading).includes('leadDays') ? 'day' : undefined);
      measures.factors.set(field, DAYS_IN[span ?? 'day']);
      if (!span)
        report.note(place, msg('{shown} is taken to count days. If it does not, give it a factor.', { shown }));
      continue;
    }
    const time = PER_PERIOD.includes(field) ? spanIn(heading) : undefined;
    // "Horas disponibles" counts hours, and is not for one.
    const span = time === 'hour' && !unitIn(heading) ? undefined : time;
    const unit = IN_UNITS.includes(field) ? unitIn(heading) : undefined;
    const isOtherUnit = unit && (measures.unit ??= unit) !== unit;
    if ((span === 'day' && periodUnit !== 'DAY') || span === 'hour') {
      const cause = msg('{shown} is not for one period of the plan. Give the column a factor that makes it so.', {
        shown,
      });
      report.problem(place, new Unreadable(cause, 'columns'));
    } else if (isOtherUnit || (field === 'cost' && isPerLoad(heading))) {
      const cause = msg('{shown} is not for one unit of the item. Give the column a factor that makes it so.', {
        shown,
      });
      report.problem(place, new Unreadable(cause, 'columns'));
    } else if (span && IN_A_YEAR[span] !== CALENDARS[periodUnit].periodsPerYear) {
      measures.factors.set(field, IN_A_YEAR[span] / CALENDARS[periodUnit].periodsPerYear);
      report.note(place, msg('{shown} was converted to one period of the plan.', { shown }));
    }
  }
  return measures;
}
