import { keyFields, keyOf, msg, quote, type Table } from '@chainplan/tables';
import { addressOf } from '../cells.js';
import { type Report, Unreadable } from '../report.js';
import { tidied } from './conversions.js';
import { addsUp, PERIOD, requiredKeysOf } from './field-names.js';
import { placeOf, type ReadRow, requireOneForm, seriesOf } from './read-row.js';

/** Rows by their key. Those of one key are parts of one row if they are of different periods, and agree on all else. */
export class JoinedRows {
  private readonly byKey = new Map<string, ReadRow>();
  private readonly keys: string[];
  private readonly required: string[];
  private readonly disputed = new Set<string>();
  /** How many figures were added to an earlier row's. */
  added = 0;

  constructor(
    private readonly table: Table,
    private readonly report: Report,
  ) {
    this.keys = keyFields(table);
    this.required = requiredKeysOf(table.fields);
  }

  get rows(): ReadRow[] {
    return [...this.byKey.values()];
  }

  /** With `adds`, rows may be of one period too. Their quantities add up, and all else must still agree. */
  put(read: ReadRow, adds: boolean): void {
    if (read.faulty?.has(PERIOD)) return;
    const isWhole = this.required.every((name) => read.values[name] !== undefined);
    const key = isWhole ? keyOf(...this.keys.map((name) => read.values[name])) : `${read.from.sheet.name} ${read.row}`;
    const first = this.byKey.get(key);
    if (!first) this.byKey.set(key, read);
    else if (adds || this.areApart(first, read)) this.join(first, read, adds);
  }

  private areApart(first: ReadRow, next: ReadRow): boolean {
    const overlaps = [...(next.series ?? [])].some(([name, series]) =>
      [...series.keys()].some((period) => first.series?.get(name)?.has(period)),
    );
    if (!overlaps && (first.series || next.series)) return true;
    const shown = this.keys
      .flatMap((name) => (next.values[name] === undefined ? [] : quote(next.values[name])))
      .join(', ');
    this.report.problem(
      placeOf(next, this.keys.join(', ')),
      msg('Duplicate key: the row at {other} already has {shown}.', { other: this.addressOf(first, next), shown }),
    );
    next.from.hasRepeats = true;
    return false;
  }

  private join(first: ReadRow, next: ReadRow, adds: boolean): void {
    const joined = <Value>(name: string, present: Value, value: Value): Value => {
      if (present === undefined || value === undefined) return present === undefined ? value : present;
      if (adds && addsUp(this.table.fields, name))
        return (this.added++, tidied(Number(present) + Number(value)) as Value);
      if (value !== present) this.dispute(first, next, name, present, adds);
      return present;
    };
    for (const [name, value] of Object.entries(next.values))
      first.values[name] = joined(name, first.values[name], value);
    for (const [name, series] of next.series ?? []) {
      const all = seriesOf(first, name);
      for (const [period, value] of series) all.set(period, joined(name, all.get(period), value));
    }
    for (const name of next.faulty ?? []) (first.faulty ??= new Set()).add(name);
    requireOneForm(first, this.report, next);
  }

  private dispute(first: ReadRow, next: ReadRow, name: string, value: unknown, adds: boolean): void {
    // Among thousands of order lines, one is enough to show it.
    if (adds && this.disputed.size === this.disputed.add(name).size) return;
    const [other, present] = [this.addressOf(first, next), quote(value)];
    this.report.problem(
      placeOf(next, name),
      adds
        ? new Unreadable(
            msg(
              'Only quantities add up, and the same key has {present} from the row at {other} on. Make them agree, or leave this column out.',
              { other, present },
            ),
            'columns',
          )
        : msg('It has one value for all periods, but the row at {other} gives {present}.', { other, present }),
    );
  }

  private addressOf(first: ReadRow, next: ReadRow): string {
    const { sheet, column = 0 } = placeOf(first, this.keys[0]);
    return `${sheet === next.from.sheet ? '' : `${sheet.name} `}${addressOf(first.row, column)}`;
  }
}
