import { at, zip } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import { type Calendar, type DatedSeries, seriesOver } from '@chainplan/tables';

/** Reads and writes the figures that dated series have in some periods, which follow one another. */
export class Span {
  constructor(
    private readonly calendar: Calendar,
    readonly periods: readonly string[],
  ) {}

  valuesOf(series: DatedSeries | undefined, absent: number, periods = this.periods): number[] {
    const values = series === undefined ? undefined : seriesOver({}, series, periods);
    return periods.map((_, t) => (typeof values === 'object' ? values[t] : values) ?? absent);
  }

  /** A series with these values in the periods, and as it was before and after them. */
  during(old: DatedSeries | undefined, values: readonly number[], absent: number): DatedSeries {
    const { calendar, periods } = this;
    return this.written(old, values, absent, [
      calendar.shift(at(periods, 0), -1),
      calendar.shift(at(periods, periods.length - 1), 1),
    ]);
  }

  /** The same, but the last value holds on until the series next says otherwise. */
  onwards(old: DatedSeries | undefined, values: readonly number[], absent: number): DatedSeries {
    return this.written(old, values, absent, old === undefined ? [] : [this.calendar.shift(at(this.periods, 0), -1)]);
  }

  private written(
    old: DatedSeries | undefined,
    values: readonly number[],
    absent: number,
    kept: string[],
  ): DatedSeries {
    const entries = [...zip(kept, this.valuesOf(old, absent, kept)), ...zip(this.periods, values)];
    return {
      ...(typeof old === 'object' && old),
      ...Object.fromEntries(entries.map(([period, value]) => [period, value === Infinity ? null : tidy(value)])),
    };
  }
}
