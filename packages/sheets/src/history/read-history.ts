import { CaseError, msg, quote, type Text } from '@chainplan/tables';
import type { NamedBytes, Sheet } from '../cells.js';
import type { Choices, SheetLayout } from '../choices.js';
import { openFiles } from '../formats/files.js';
import { describeLayouts } from '../layout/describe.js';
import { findTotals, type Total } from '../layout/totals.js';
import { type Finding, type Place, Report, Unreadable, WHY } from '../report.js';
import { type Grain, grainOf, standForMonths, widen } from '../spelling/periods.js';
import { Spelling } from '../spelling/spelling.js';
import { columnsWith, mapHistory, type MappedHistory } from './map-history.js';
import { type Series, SeriesReader } from './read-series.js';
import type { Sale } from './sales-table.js';

interface Part {
  mapped: MappedHistory;
  series: Series[];
}

/** The sales in these files, and what was left out. Throws a `CaseError` whose problems are `Finding`s. */
export async function readSales(
  files: readonly NamedBytes[],
  choices: Choices = {},
): Promise<{ sales: Sale[]; notes: Finding[] }> {
  const report = new Report();
  const { sales } = readHistory(await openFiles(files), choices, report);
  if (report.problems.length > 0) throw new CaseError(report.problems);
  return { sales, notes: report.notes };
}

/** Reads sales with periods as rows or as columns, or a column for each series. Sales of one item, customer and period add up. */
export function readHistory(
  sheets: readonly Sheet[],
  choices: Choices,
  report: Report,
  { datesOnly = false } = {},
): { sales: Sale[]; layouts: SheetLayout[] } {
  const spelling = new Spelling(choices, report);
  const mapped = sheets.flatMap((sheet) => mapHistory(sheet, choices, report) ?? []);
  if (!mapped.some(({ table }) => table))
    report.problems.push({
      cause: msg('No sheet holds a table of sales, with columns for the item, the period and the quantity.'),
    });
  const readers = mapped
    .filter(({ table, body }) => table && body.length > 0)
    .map((each) => new SeriesReader(each, spelling, report, datesOnly));
  const parts = readers.map((reader) => ({ mapped: reader.mapped, series: reader.read() }));
  const mayHaveTotals = ({ series }: Part): boolean => series.some(({ mark, figures }) => mark || figures.length > 1);
  const totals = findTotals(parts.filter(mayHaveTotals).map(({ series }) => series));

  const ledger = new Ledger(report);
  const totalLabels = new Map(mapped.map(({ layout }) => [layout, new Set<string>()]));
  const doubted = new Set<string>();
  const inMonths = areMonths(parts);
  for (const { mapped, series } of parts) {
    const grain = mapped.mapping?.datesAre ?? (inMonths ? 'month' : 'day');
    for (const each of series) {
      const total = totals.get(each);
      if (total && each.label) totalLabels.get(mapped.layout)!.add(each.label);
      if (!total && each.mark && each.label && doubted.size < doubted.add(each.label).size)
        report.note(
          placeOf(mapped, each),
          msg('{label} is taken as sales, since it is not the sum of its neighbours.', { label: quote(each.label) }),
        );
      ledger.enter(mapped, total ? whatOnlyTheTotalHas(mapped, each, total, report) : each, grain);
    }
  }
  return { sales: ledger.close(), layouts: describeLayouts(mapped, totalLabels) };
}

/** One or two such dates may be chance. */
function areMonths(parts: readonly Part[]): boolean {
  const labels = new Set<string>();
  for (const periods of new Set(parts.flatMap(({ series }) => series.map(({ periods }) => periods))))
    for (const label of periods) if (label && grainOf(label) === 'day') labels.add(label);
  return labels.size > 2 && standForMonths([...labels]);
}

function placeOf({ sheet, headerRow, fields }: MappedHistory, { at }: Series): Place {
  return typeof at === 'number'
    ? { sheet, row: at, column: [...fields.keys()][0]!.index }
    : { sheet, row: headerRow, column: at.index };
}

/** Where none of a subtotal's parts has a figure, the subtotal is all that is known, and leaving it out would lose sales. */
function whatOnlyTheTotalHas(mapped: MappedHistory, series: Series, { parts, addsUp }: Total, report: Report): Series {
  const { at, label, mark } = series;
  const figures = series.figures.map((figure, i) =>
    figure && parts[i] === undefined && mark !== 'surely' ? figure : undefined,
  );
  const kept = figures.filter(Boolean).length;
  const shown = quote(label);
  if (!addsUp)
    report.note(
      placeOf(mapped, series),
      msg('The total {shown} is not the sum of its parts. The parts are taken; check them.', { shown }),
    );
  if (kept > 0)
    report.note(
      placeOf(mapped, series),
      msg('The total {shown} is kept for the periods in which its parts have no figures: {kept}.', { shown, kept }),
    );
  else if (typeof at === 'number') report.leaveRow(mapped.sheet, at, WHY.total);
  else report.leaveColumn(mapped.sheet, at, WHY.total);
  return {
    ...series,
    item: series.item?.replace(/\s+/g, ' '),
    customer: series.customer?.replace(/\s+/g, ' '),
    figures,
  };
}

export const GRAINS = {
  day: msg('days'),
  week: msg('weeks'),
  month: msg('months'),
  quarter: msg('quarters'),
  year: msg('years'),
  number: msg('numbered periods'),
};

export function mixedGrains(item: string, one: Grain, other: Grain): Text {
  return msg('{item} would have sales both in {one} and in {other}, and they could count twice.', {
    item: quote(item),
    one: GRAINS[one],
    other: GRAINS[other],
  });
}

interface Account {
  grain: Grain;
  sales: Map<string, Sale>;
  /** Where each period first stood, once a second sheet has this account. */ sheet: Sheet;
  others?: Map<string, Sheet>;
}

/** The sales so far, by item and customer. */
class Ledger {
  private readonly accounts = new Map<string, Account>();
  private readonly added = new Map<Sheet, number>();
  private readonly told = new Set<unknown>();

  constructor(private readonly report: Report) {}

  enter(mapped: MappedHistory, series: Series, dates: Grain): void {
    const { item, customer, figures, periods } = series;
    const { sheet, mapping } = mapped;
    const fail = (why: Unreadable, topic: unknown): void =>
      void (this.told.size < this.told.add(topic).size && this.report.problem(placeOf(mapped, series), why));
    figures.forEach((quantity, i) => {
      if (quantity === undefined || periods[i] === undefined) return;
      if (item === undefined) {
        const hasColumn = columnsWith(mapped, 'item').length > 0;
        const cause = hasColumn
          ? msg('The item is missing.')
          : msg('Nothing says which item these sales are of. Name it, or say which column holds it.');
        if (hasColumn && sheet.rows[series.at as number]![columnsWith(mapped, 'item')[0]!.index] !== undefined) return;
        return fail(new Unreadable(cause, hasColumn ? undefined : 'columns'), hasColumn ? series : mapped.layout);
      }
      const period = widen(periods[i], dates);
      const grain = grainOf(period);
      const key = `${item}\0${customer}`;
      const account = this.accounts.get(key) ?? this.accounts.set(key, { grain, sales: new Map(), sheet }).get(key)!;
      if (grain !== account.grain) return fail(new Unreadable(mixedGrains(item, account.grain, grain)), account);
      const sale = account.sales.get(period);
      if (!sale) {
        account.sales.set(
          period,
          customer === undefined ? { item, period, quantity } : { item, customer, period, quantity },
        );
        if (sheet !== account.sheet) (account.others ??= new Map()).set(period, sheet);
        return;
      }
      const other = account.others?.get(period) ?? account.sheet;
      if (other !== sheet && mapping?.sheetsAre !== 'parts') {
        const cause = msg(
          'The sheet {name} also has {item} in {period}. Leave one out, or say what the sheets stand for.',
          { name: quote(other.name), item: quote(item), period },
        );
        return fail(new Unreadable(cause, 'columns'), sheet);
      }
      sale.quantity = +(sale.quantity + quantity).toPrecision(15);
      this.added.set(sheet, (this.added.get(sheet) ?? 0) + 1);
    });
  }

  close(): Sale[] {
    for (const [sheet, count] of this.added)
      this.report.note(
        { sheet },
        msg('Figures added to another of the same item, customer and period: {count}.', { count }),
      );
    return [...this.accounts.values()].flatMap(({ sales }) => [...sales.values()]);
  }
}
