import { at, last, type Some, zip } from '@chainplan/lists';
import { dateOf, dayOf, firstDayOf, labelOf, periodOn, type Unit } from './periods.js';

/** Even steps through time, on which a series' periods lie. */
export interface Rhythm {
  /** The lengths of its seasons in steps, from short to long. */
  seasons: number[];
  stepOf: (index: number) => number;
  labelOf: (step: number) => string;
  /** The day on which a step begins. */
  firstDay: (step: number) => number;
}

/** Steps of `stride` days or months, or of one period of any other unit. */
export interface Spacing {
  unit: Unit;
  stride: number;
}

/** A series with fewer periods than this takes the spacing of the others. */
const TELLING = 8;
/** The first working day of a month can come this soon after that of the month before. */
const SHORTEST_MONTH = 25;
const SEASONS: Record<Unit, number[]> = { day: [7, 365], week: [52], month: [12], quarter: [4], number: [] };

/** Quantities on the steps of a rhythm. NaN is unknown. */
export interface Track {
  rhythm: Rhythm;
  firstStep: number;
  values: readonly number[];
}

export const isDaily = ({ seasons }: Rhythm): boolean => seasons[0] === 7;

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

export function distances(indexes: readonly number[]): number[] {
  return indexes.slice(1).map((index, before) => index - at(indexes, before));
}

/** The longest step that all these series keep to. Each is a rising list of periods of this unit. */
export function spacingOf(unit: Unit, series: readonly (readonly number[])[]): Spacing {
  const apart = series.flatMap(distances);
  const stride = apart.reduce(greatestDivisor, 0);
  if (unit === 'month') return { unit, stride: apart.length >= 3 && [3, 6, 12].includes(stride) ? stride : 1 };
  if (unit !== 'day' || apart.length === 0) return { unit, stride: 1 };

  const inMonths = series.map((days) => days.map((day) => periodOn(day, 'month')));
  const months = inMonths.flatMap(distances);
  const isMonthly = zip(apart, months).every(
    ([days, whole]) => days >= SHORTEST_MONTH && whole > 0 && Math.abs(days - 30.44 * whole) < 6,
  );
  if (isMonthly && !(stride === 28 && apart.length > 1)) {
    const step = months.reduce(greatestDivisor, 0);
    return { unit: 'month', stride: [3, 6, 12].includes(step) ? step : 1 };
  }
  return { unit, stride: [28, 14, 7].find((days) => stride === days || (days === 7 && stride % 7 === 0)) ?? 1 };
}

/** A series that is long and mostly unbroken shows its own spacing, whatever else its table holds. */
export function ownSpacing(unit: Unit, indexes: Some<number>): Spacing | undefined {
  if (indexes.length < TELLING) return undefined;
  const spacing = spacingOf(unit, [indexes]);
  const { stepOf } = rhythmOf(unit, spacing, last(indexes));
  return indexes.length > 0.75 * (1 - stepOf(indexes[0])) ? spacing : undefined;
}

/** Step 0 is the period `latest`. */
export function rhythmOf(unit: Unit, spacing: Spacing, latest: number): Rhythm {
  const { stride } = spacing;
  const ofUnit = SEASONS[spacing.unit];
  // Of longer steps, only the year is a season.
  const seasons =
    stride === 1
      ? ofUnit
      : ofUnit
          .slice(-1)
          .map((year) => Math.round(year / stride))
          .filter((length) => length > 1);
  if (spacing.unit === unit) {
    const opening = openingOf(spacing, latest);
    return {
      seasons,
      stepOf: (index) => (index - latest) / stride,
      labelOf: (step) => labelOf({ unit, index: latest + step * stride }),
      firstDay: (step) => firstDayOf({ unit, index: opening + step * stride }),
    };
  }
  // Dates that stand for months keep their day of the month, or its end.
  const month = periodOn(latest, 'month');
  const day = dateOf(latest + 1).getUTCDate() === 1 ? 31 : dateOf(latest).getUTCDate();
  const dateAt = (index: number): number => Math.min(dayOf(0, index, day), dayOf(0, index + 1, 0));
  const opening = openingOf(spacing, month);
  return {
    seasons,
    stepOf: (index) => (periodOn(index, 'month') - month) / stride,
    labelOf: (step) => labelOf({ unit, index: dateAt(month + step * stride) }),
    firstDay: (step) => dayOf(0, opening + step * stride, 1),
  };
}

/** A date may name its week or quarter by any day in it. */
function openingOf({ unit, stride }: Spacing, index: number): number {
  if (unit === 'month') return index - (index % stride);
  return stride === 7 ? firstDayOf({ unit: 'week', index: periodOn(index, 'week') }) : index;
}
