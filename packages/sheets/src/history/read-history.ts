import { at, Lookup, obtain } from '@chainplan/lists';
import { CaseError, msg, quote, type Text } from '@chainplan/tables';
import { cellAt, type NamedBytes, type Sheet } from '../cells.js';
import type { Choices, SheetLayout } from '../choices.js';
import { openFiles } from '../formats/files.js';
import { describeLayouts } from '../layout/describe.js';
import type { Total } from '../layout/totals.js';
import { type Finding, type Place, Report, Unreadable, WHY } from '../report.js';
import { type Grain, grainOf, standForMonths, widen } from '../spelling/periods.js';
import { Spelling } from '../spelling/spelling.js';
import { totalLabel } from '../spelling/words.js';
import { findSubtotals } from './find-subtotals.js';
import { columnsWith, mapHistory, type MappedHistory } from './map-history.js';
import { type Periods, type Series, SeriesReader } from './read-series.js';
import type { Sale } from './sales-table.js';
import { SalesUnits } from './units.js';

interface Part {
  mapped: MappedHistory;
  series: Series[];
}

interface HistoryOptions extends Periods {
  /** One that has studied other columns of the same files. */
  spelling?: Spelling;
  /** Is told of each row or column that counts as sales, and of what its dates stand for. */
  onSeries?: (mapped: MappedHistory, series: Series, dates: Grain) => void;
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
  { spelling = new Spelling(choices, report), onSeries, ...periods }: HistoryOptions = {},
): { sales: Sale[]; layouts: SheetLayout[] } {
  const mapped = sheets.flatMap((sheet) => mapHistory(sheet, choices, report, periods.caseLabels) ?? []);
  if (!mapped.some(({ table }) => table))
    report.problems.push({
      cause: msg('No sheet holds a table of sales, with columns for the item, the period and the quantity.'),
    });
  const readers = mapped
    .filter(({ table, body }) => table && body.length > 0)
    .map((each) => new SeriesReader(each, spelling, report, periods));
  const units = new SalesUnits();
  const parts = readers.map((reader) => ({ mapped: reader.mapped, series: reader.read(units) }));
  units.askAboutMixed(report);
  const { totals, chance } = findSubtotals(parts.map(({ series }) => series));

  const soFar = new SalesSoFar(report);
  const totalLabels = new Lookup(mapped.map(({ layout }) => [layout, new Set<string>()]));
  const doubted = new Set<string>();
  const inMonths = areMonths(parts);
  for (const { mapped, series } of parts) {
    const grain = mapped.mapping?.datesAre ?? (inMonths ? 'month' : 'day');
    for (const each of series) {
      const total = totals.get(each);
      if (total && each.label) totalLabels.of(mapped.layout).add(each.label);
      if (!total && chance.delete(each.label))
        report.note(
          placeOf(mapped, each),
          msg(
            '{label} equals the sum of its neighbours, and is taken as sales of its own. If it is a subtotal, put "Total" in its name.',
            { label: quote(each.label) },
          ),
        );
      if (!total && each.mark && each.label && doubted.size < doubted.add(each.label).size)
        report.note(
          placeOf(mapped, each),
          msg('{label} is taken as sales, since it is not the sum of its neighbours.', { label: quote(each.label) }),
        );
      const counted = total ? whatOnlyTheTotalHas(mapped, each, total, report) : each;
      soFar.enter(mapped, counted, grain);
      onSeries?.(mapped, counted, grain);
    }
  }
  const layouts = describeLayouts(mapped, totalLabels).map((layout) => ({
    ...layout,
    conversions: units.conversionsIn(layout.sheets),
  }));
  return { sales: soFar.close(), layouts };
}

/** One or two such dates may be chance. */
function areMonths(parts: readonly Part[]): boolean {
  const labels = new Set<string>();
  for (const periods of new Set(parts.flatMap(({ series }) => series.map(({ periods }) => periods))))
    for (const label of periods) if (label && grainOf(label) === 'day') labels.add(label);
  return labels.size > 2 && standForMonths([...labels]);
}

function placeOf({ sheet, headerRow, fields }: MappedHistory, { origin }: Series): Place {
  return typeof origin === 'number'
    ? { sheet, row: origin, column: at([...fields.keys()], 0).index }
    : { sheet, row: headerRow, column: origin.index };
}

/**
 * Where none of a subtotal's parts has a figure, the subtotal is all that is known, and leaving it out would lose an item's
 * sales. A subtotal of several items is never kept, since it would be forecast as one more.
 */
function whatOnlyTheTotalHas(mapped: MappedHistory, series: Series, { parts, addsUp }: Total, report: Report): Series {
  const { origin, label, mark } = series;
  const alone = series.figures.map((figure, i) =>
    figure && parts[i] === undefined && mark !== 'surely' ? figure : undefined,
  );
  const isOfOneItem = series.customer !== undefined && !totalLabel(series.item ?? '');
  const figures = isOfOneItem ? alone : [];
  const lost = isOfOneItem ? 0 : alone.filter(Boolean).length;
  const kept = figures.filter(Boolean).length;
  const shown = quote(label);
  if (!addsUp)
    report.note(
      placeOf(mapped, series),
      msg('The total {shown} is not the sum of its parts. The parts are taken; check them.', { shown }),
    );
  if (lost > 0)
    report.note(
      placeOf(mapped, series),
      msg(
        'The total {shown} is no item, and is left out even in the periods in which its parts have no figures: {lost}. If all rows are of one item, name that item.',
        { shown, lost },
      ),
    );
  if (kept > 0)
    report.note(
      placeOf(mapped, series),
      msg('The total {shown} is kept for the periods in which its parts have no figures: {kept}.', { shown, kept }),
    );
  else if (typeof origin === 'number') report.leaveRow(mapped.sheet, origin, WHY.total);
  else report.leaveColumn(mapped.sheet, origin, WHY.total);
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

interface ItemSales {
  grain: Grain;
  sales: Map<string, Sale>;
  /** Where each period first stood, once a second sheet has this item and customer. */
  sheet: Sheet;
  others?: Map<string, Sheet>;
}

/** The sales so far, by item and customer. */
class SalesSoFar {
  private readonly byItem = new Map<string, ItemSales>();
  private readonly added = new Map<Sheet, number>();
  private readonly told = new Set<unknown>();

  constructor(private readonly report: Report) {}

  enter(mapped: MappedHistory, series: Series, dates: Grain): void {
    const { item, customer, figures, periods, origin } = series;
    const { sheet, mapping } = mapped;
    const fail = (why: Unreadable, topic: unknown): void =>
      void (this.told.size < this.told.add(topic).size && this.report.problem(placeOf(mapped, series), why));
    figures.forEach((quantity, i) => {
      if (quantity === undefined || periods[i] === undefined) return;
      if (item === undefined) {
        const [column] = columnsWith(mapped, 'item');
        const cause = column
          ? msg('The item is missing.')
          : msg('Nothing says which item these sales are of. Name it, or say which column holds it.');
        if (column && typeof origin === 'number' && cellAt(sheet, origin, column.index) !== undefined) return;
        return fail(new Unreadable(cause, column ? undefined : 'columns'), column ? series : mapped.layout);
      }
      const period = widen(periods[i], dates);
      const grain = grainOf(period);
      const key = `${item}\0${customer}`;
      const known = obtain(this.byItem, key, () => ({ grain, sales: new Map(), sheet }));
      if (grain !== known.grain) return fail(new Unreadable(mixedGrains(item, known.grain, grain)), known);
      const sale = known.sales.get(period);
      if (!sale) {
        known.sales.set(
          period,
          customer === undefined ? { item, period, quantity } : { item, customer, period, quantity },
        );
        if (sheet !== known.sheet) (known.others ??= new Map()).set(period, sheet);
        return;
      }
      const other = known.others?.get(period) ?? known.sheet;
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
    return [...this.byItem.values()].flatMap(({ sales }) => [...sales.values()]);
  }
}
