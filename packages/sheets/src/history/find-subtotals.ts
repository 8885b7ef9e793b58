import { groupBy } from '@chainplan/lists';
import { type FigureLine, findTotals, type Total } from '../layout/totals.js';
import type { Series } from './read-series.js';

/** Beyond this many figures a sheet is a ledger, not a report with subtotals. */
const MOST_FIGURES = 200_000;

/** The totals among each sheet's series, and the labels that equal a sum and are no total. */
export function findSubtotals(sheets: readonly Series[][]): { totals: Map<FigureLine, Total>; chance: Set<string> } {
  const chance = new Set<string>();
  const mayHaveTotals = (series: Series[]): boolean => series.some(({ mark, figures }) => mark || figures.length > 1);
  const totals = findTotals(sheets.filter(mayHaveTotals), chance);
  for (const series of sheets.filter((each) => each.every((one) => !totals.has(one) || one.mark))) {
    const joined = joinedByLabel(series);
    const found = findTotals([joined], chance);
    for (const line of joined) {
      const total = found.get(line);
      if (!total) continue;
      for (const each of line.series) {
        const parts = each.periods.map((period) => total.parts[line.positions.get(period) ?? -1]);
        totals.set(each, { parts, addsUp: total.addsUp });
      }
    }
  }
  return { totals, chance };
}

interface Joined extends FigureLine {
  series: Series[];
  positions: Map<string | undefined, number>;
}

/** Where each row has one period or one year, a subtotal shows only once its rows are joined into one line. */
function joinedByLabel(series: Series[]): Joined[] {
  const count = series.reduce((sum, { figures }) => sum + figures.length, 0);
  if (count > MOST_FIGURES) return [];
  const groups = [...groupBy(series, ({ label }) => label)];
  const positions = new Map([...new Set(series.flatMap(({ periods }) => periods))].map((period, i) => [period, i]));
  const size = groups.length * positions.size;
  if (groups.length === series.length || count > size || count * 2 < size) return [];
  return groups.map(([label, own]) => {
    const figures = new Array<number | undefined>(positions.size).fill(undefined);
    for (const each of own)
      each.periods.forEach((period, i) => (figures[positions.get(period) ?? 0] = each.figures[i]));
    return { label, mark: own[0].mark, exempt: own[0].exempt, figures, series: own, positions };
  });
}
