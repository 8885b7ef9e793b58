import { at } from '@chainplan/lists';
import { msg, quote } from '@chainplan/tables';
import { type Cell, filled, textOf } from '../cells.js';
import type { Mapping, Matrix } from '../choices.js';
import { type Column, type Outline, PERIOD_COLUMNS } from '../layout/outline.js';
import { type Report, Unreadable } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { parsePeriod } from '../spelling/periods.js';
import { isMissingMark, plain, totalLabel } from '../spelling/words.js';
import { meaningsOf } from '../vocabulary/meanings.js';
import { fieldOf, isNumeric, type NamedTable } from './field-names.js';
import { mapColumns } from './map-columns.js';
import { type MappedTable, statedFor, wordsIn } from './mapped-table.js';
import type { Places } from './places.js';
import { recogniseColumns } from './recognise-columns.js';

/** The tables that say where goods may go, with the fields of their two ends and of their freight. */
export const ROUTES: Record<string, { from: string; to: string; freight?: string }> = {
  transfers: { from: 'from', to: 'to', freight: 'transportCost' },
  lanes: { from: 'from', to: 'to', freight: 'transportCost' },
  outlets: { from: 'site', to: 'customer', freight: 'deliveryCost' },
};

const ORIGIN = /\b(origen(es)?|origins?|from|desde|plantas?|plants?|bodegas?|warehouses?|sites?|sedes?|almacen(es)?)\b/;
const DESTINATION = /\b(destinos?|destinations?|to|hasta|hacia|clientes?|customers?)\b/;
const FREIGHT = /flete|freight|transport|\bportes?\b|\bcost[oe]?s?\b|tarifa|\brates?\b|envio|shipping/;
const DISTANCE = /distanc|\bkm\b|kilomet|\bmiles\b|millas/;

/** A cell that says that nothing goes this way. */
export function isNoRoute(cell: Cell): boolean {
  return cell === undefined || isMissingMark(textOf(cell)) || /^(x|no)$/i.test(textOf(cell));
}

/** All that a matrix says of itself: its name, its titles and its corner. */
export function captionOf({ sheet, titles, columns }: Outline): string {
  const lines = titles.flatMap((row) => filled(sheet.rows[row]).map(textOf));
  return [columns[0]?.heading, ...lines, sheet.name].join(' ');
}

/** The columns of figures at the right whose headings are neither a field's nor a period's, and so may be places. */
function acrossOf(outline: Outline): Column[] {
  const isPlace = (column: Column): boolean => {
    const figures = wordsIn(outline, column).filter((words) => !isNoRoute(words));
    const { heading } = column;
    const isDate = /\D/.test(heading) && Object.keys(parsePeriod(heading) ?? {}).length > 1;
    const isFigure = meaningsOf(heading).some((meaning) => !['site', 'customer'].includes(meaning));
    return !!heading && !isDate && !isFigure && figures.filter(spellNumber).length * 2 >= figures.length;
  };
  const { columns } = outline;
  return columns.slice(
    Math.max(
      0,
      columns.findLastIndex((column) => !isPlace(column)),
    ) + 1,
  );
}

/** The table and the fields of a sheet that is plainly a from-to matrix. Its `values` are empty if it does not say what they are. */
export function findMatrix(
  outline: Outline,
  candidates: NamedTable[],
  places: Places,
  isSuggested: boolean,
): { table: NamedTable; matrix: Matrix } | undefined {
  const routes = candidates.filter(({ name }) => Object.hasOwn(ROUTES, name));
  const across = acrossOf(outline).filter(({ heading }) => !totalLabel(heading));
  const isField = ({ heading, names }: Column): boolean =>
    routes.some(({ headings }) => headings.find(names[0] ?? heading));
  const isPeriod = ({ heading }: Column): boolean =>
    /^\d{1,2}$/.test(heading) || (/\D/.test(heading) && !!parsePeriod(heading));
  if (across.length < 2 || routes.length === 0 || across.some(isField) || across.every(isPeriod)) return undefined;
  const sides = outline.columns.filter(({ index }) => index < at(across, 0).index);
  const side = sideOf(sides);
  const corner = plain(side.heading);
  // With a column for each end, it is a list.
  if (sides.filter(({ heading }) => ORIGIN.test(plain(heading)) || DESTINATION.test(plain(heading))).length > 1)
    return undefined;
  const [down, top] = [
    wordsIn(outline, side).filter((name) => !totalLabel(name)),
    across.map(({ heading }) => heading),
  ];
  const caption = plain(captionOf(outline));
  const [from, to] = [corner.search(ORIGIN), corner.search(DESTINATION)];
  const isPlain = isSuggested || FREIGHT.test(caption) || (from >= 0 && to >= 0);
  if (!isPlain || DISTANCE.test(caption)) return undefined;

  const isTurned =
    to >= 0 ? from < 0 || to < from : from < 0 && places.kindOf(down) !== 'site' && places.kindOf(top) === 'site';
  const isTransfer = isTurned ? places.isTransfer(top, down) : places.isTransfer(down, top);
  const table = routes.find(({ name }) => (name === 'outlets') === !isTransfer) ?? at(routes, 0);
  const ends = ROUTES[table.name] ?? { from: '', to: '' };
  const said = /tiempo|\btimes?\b|\bdias\b|\bdays\b|plazo/.test(caption)
    ? 'leadTime'
    : FREIGHT.test(caption)
      ? ends.freight
      : /precio|price/.test(caption) && 'price';
  const values = said && fieldOf(table.fields, said) ? said : '';
  return {
    table,
    matrix: isTurned ? { rows: ends.to, columns: ends.from, values } : { rows: ends.from, columns: ends.to, values },
  };
}

/** Of the columns at the left, the one that names each row's place. */
function sideOf(sides: Column[]): Column {
  const isEnd = ({ heading }: Column): boolean => ORIGIN.test(plain(heading)) || DESTINATION.test(plain(heading));
  return sides.find(isEnd) ?? sides.find(({ heading }) => meaningsOf(heading).length === 0) ?? at(sides, 0);
}

/** The columns at the left are mapped as in any sheet. Those across the top stand as one. */
export function mapMatrix(
  outline: Outline,
  table: NamedTable,
  matrix: Matrix,
  mapping: Mapping | undefined,
  report: Report,
): Pick<MappedTable, 'columns' | 'fields' | 'matrix' | 'inDoubt'> {
  const { sheet, headerRow } = outline;
  const found = acrossOf(outline);
  const top = (found.length > 0 ? found : outline.columns.slice(1)).filter(
    (column) => !totalLabel(column.heading) && statedFor(mapping, column)?.field !== null,
  );
  const sides = outline.columns.filter((column) => !top.includes(column));
  const left = { ...outline, columns: sides };
  const isPlaced = [...recogniseColumns(left, table, mapping).fields.values()].includes(matrix.rows);
  const side = isPlaced ? [] : [{ heading: sideOf(sides).group, field: matrix.rows }];
  const columns = [...side, ...(mapping?.columns ?? []).filter(({ field }) => field !== matrix.columns)];
  const { fields, inDoubt } = mapColumns(left, table, { layout: '', ...mapping, columns }, report);
  const across = top.map((column) => ({ ...column, group: PERIOD_COLUMNS, names: [], period: column.heading }));

  const [down, along, inside] = [matrix.rows, matrix.columns, matrix.values].map((name) => fieldOf(table.fields, name));
  if (down?.key && along?.key && down !== along && inside && isNumeric(inside)) {
    for (const column of across) fields.set(column, matrix.values);
    report.note(
      { sheet },
      msg(
        'Read as a matrix of {table}: {down} down the side, {along} across the top as in {first}, and {inside} in the cells. An empty cell makes no row.',
        {
          table: table.label,
          down: down.label,
          along: along.label,
          first: quote(across[0]?.heading ?? ''),
          inside: inside.label,
        },
      ),
    );
  } else {
    const cause = msg('This is a matrix. Say what it has down its side, across its top and in its cells.');
    report.problem({ sheet, row: headerRow, table: table.name }, new Unreadable(cause, 'columns'));
  }
  return { columns: [...sides, ...across], fields, matrix, inDoubt: inDoubt.add(matrix.columns).add(matrix.rows) };
}
