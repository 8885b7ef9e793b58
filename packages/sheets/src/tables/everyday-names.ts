import { groupBy } from '@chainplan/lists';
import { type Feature, type Field, listOf, msg, type Part, quote } from '@chainplan/tables';
import type { Mapping } from '../choices.js';
import type { Column, Outline } from '../layout/outline.js';
import type { Report } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { fieldOf, isNumeric, type NamedTable, PERIOD } from './field-names.js';
import { hasEveryColumn, tellsApart } from './later-names.js';
import { statedFor, wordsIn } from './mapped-table.js';
import { recogniseColumns } from './recognise-columns.js';

/*
 * Planners have always kept a "Route", a "Mode" or a "Family" beside their figures, and prices under "Tarifas". So the
 * names of these features count only where the company uses the feature, or the files can mean nothing else.
 */

const EVERYDAY: readonly Feature[] = ['transport', 'commitments', 'families'];

const isEveryday = ({ feature }: Part): boolean => !!feature && EVERYDAY.includes(feature);

/** A sheet, with the table that its name, its mapping or its headings give it. */
export interface Candidate {
  outline: Outline;
  given?: NamedTable | null;
  mapping?: Mapping;
}

/** Freight between sites under "Routes" is no list of routes. Most of such a list's columns are its own. */
export function belies(outline: Outline, table: NamedTable): boolean {
  if (!isEveryday(table)) return false;
  const { fields } = recogniseColumns(outline, table);
  const fits = (column: Column): boolean => {
    const [name, words] = [fields.get(column), wordsIn(outline, column)];
    if (name === undefined) return column.names.length === 0;
    return !isNumeric(fieldOf(table.fields, name)) || words.length === 0 || words.some(spellNumber);
  };
  const groups = [...groupBy(outline.columns, ({ group }) => group).values()];
  return 2 * groups.filter((columns) => columns.some(fits)).length <= groups.length;
}

/** Tells which tables and fields the files may mean, given the features that are `used`. */
export function meantIn(sheets: readonly Candidate[], used: readonly Feature[]): (part: Part) => boolean {
  const features = new Set([...used, ...sheets.flatMap(featuresShownBy)]);
  if (features.has('commitments')) features.add('families');
  const keys = new Set<Part>(sheets.flatMap(tellingKeysOf));
  return (part) => !part.feature || !isEveryday(part) || features.has(part.feature) || keys.has(part);
}

function fieldsOf({ outline, given, mapping }: Candidate): { column: Column; name: string; field?: Field }[] {
  if (!given) return [];
  return outline.columns.flatMap((column) => {
    const stated = statedFor(mapping, column);
    const name = stated ? stated.field : column.names.map((each) => given.headings.find(each)).find(Boolean);
    return name ? { column, name, field: fieldOf(given.fields, name) } : [];
  });
}

function featuresShownBy(sheet: Candidate): Feature[] {
  const { given, mapping } = sheet;
  if (!given) return [];
  const found = fieldsOf(sheet);
  const names = [...found.map(({ name }) => name), ...(mapping?.constants ?? []).map(({ field }) => field)];
  const isWhole = Object.entries(given.fields).every(([name, { required }]) => !required || names.includes(name));
  const stated = [...(mapping?.columns ?? []), ...(mapping?.constants ?? [])];
  const parts = [
    isWhole || mapping?.table ? given : undefined,
    ...stated.map(({ field }) => fieldOf(given.fields, field ?? '')),
    // As in a sheet that Chainplan wrote.
    ...(hasEveryColumn(given.fields, names) ? found.map(({ field }) => (field?.key ? undefined : field)) : []),
  ];
  return parts.flatMap((part) => part?.feature ?? []);
}

/** A mode is meant where two rows differ in nothing else. */
function tellingKeysOf(sheet: Candidate): Field[] {
  const keys = fieldsOf(sheet).filter(({ name, field }) => name === PERIOD || field?.key);
  const columns = keys.map(({ column }) => column);
  return keys.flatMap(({ column, field }) =>
    field && isEveryday(field) && tellsApart(sheet.outline, column, columns) ? field : [],
  );
}

/** Whoever did mean them learns how to have them read. */
export function noteUnmeant(sheet: Candidate, isMeant: (part: Part) => boolean, inApp: boolean, report: Report): void {
  const { outline, given } = sheet;
  const names =
    given && !isMeant(given)
      ? [outline.sheet.name]
      : fieldsOf(sheet).flatMap(({ column, field }) => (field && !isMeant(field) ? column.group : []));
  if (names.length === 0) return;
  const headings = listOf([...new Set(names)].map(quote), 'and');
  report.note(
    { sheet: outline.sheet },
    inApp
      ? msg(
          'Taken for remarks of your own: {headings}. To plan with them, tick what else applies on the Data screen.',
          {
            headings,
          },
        )
      : msg('Taken for remarks of your own: {headings}. To plan with them, start from a new template.', { headings }),
  );
}
