import { msg, quote } from '@chainplan/tables';
import { type Cell, dayOfSerial, isError, type Sheet, textOf } from '../cells.js';
import { Unreadable } from '../report.js';
import { grainOf, labelOf, type Moment, parsePeriod, widen } from '../spelling/periods.js';
import { errorIn, type Spelling } from '../spelling/spelling.js';
import { plain } from '../spelling/words.js';

/** The periods that a table's series are over. */
export interface Timeline {
  monthly: boolean;
  /** Nothing for a sound period that is not one of these. */
  place: (sheet: Sheet, cell: Cell, year: number | undefined) => string | Unreadable | undefined;
}

/** Any month, or any week. A date stands for the one that it lies in. */
export function calendarTimeline(grain: 'month' | 'week', spelling: Spelling): Timeline {
  const wanted = grain === 'month' ? msg('months') : msg('weeks');
  return {
    monthly: grain === 'month',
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
    const moment = parsePeriod(label);
    return { label, moment, iso: moment?.year ? labelOf({ ...moment, year: moment.year }) : undefined };
  });
  const only = (fits: (each: (typeof known)[number]) => unknown): string | undefined => {
    const fitting = known.filter(fits);
    return fitting.length === 1 ? fitting[0]!.label : undefined;
  };
  const samePart = (a: Moment, b?: Moment): boolean =>
    !!b && (['month', 'week', 'quarter'] as const).some((part) => a[part] !== undefined && a[part] === b[part]);
  const meaning = (label: string): string | undefined =>
    only(({ iso }) => iso === label) ??
    only(({ iso }) => iso && (widen(label, grainOf(iso)) === iso || widen(iso, grainOf(label)) === label)) ??
    only(({ iso, moment }) => !iso && samePart(parsePeriod(label)!, moment));
  return {
    monthly: known.every(({ moment }) => moment?.month && !moment.day),
    place(sheet, cell, year) {
      if (isError(cell)) return errorIn(cell);
      const words = textOf(cell);
      if (exact.has(words)) return words;
      const spelt = only(
        ({ label }) => plain(label) === plain(words) || (/^\d+$/.test(label) && Number(label) === Number(words)),
      );
      const moment = spelling.momentOf(cell);
      if (spelt !== undefined || !moment) return spelt;
      const yearless =
        (moment.year ?? moment.serial ?? year) ? undefined : only((each) => samePart(moment, each.moment));
      const label = yearless ?? spelling.label(sheet, cell, year);
      if (yearless !== undefined || label instanceof Unreadable) return label;
      // A CSV does not say from when its serial dates count, but the case's periods do.
      return (
        meaning(label) ?? (moment.serial && !sheet.dateSystem ? meaning(dayOfSerial(moment.serial, 1904)!) : undefined)
      );
    },
  };
}
