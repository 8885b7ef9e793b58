import { hasSome } from '@chainplan/lists';
import { msg, quote } from '@chainplan/tables';
import { cellAt, filled, type Sheet, textOf } from '../cells.js';
import type { Choices, Mapping } from '../choices.js';
import type { Mapped } from '../layout/describe.js';
import { Vocabulary } from '../layout/headings.js';
import { type Column, layoutOf, type Outline, outlineOf } from '../layout/outline.js';
import { type Report, Unreadable, WHY } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { parsePeriod, yearOf } from '../spelling/periods.js';
import { fold, isMissingMark, namesStatistic, totalLabel } from '../spelling/words.js';
import { isHelpSheet } from '../tables/map-sheets.js';
import { HEADER_NAMES, means, type Role, roleOf, ROLES } from './roles.js';

const SAMPLE_ROWS = 200;
export const SALES = 'sales';

export interface MappedHistory extends Mapped {
  mapping?: Mapping;
  /** Whether the quantity columns are headed by their periods. */
  periodsAcross: boolean;
}

export function columnsWith({ fields }: Mapped, ...roles: Role[]): Column[] {
  return [...fields].flatMap(([column, role]) => (roles.includes(role as Role) ? column : []));
}

export function constantOf({ mapping }: Pick<MappedHistory, 'mapping'>, role: Role): string | undefined {
  return mapping?.constants?.findLast(({ field }) => field === role)?.value.trim() || undefined;
}

/** The sheet's own mapping, with what is said in other ways put in its place. */
function mappingFor(layout: string, { mappings, units, notTotals }: Choices): Mapping {
  const mapping = mappings?.findLast((each) => each.layout === layout);
  return {
    ...mapping,
    layout,
    item: constantOf({ mapping }, 'item') ?? mapping?.item,
    units: mapping?.units ?? units,
    notTotals: mapping?.notTotals ?? notTotals,
  };
}

export function mapHistory(
  sheet: Sheet,
  choices: Choices,
  report: Report,
  caseLabels?: readonly string[],
): MappedHistory | undefined {
  const found =
    choices.skipSheets?.includes(sheet.name) || isHelpSheet(sheet)
      ? undefined
      : outlineOf(sheet, new Vocabulary(HEADER_NAMES, caseLabels));
  if (!found) return undefined;
  if (sheet.hidden) return void report.leaveSheet(sheet, msg('it is hidden'));
  const outline = withoutFalsePeriods(withCornerYear(found));
  const layout = layoutOf(outline);
  const mapping = mappingFor(layout, choices);
  const fields = guessRoles(outline, mapping);
  const mapped: MappedHistory = { ...outline, layout, mapping, fields, table: SALES, periodsAcross: false };
  const quantities = columnsWith(mapped, 'quantity');
  const when = columnsWith(mapped, 'period', 'month', 'week', 'day');
  mapped.periodsAcross = when.length === 0 && quantities.some(({ period }) => period !== undefined);
  mapped.year = yearOf(constantOf(mapped, 'year') ?? '') ?? mapped.year;
  const hasPeriods =
    mapped.periodsAcross || when.length + columnsWith(mapped, 'year').length > 0 || !!constantOf(mapped, 'period');
  if (mapping?.table === null || (!hasPeriods && quantities.length === 0 && !mapping?.columns?.length)) {
    report.leaveSheet(sheet, msg('it holds no sales'));
    return { ...mapped, table: undefined };
  }
  const twice = (['period', 'year', 'month', 'week', 'day'] as const)
    .map((role) => columnsWith(mapped, role)[1])
    .find(Boolean);
  const headings = outline.columns
    .slice(0, 12)
    .map(({ heading }) => quote(heading))
    .join(', ');
  const lack = !hasPeriods
    ? msg('No column is known to hold the period. The columns are {headings}.', { headings })
    : quantities.length === 0
      ? msg('No column is known to hold the quantity. The columns are {headings}.', { headings })
      : twice &&
        msg('{heading} is a second column for the same part of the date. Keep one.', { heading: quote(twice.heading) });
  if (lack) report.problem({ sheet, row: outline.headerRow, column: twice?.index }, new Unreadable(lack, 'columns'));
  for (const column of outline.columns) {
    if (mapped.periodsAcross && column.period === undefined && fields.get(column) === 'quantity') fields.delete(column);
    const why = totalLabel(column.heading) ? WHY.total : namesStatistic(column.heading) ? WHY.statistic : WHY.unused;
    if (!fields.has(column)) report.leaveColumn(sheet, column, why);
  }
  return lack ? { ...mapped, body: [] } : mapped;
}

/** From the last third, since rows of metadata may stand under the header. */
function samplesOf({ sheet, body }: Outline, { index }: Column): string[] {
  const step = Math.ceil(body.length / SAMPLE_ROWS);
  const rows = body.filter((row, i) => i % step === 0 && filled(sheet.rows[row]).length > 1);
  const samples = rows
    .map((row) => textOf(cellAt(sheet, row, index)))
    .filter((words) => words && !isMissingMark(words) && !totalLabel(words));
  return samples.slice(samples.length > 2 ? (2 * samples.length) / 3 : 0);
}

function mostly(samples: string[], fits: (words: string) => unknown): boolean {
  return samples.filter(fits).length * 2 > samples.length;
}

/** A number alone is no evidence of a date. */
function holdsDates(outline: Outline, column: Column): boolean {
  return mostly(samplesOf(outline, column), (words) => !spellNumber(words) && parsePeriod(words));
}

/** In "2026, Jan, Feb", the year heads a column of names. */
function withCornerYear(outline: Outline): Outline {
  const [corner, ...others] = outline.columns;
  const year = corner?.period !== undefined && /\d{4}/.test(corner.heading) ? yearOf(corner.heading) : undefined;
  if (!corner || !year || mostly(samplesOf(outline, corner), spellNumber)) return outline;
  return { ...outline, year, columns: [{ index: corner.index, heading: '', group: '(A)', names: [] }, ...others] };
}

/** Whatever its heading, it stands before periods that lack a year, and holds nothing but years. */
function holdsYears(outline: Outline, column: Column, dated: Column | undefined): boolean {
  const { sheet, body } = outline;
  if (!dated || column.index > dated.index) return false;
  const periods = dated.period === undefined ? samplesOf(outline, dated) : [textOf(dated.period)];
  if (dated.year || periods.some((words) => parsePeriod(words)?.year ?? parsePeriod(words)?.serial)) return false;
  const cells = body
    .filter((row) => filled(sheet.rows[row]).length > 1)
    .map((row) => textOf(cellAt(sheet, row, column.index)));
  const written = cells.filter((words) => words && words !== column.heading && !totalLabel(words));
  return (
    written.length > 0 &&
    written.every((words) => words.length > 2 && yearOf(words)) &&
    // Under a title that names the year, 2001 and 2002 may be codes.
    (outline.year === undefined || new Set(written).size < cells.length - 1)
  );
}

/** SAP and others head a line's position in its document "Item": 10, 20, 30. */
function holdsPositions(outline: Outline, column: Column): boolean {
  const isDocument = outline.columns.some(({ heading }) => means(heading, 'document'));
  return isDocument && samplesOf(outline, column).every((words) => /^0*\d{1,2}0?$/.test(words));
}

/** Where the periods run down a column, a heading such as "Julio" or "101" is a name. */
function withoutFalsePeriods(outline: Outline): Outline {
  const isWhen = (column: Column): boolean =>
    column.period === undefined &&
    (['period', 'month', 'week'].includes(roleOf(column.heading)?.role ?? '') || holdsDates(outline, column));
  const across = outline.columns.filter(({ period }) => period !== undefined && !/^\d+$/.test(textOf(period))).length;
  if (!outline.columns.some(isWhen) || across * 2 > outline.columns.length + 2) return outline;
  return {
    ...outline,
    columns: outline.columns.map(({ period, ...column }) =>
      period === undefined ? column : { ...column, group: column.heading, names: [column.heading] },
    ),
  };
}

/** By the mapping, then by the headings, and then by what the cells hold where only one reading is left. */
function guessRoles(outline: Outline, mapping: Mapping | undefined): Map<Column, string> {
  const stated = new Map(mapping?.columns?.map(({ heading, field }) => [fold(heading) || heading, field]));
  const roles = new Map<Column, string>();
  let open = outline.columns.filter((column) => {
    const role = stated.get(fold(column.group) || column.group);
    if (role && ROLES.includes(role as Role)) roles.set(column, role);
    return role === undefined;
  });
  const has = (...wanted: Role[]): boolean => [...roles.values()].some((role) => wanted.includes(role as Role));
  const give = (role: Role, columns: Column[]): void => {
    for (const column of columns) roles.set(column, role);
    open = open.filter((column) => !roles.has(column));
  };
  const rankOf = ({ names }: Column): number => roleOf(names[0])?.rank ?? Infinity;
  const fits = (column: Column, role: Role): boolean => {
    const named = roleOf(column.names[0]);
    if (column.period !== undefined || named?.role !== role || (named.isVague && !has('item'))) return false;
    return role !== 'unit' || !mostly(samplesOf(outline, column), spellNumber);
  };
  // Of a sales unit and a stock unit, the quantity's own stands next to it.
  const distanceOf = ({ index }: Column): number => {
    const [quantity] = [...roles].find(([, role]) => role === 'quantity') ?? [];
    return Math.abs(index - (quantity?.index ?? 0) - 0.25);
  };
  const orderOf = (column: Column, role: Role): number =>
    role === 'unit' ? distanceOf(column) : role === 'item' && holdsPositions(outline, column) ? 99 : rankOf(column);
  const across = open.filter(({ period }) => period !== undefined).sort((a, b) => rankOf(a) - rankOf(b) || 0);
  // Of "Units" and "Sales" for each month, only the likelier is the quantity.
  if (!has('quantity') && hasSome(across))
    give(
      'quantity',
      across.filter((column) => rankOf(column) === rankOf(across[0])),
    );
  const isAcross = [...roles.keys()].some(({ period }) => period !== undefined);
  for (const role of ROLES) {
    const named = open.filter((column) => fits(column, role)).sort((a, b) => orderOf(a, role) - orderOf(b, role));
    const isPart =
      ['year', 'month', 'week', 'day'].includes(role) &&
      roles.size > 0 &&
      has('period') &&
      [...roles].some(
        ([column, each]) =>
          each === 'period' &&
          holdsDates(outline, column) &&
          samplesOf(outline, column).every((words) => /\d{4}|\d.\d+.\d/.test(words)),
      );
    if (!has(role) && !isPart && !(isAcross && ['period', 'month', 'week', 'day'].includes(role)))
      give(role, named.slice(0, 1));
  }
  if (!isAcross && !has('period', 'month', 'week', 'day'))
    give('period', open.filter((column) => holdsDates(outline, column)).slice(0, 1));
  open = open.filter(({ names: [name = ''], period }) => {
    const named = roleOf(name);
    const isOther = (named && !named.isVague) || means(name, 'document', 'unitPrice') || namesStatistic(name);
    return period === undefined && !isOther;
  });
  const [dated] =
    [...roles].find(([, role]) => (isAcross ? role === 'quantity' : /period|month|week/.test(role))) ?? [];
  if (!has('year')) give('year', open.filter((column) => holdsYears(outline, column, dated)).slice(0, 1));
  const figures = open.filter((column) => mostly(samplesOf(outline, column), spellNumber));
  const words = open.filter(
    (column) => !figures.includes(column) && samplesOf(outline, column).length > 0 && !holdsDates(outline, column),
  );
  const isDated = isAcross || has('period', 'year', 'month', 'week', 'day') || !!constantOf({ mapping }, 'period');
  if (isDated && !has('quantity') && (figures.length === 1 || (!has('item') && words.length === 0)))
    give('quantity', figures);
  const first = isAcross && words.length === 0 ? open.filter((column) => column === outline.columns[0]) : words;
  if (isDated && first.length === 1 && !has(mapping?.item ? 'customer' : 'item'))
    give(mapping?.item ? 'customer' : 'item', first);
  return new Map(
    outline.columns.flatMap((column) => {
      const role = roles.get(column);
      return role ? [[column, role]] : [];
    }),
  );
}
