import { type Calendar, msg, quote } from '@chainplan/tables';
import { type Cell, isError, type Sheet, textOf } from '../cells.js';
import { Unreadable } from '../report.js';
import { dayOfPeriodSerial, grainOf, labelOf, type DateParts, parsePeriod, widen } from '../spelling/periods.js';
import { errorIn, type Spelling } from '../spelling/spelling.js';
import { plain } from '../spelling/words.js';

export type PlanGrain = Calendar['grain'];

/** The periods that a table's series are over. */
export interface Timeline {
  monthly: boolean;
  /** A case does not say how long its periods are. */
  grain?: PlanGrain;
  /** Nothing for a sound period that is not one of these. */
  place: (sheet: Sheet, cell: Cell, year: number | undefined) => string | Unreadable | undefined;
}

/** Any month, any week or any day. A date stands for the one that it lies in. */
export function calendarTimeline(grain: PlanGrain, spelling: Spelling): Timeline {
  const wanted = { month: msg('months'), week: msg('weeks'), day: msg('days') }[grain];
  return {
    monthly: grain === 'month',
    grain,
    place(sheet, cell, year) {
      const label = spelling.label(sheet, cell, year);
      if (label instanceof Unreadable) return label;
      const period = widen(label, grain);
      if (grainOf(period) === grain && period >= '2000') return period;
      if (grainOf(period) === 'year' || grainOf(period) === 'quarter') return undefined;
      return new Unreadable(
        msg('This chain plans in {wanted} from 2000 on, and {cell} is not one.', { wanted, cell: quote(textOf(cell)) }),
      );
    },
  };
}

/** A case's own labels. A period is found by its spelling, or else by what it means. */
export function labelledTimeline(labels: readonly string[], spelling: Spelling): Timeline {
  const exact = new Set(labels);
  const known = labels.map((label) => {
    const parts = parsePeriod(label);
    return { label, parts, iso: parts?.year ? labelOf({ ...parts, year: parts.year }) : undefined };
  });
  const only = (fits: (each: (typeof known)[number]) => unknown): string | undefined => {
    const [first, second] = known.filter(fits);
    return second ? undefined : first?.label;
  };
  const samePart = (a?: DateParts, b?: DateParts): boolean =>
    !!a && !!b && (['month', 'week', 'quarter'] as const).some((part) => a[part] !== undefined && a[part] === b[part]);
  const meaning = (label: string): string | undefined =>
    only(({ iso }) => iso === label) ??
    only(({ iso }) => iso && (widen(label, grainOf(iso)) === iso || widen(iso, grainOf(label)) === label)) ??
    only(({ iso, parts }) => !iso && samePart(parsePeriod(label), parts));
  return {
    monthly: known.every(({ parts }) => parts?.month && !parts.day),
    place(sheet, cell, year) {
      if (isError(cell)) return errorIn(cell);
      const words = textOf(cell);
      if (exact.has(words)) return words;
      const spelt = only(
        ({ label }) => plain(label) === plain(words) || (/^\d+$/.test(label) && Number(label) === Number(words)),
      );
      const parts = spelling.datePartsOf(cell);
      if (spelt !== undefined || !parts) return spelt;
      const yearless = (parts.year ?? parts.serial ?? year) ? undefined : only((each) => samePart(parts, each.parts));
      const label = yearless ?? spelling.label(sheet, cell, year);
      if (yearless !== undefined || label instanceof Unreadable) return label;
      // A CSV does not say from when its serial dates count, but the case's periods do.
      return (
        meaning(label) ??
        (parts.serial && !sheet.dateSystem ? meaning(dayOfPeriodSerial(parts.serial, 1904)) : undefined)
      );
    },
  };
}
