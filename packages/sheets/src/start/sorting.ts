import { companyTables, type ErpListName, erpLists } from '@chainplan/tables';
import type { Sheet } from '../cells.js';
import type { Choices, Mapping, Matrix } from '../choices.js';
import { columnsWith, mapHistory } from '../history/map-history.js';
import type { Outline } from '../layout/outline.js';
import { Report } from '../report.js';
import { mapSheets } from '../tables/map-sheets.js';
import { listIn } from './recognise.js';

/** A sheet, and the list that it is taken for. */
export interface SortedSheet {
  outline: Outline;
  /** It stays the same whichever list is chosen. */
  layout: string;
  list: ErpListName | null;
  /** What a person has said of it. */
  mapping?: Mapping;
}

export function statedIn(mapping: Mapping | undefined): Map<string, string | null> {
  return new Map(mapping?.columns?.map(({ heading, field }) => [heading, field]));
}

/** The mapping, with these fields for its columns. */
export function withFields(
  mapping: Mapping | undefined,
  layout: string,
  fields: Iterable<[heading: string, field: string | null]>,
): Mapping {
  const own = (heading: string): object | undefined => mapping?.columns?.find((each) => each.heading === heading);
  return { ...mapping, layout, columns: [...fields].map(([heading, field]) => ({ ...own(heading), heading, field })) };
}

/** An ERP numbers an item's price lists, as in "Precio 1". Those are no periods. */
const PRICE_LIST = /^(precio|price)\D*\d$/i;

function holdsSales(sheet: Sheet): boolean {
  const mapped = mapHistory(sheet, {}, new Report());
  if (!mapped?.table || columnsWith(mapped, 'quantity').every(({ heading }) => PRICE_LIST.test(heading))) return false;
  return mapped.periodsAcross || columnsWith(mapped, 'period', 'month', 'week').length > 0;
}

/** Freight with its origins down one side, and its destinations along the other. */
function freightMatrixIn(sheet: Sheet): Matrix | undefined {
  const tables = { transfers: companyTables.transfers };
  const [{ matrix } = {}] = mapSheets([sheet], { tables, stored: {}, choices: {}, report: new Report() });
  return matrix?.values === 'transportCost' ? { ...matrix, values: 'cost' } : undefined;
}

/** Empty sheets and help sheets are passed over. */
export function sortSheets(sheets: readonly Sheet[], { mappings }: Choices): SortedSheet[] {
  return sheets.flatMap((sheet) =>
    mapSheets([sheet], { tables: erpLists, choices: {}, report: new Report() }).map((outline) => {
      const mapping = mappings?.findLast(({ layout }) => layout === outline.layout);
      const stated = mapping?.table;
      const isKnown = stated === null || (stated !== undefined && Object.hasOwn(erpLists, stated));
      const { layout } = outline;
      const matrix = freightMatrixIn(sheet);
      const list = isKnown ? (stated as ErpListName | null) : matrix ? 'freight' : listIn(outline, holdsSales(sheet));
      return { outline, layout, list, mapping: list === 'freight' ? { layout, matrix, ...mapping } : mapping };
    }),
  );
}
