import { lookupBy, zip } from '@chainplan/lists';
import {
  type AnyRow,
  type Feature,
  formatOf,
  listOf,
  msg,
  nearest,
  type Part,
  quote,
  type Tables,
  withSuggestion,
} from '@chainplan/tables';
import { bareName, type Sheet, titlesOf } from '../cells.js';
import type { Choices, Mapping } from '../choices.js';
import { Names, Vocabulary } from '../layout/headings.js';
import { layoutOf, type Outline, outlineOf } from '../layout/outline.js';
import { type Report, Unreadable } from '../report.js';
import { fold } from '../spelling/words.js';
import { tablesSuggestedBy } from '../vocabulary/tables.js';
import { LISTS } from './codes.js';
import { belies, meantIn, noteUnmeant } from './everyday-names.js';
import { fieldNamesOf, isNumeric, type NamedTable, namesOf, requiredKeysOf, UsualNames } from './field-names.js';
import { tablesWithUsualHeadings, tableWithHeadings } from './find-table.js';
import { meansLaterNames, tableWith } from './later-names.js';
import { mapColumns } from './map-columns.js';
import { type MappedTable, wordsIn } from './mapped-table.js';
import { findMatrix, mapMatrix, ROUTES } from './matrix.js';
import { Places } from './places.js';
import { recogniseColumns } from './recognise-columns.js';

function tableNamesOf(tables: Tables): Names<string> {
  const known = namesOf(tables);
  return new Names([
    ...known,
    ...known.flatMap(([words, table]) => [/s$/, /es$/].map((plural) => [words.replace(plural, ''), table] as const)),
  ]);
}

/** "03 Demands.csv" and "cement - demand" are sheets of demands. */
export function tableNamed(sheet: Sheet, tables: Tables, names = tableNamesOf(tables)): string | undefined {
  return titlesOf(sheet)
    .flatMap((title) => [title, title.replace(/^\d+/, ''), ...title.split(' - ').slice(-1)])
    .map((words) => names.find(fold(words)))
    .find(Boolean);
}

export function isHelpSheet(sheet: Sheet): boolean {
  return titlesOf(sheet).some((title) => ['help', 'ayuda'].includes(fold(title)));
}

interface Mapper {
  tables: Tables;
  labels?: readonly string[];
  /** The rows that the sheets will join. A case has none, and nobody to ask what a sheet is. */
  stored?: Record<string, readonly AnyRow[]>;
  /** Nobody reviews what is recognised, so the usual names count only if Chainplan's own are not enough. */
  prefersOwn?: boolean;
  /** The files say that they are of a later format than the first. */
  isLater?: boolean;
  /** Those that the company is known to use, so that their names count in any file. */
  features?: readonly Feature[];
  choices: Choices;
  report: Report;
}

/** A sheet before its table is settled. */
interface Found {
  outline: Outline;
  layout: string;
  mapping?: Mapping;
  /** By the mapping or by the table's own name. Null leaves the sheet out. */
  given?: NamedTable | null;
  /** The tables that it may be. */
  candidates: NamedTable[];
  /** Those of them that its name suggests. */
  suggested: string[];
}

/** Finds each sheet's table by its name or else by its headings, and each column's field. */
export function mapSheets(sheets: readonly Sheet[], mapper: Mapper): MappedTable[] {
  const all = asMeant(outlineSheets(sheets, mapper), mapper);
  const isUsed = ({ feature }: Part): boolean => !!feature && !!mapper.features?.includes(feature);
  if (mapper.prefersOwn) {
    const isLater = mapper.isLater || all.some((each) => isOfLaterFormat(asItsOwn(each)));
    const own = asOwn(isLater ? all : knowing(all, (part) => formatOf(part) === 1 || isUsed(part)), mapper);
    if (own) return (noteLaterNames(all, own, mapper), own);
  }
  // An ERP names even an item's only bill, which the operations that do not name it would lose.
  const hasRecipes = mapper.isLater || mapper.features?.includes('recipes') || namesRecipes(all, mapper);
  const found = hasRecipes ? all : knowing(all, ({ feature }) => feature !== 'recipes');
  // Whether a route ends at a site or at a customer shows in the other sheets, so those come first.
  const others = new Map<Found, MappedTable>();
  for (const each of found) {
    const tables = tablesOf(each, mapper);
    const isRoute = tables.length === 0 ? each.given !== null : tables.some(({ name }) => Object.hasOwn(ROUTES, name));
    if (!isRoute && !each.mapping?.matrix) others.set(each, mapSheet(each, tables, mapper));
  }
  const places = new Places(mapper.stored ?? {}, [...others.values()]);
  return found.map((each) => others.get(each) ?? mapRoutes(each, places, mapper));
}

function outlineSheets(sheets: readonly Sheet[], { tables, labels, choices, report }: Mapper): Found[] {
  const known = lookupBy(
    Object.entries(tables).map(([name, table]) => ({ ...table, name, headings: new Names(fieldNamesOf(table)) })),
    ({ name }) => name,
  );
  const anyField = Object.values(tables).flatMap(fieldNamesOf);
  const read = sheets.filter((sheet) => !choices.skipSheets?.includes(sheet.name) && !isHelpSheet(sheet));
  const tableNames = tableNamesOf(tables);
  const outlineAs = (sheet: Sheet, named?: string): { sheet: Sheet; named?: string; outline?: Outline } => {
    const names = new UsualNames(named ? fieldNamesOf(known.of(named)) : anyField);
    const outline = outlineOf(sheet, new Vocabulary(names, labels));
    return named && outline && belies(outline, known.of(named)) ? outlineAs(sheet) : { sheet, named, outline };
  };
  const outlined = read.map((sheet) => outlineAs(sheet, tableNamed(sheet, tables, tableNames)));
  const unnamed = [...known.values()].filter(({ name }) => !outlined.some(({ named }) => named === name));
  const mappingOf = (layout: string): Mapping | undefined =>
    choices.mappings?.findLast((each) => each.layout === layout);
  return outlined.flatMap(({ sheet, named, outline }): Found | [] => {
    if (!outline) return named ? (report.problem({ sheet }, msg('It is empty, without even a header.')), []) : [];
    const suggested = named ? [] : tablesSuggestedBy(bareName(sheet.name));
    // "Plantas" and "Productos" may have the same headings. A mapping for the headings alone still holds for both.
    const plain = layoutOf(outline, named);
    const layout = suggested.length === 0 || mappingOf(plain) ? plain : layoutOf(outline, suggested.join());
    const mapping = mappingOf(layout);
    const given = mapping?.table === null ? null : (known.get(mapping?.table ?? '') ?? known.get(named ?? ''));
    const candidates = given ? [given] : sheet.hidden || given === null ? [] : unnamed;
    return { outline, layout, mapping, given, candidates, suggested };
  });
}

function asMeant(found: readonly Found[], { features = [], isLater, stored, report }: Mapper): Found[] {
  // Codes and capacities on a sheet of any name are no sign of fleets.
  const isTelling = ({ feature, fields }: NamedTable): boolean => !feature || requiredKeysOf(fields).length > 2;
  const sheets = found.map((each) => asItsOwn({ ...each, candidates: each.candidates.filter(isTelling) }));
  // A family changes no plan by itself, so a case of the later format may always have one.
  const isMeant = meantIn(sheets, isLater ? [...features, 'families'] : features);
  for (const sheet of sheets) noteUnmeant(sheet, isMeant, !!stored, report);
  return knowing(found, isMeant);
}

function knowing(found: readonly Found[], isKnown: (part: Part) => boolean): Found[] {
  return found.map(({ given, candidates, ...rest }) => ({
    ...rest,
    given: given && (isKnown(given) ? tableWith(given, isKnown) : null),
    candidates: candidates.filter(isKnown).map((table) => tableWith(table, isKnown)),
  }));
}

function asItsOwn(found: Found): Found {
  const outline = { ...found.outline, isOwn: true };
  return { ...found, outline, given: found.given ?? tableWithHeadings(outline, found.candidates) };
}

function isOfLaterFormat({ outline, given, mapping }: Found): boolean {
  return !!given && meansLaterNames(outline, given, mapping);
}

function namesRecipes(found: readonly Found[], mapper: Mapper): boolean {
  return knowing(found, (part) => formatOf(part) === 1 || part.feature === 'recipes').some((each) =>
    tablesOf(each, mapper).some((given) => isOfLaterFormat({ ...each, given })),
  );
}

/** Whoever has added a column to an earlier file learns why it was left out, and how to have it read. */
function noteLaterNames(found: readonly Found[], mapped: readonly MappedTable[], { stored, report }: Mapper): void {
  for (const [each, { sheet, fields }] of zip(found, mapped)) {
    const { outline, given, mapping } = asItsOwn(each);
    const named = given ? [...recogniseColumns(outline, given, mapping).fields] : [];
    const left = named.filter(
      ([column, name]) => !fields.has(column) && formatOf(given?.feature ? given : (given?.fields[name] ?? {})) > 1,
    );
    const names = given?.feature ? [sheet.name] : left.map(([{ group }]) => group);
    const headings = listOf([...new Set(names)].map(quote), 'and');
    if (left.length > 0)
      report.note(
        { sheet },
        stored
          ? msg('Taken for remarks of your own: {headings}. To plan with them, start from a new template.', {
              headings,
            })
          : msg(
              'Taken for remarks of your own: {headings}. To plan with them, set "Format version" to 2 in the sheet "Case".',
              { headings },
            ),
      );
  }
}

/** Nothing unless Chainplan's own names and the mappings give some figures or only lists, and all that their tables require. */
function asOwn(found: readonly Found[], mapper: Mapper): MappedTable[] | undefined {
  if (found.some(({ mapping }) => mapping?.matrix)) return undefined;
  const sheets = found.map((each) => {
    const { outline, given: table } = asItsOwn(each);
    const names = table ? [...recogniseColumns(outline, table, each.mapping).fields.values()] : [];
    const fields = Object.entries(table?.fields ?? {});
    return {
      found: { ...each, outline },
      tables: table ? [table] : [],
      isWhole: fields.every(([name, { key, required }]) => !key || !required || names.includes(name)),
      lacksFigures: fields.some(([name, field]) => field.required && isNumeric(field) && !names.includes(name)),
      isList: !!table && LISTS.includes(table.name),
      hasFigures: fields.some(([name, field]) => isNumeric(field) && names.includes(name)),
    };
  });
  const isOwn =
    (sheets.some(({ hasFigures }) => hasFigures) || sheets.every(({ isList }) => isList)) &&
    sheets.every(({ isWhole, lacksFigures }) => isWhole && !lacksFigures);
  return isOwn ? sheets.map(({ found, tables }) => mapSheet(found, tables, mapper)) : undefined;
}

/** Several if they fit equally well. */
function tablesOf({ outline, given, candidates, suggested }: Found, { stored, features }: Mapper): NamedTable[] {
  if (given) return [given];
  // A list of orders adds up to demand, unless the company plans with the orders themselves.
  const isOfOrders = suggested.includes('demands') && features?.includes('customerOrders');
  const orders = candidates.filter(({ name }) => isOfOrders && name === 'customerOrders');
  if (tablesWithUsualHeadings(outline, orders, { mayLack: 0, isSuggested: true }).length > 0) return orders;
  const likely = candidates.filter(({ name }) => suggested.includes(name));
  const bySheet = tablesWithUsualHeadings(outline, likely, { mayLack: stored ? 3 : 0, isSuggested: true });
  if (bySheet.length > 0) return bySheet;
  // Codes and names under "Clientes" are no list of items.
  const rest = candidates.filter(({ fields }) => suggested.length === 0 || !Object.hasOwn(fields, 'id'));
  const exact = tableWithHeadings(outline, rest);
  // Nothing in a list of routes or sales shows that the other end is a partner.
  // Nor do its headings tell a list of prices from one of tiers.
  const own = rest.filter(({ fields, feature }) => !Object.hasOwn(fields, 'partner') && !feature);
  const usual = stored ? tablesWithUsualHeadings(outline, own, { mayLack: 1, isSuggested: false }) : [];
  return exact && !(usual.length > 1 && usual.includes(exact) && Object.hasOwn(ROUTES, exact.name)) ? [exact] : usual;
}

function mapRoutes(found: Found, places: Places, mapper: Mapper): MappedTable {
  const { outline, layout, mapping, given, candidates, suggested } = found;
  const isSuggested = !!given || suggested.some((name) => Object.hasOwn(ROUTES, name));
  const mayPropose = mapping?.matrix === undefined && (mapper.stored || given);
  const proposed = mayPropose ? findMatrix(outline, candidates, places, isSuggested) : undefined;
  const tables = tablesOf(found, mapper);
  const table = proposed?.table ?? tables[0];
  const matrix = mapping?.matrix ?? proposed?.matrix;
  if (table && matrix)
    return {
      ...outline,
      layout,
      mapping,
      table: table.name,
      ...mapMatrix(outline, table, matrix, mapping, mapper.report),
    };
  const [outlets, transfers] = ['outlets', 'transfers'].map((wanted) => tables.find(({ name }) => name === wanted));
  if (!outlets || !transfers) return mapSheet(found, tables, mapper);
  const { fields } = recogniseColumns(outline, transfers);
  const endsIn = (field: string): string[] =>
    [...fields].flatMap(([column, name]) => (name === field ? wordsIn(outline, column) : []));
  return mapSheet(found, [places.isTransfer(endsIn('from'), endsIn('to')) === false ? outlets : transfers], mapper);
}

function mapSheet(found: Found, fitting: NamedTable[], { tables, report }: Mapper): MappedTable {
  const { outline, layout, mapping, given, candidates } = found;
  const { sheet } = outline;
  const [table, second] = fitting;
  if (table && !second)
    return { ...outline, layout, mapping, table: table.name, ...mapColumns(outline, table, mapping, report) };
  const names = candidates.flatMap(({ name, label }) => [name, ...Object.values<string>(label)]);
  const slip = given === undefined && !tableNamed(sheet, tables) ? nearest(bareName(sheet.name), names) : undefined;
  const labels = fitting.map(({ label }) => label);
  if (slip) report.problem({ sheet }, new Unreadable(withSuggestion(msg('No table has this name.'), slip), 'columns'));
  else if (second)
    report.leaveSheet(sheet, msg('it may hold {tables}, so say which', { tables: listOf(labels, 'or') }));
  else report.leaveSheet(sheet, msg('it is not one of the tables'));
  return { ...outline, layout, fields: new Map() };
}
