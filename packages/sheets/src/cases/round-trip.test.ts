import fs from 'node:fs';
import { CASE_KINDS, checkCase, companyTables, definitionTables, LANGUAGES } from '@chainplan/tables';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { csvFiles, writeFile } from '../formats/files.js';
import { fold } from '../spelling/words.js';
import { caseOf, file, serial, workbook } from '../testing/files.js';
import { caseTable } from './case-sheets.js';
import { EXAMPLES } from './examples.js';
import { caseTemplate, jsonOfCase, sheetsOfCase } from './write-case.js';

const FOLDER = new URL('../../../../examples/', import.meta.url);
const example = (name) => checkCase(JSON.parse(fs.readFileSync(new URL(name, FOLDER), 'utf8')));

async function expectRoundTrips(given, locales = [undefined, ...LANGUAGES]) {
  expect(await caseOf([file('a.json', jsonOfCase(given))])).toEqual(given);
  for (const locale of locales) {
    const sheets = sheetsOfCase(given, locale);
    expect(await caseOf([writeFile('a', sheets, 'xlsx')])).toEqual(given);
    expect(await caseOf(csvFiles(sheets, locale))).toEqual(given);
  }
}

const PART = import.meta.env.MODE === 'long' ? 1 : 0.3;

test.each(fs.readdirSync(FOLDER).filter((name) => name.endsWith('.json')))(
  '%s goes through every format without loss',
  (name) => expectRoundTrips(example(name), [undefined, 'es']),
);

test.each(Object.keys(CASE_KINDS).flatMap((kind) => LANGUAGES.map((language) => [kind, language])))(
  'the template of %s in %s is a sound case, with an example in every table',
  async (kind, language) => {
    const read = await caseOf([writeFile('a', caseTemplate(kind, language), 'csv', language)]);
    expect(read).toEqual(EXAMPLES[kind](language));
    expect(Object.keys(CASE_KINDS[kind].tables).filter((table) => read[table].length === 0)).toEqual([]);
  },
);

test('no name or label stands for two fields of a table, or for two tables', () => {
  const families = [
    companyTables,
    definitionTables,
    ...Object.entries(CASE_KINDS).map(([kind, { tables }]) => ({ ...tables, case: caseTable(kind) })),
  ];
  const clashes = [
    ...families,
    ...families.flatMap((tables) => Object.values(tables).map(({ fields }) => fields)),
  ].flatMap((things) => {
    const names = Object.entries(things).flatMap(([name, { label }]) => [
      ...new Set([name, label.en, label.es].map(fold)),
    ]);
    return names.filter((name, i) => names.indexOf(name) < i);
  });
  expect(clashes).toEqual([]);
});

const AWKWARD = [
  '=1+1',
  '+a',
  '-5',
  '@x',
  "'=x",
  "''",
  "'quoted'",
  "'s-Hertogenbosch",
  '007',
  '1,234',
  '1.50',
  '1E+11',
  'Total',
  'Total North',
  "'Total",
  'Note: x',
  'one two three four',
  '#REF!',
  ' a ',
  'a\r\nb',
  'a\tb',
  'a;b',
  '"',
  '="1"',
  'e\u0301',
  'a\u00a0b',
  '_x000D_',
  '<&>',
  '__proto__',
  'Jan 2027',
  '03/04/27',
  '46388',
  '2027-01-01',
  'item',
  'price',
  'n/a',
  'true',
  '(x)',
  '\ufffe',
  'sep=;',
];
const words = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 4 }).filter((each) => each.trim() && !/\p{Cc}/u.test(each)),
);
const codes = (length) => fc.uniqueArray(words, { minLength: length, maxLength: length });
const amount = fc.oneof(
  fc.nat(999_999).map((n) => n / 1000),
  fc.double({ min: 0, max: 1e12, noNaN: true }),
);
const series = (value) => fc.oneof(amount, fc.array(value, { minLength: 3, maxLength: 3 }));
const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const stock = optional({
  initial: amount,
  receipts: series(amount),
  capacity: series(fc.option(amount)),
  holdingCost: series(amount),
});

test('any codes, names, labels and figures read back as they were', () =>
  fc.assert(
    fc.asyncProperty(
      codes(3),
      codes(3),
      codes(2),
      fc.oneof(words, fc.constant('')),
      fc.array(stock, { minLength: 3, maxLength: 3 }),
      fc.constantFrom(undefined, ...LANGUAGES),
      (periods, items, sites, name, stocks, locale) =>
        expectRoundTrips(
          checkCase({
            kind: 'chain',
            name,
            periods,
            companies: [{ id: sites[0], name }, { id: sites[1] }],
            items: items.map((id) => ({ id })),
            sites: sites.map((id) => ({ id, company: id })),
            stocks: stocks.map((row, i) => ({ site: sites[i % 2], item: items[i], ...row })),
            resources: [{ site: sites[0], id: items[0], oneItemPerPeriod: stocks[0].initial > 5 }],
          }),
          [locale],
        ),
    ),
    { seed: 7, numRuns: 200 * PART },
  ));

const NAMES = {
  en: ['Jan', 'February', 'MAR', 'apr', 'May', 'Jun'],
  es: ['enero', 'feb', 'MARZO', 'abr.', 'mayo', 'jun'],
};
const DATES = {
  iso: (month) => month,
  english: (month) => `${NAMES.en[month.at(-1) - 1]} 2027`,
  spanish: (month) => `${NAMES.es[month.at(-1) - 1]}-27`,
  dayFirst: (month) => `01/${month.slice(5)}/2027`,
  monthFirst: (month) => `${month.at(-1)}/28/27`,
  serial1900: (month) => String(serial(`${month}-01`)),
  serial1904: (month) => String(serial(`${month}-01`, 1904)),
};
const habits = fc.record({
  language: fc.constantFrom(undefined, ...LANGUAGES),
  encoding: fc.constantFrom('utf8', 'utf8-bom', 'utf16le', 'utf16be', 'windows-1252', 'xlsx'),
  delimiter: fc.constantFrom(',', ';', '\t'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  numbers: fc.constantFrom(['.', ''], ['.', ','], [',', ''], [',', '.'], [',', '\u00a0']),
  currency: fc.constantFrom('', '$', '€\u00a0'),
  dates: fc.constantFrom(...Object.keys(DATES)),
  periodsAs: fc.constantFrom('headings', 'two rows', 'rows'),
  ...Object.fromEntries(
    ['percent', 'shout', 'title', 'gaps', 'total', 'footnote', 'reversed'].map((habit) => [habit, fc.boolean()]),
  ),
});

/** A case's sheets as a person with these habits keeps them. */
function asSaved(given, habit) {
  const spell = (value, unit) => {
    if (typeof value !== 'number') return value;
    const inPercent = habit.percent && unit === 'fraction';
    const [whole, decimals] = String(inPercent ? +(value * 100).toPrecision(12) : value).split('.');
    const digits = whole.replace(/\B(?=(\d{3})+$)/g, habit.numbers[1]) + (decimals ? habit.numbers[0] + decimals : '');
    return inPercent ? `${digits} %` : unit?.startsWith('money') ? habit.currency + digits : digits;
  };
  const date = DATES[habit.dates];
  const [head, list] = sheetsOfCase(given, habit.language);
  const tables = Object.entries(CASE_KINDS.chain.tables)
    .filter(([name]) => given[name]?.length > 0)
    .map(([name, { label, fields }]) => {
      const heading = (field) => (habit.language ? fields[field].label[habit.language] : field);
      const used = Object.keys(fields).filter((field) => given[name].some((row) => field in row));
      if (habit.reversed) used.reverse();
      const spread = used.filter((field) => given[name].some((row) => Array.isArray(row[field])));
      const inRows = habit.periodsAs === 'rows' && spread.length > 0;
      const columns = used.flatMap((field) =>
        spread.includes(field) && !inRows ? given.periods.map((period, i) => ({ field, period, i })) : { field },
      );
      const cells = (row, at) =>
        columns.map(({ field, i = at }) =>
          spell(Array.isArray(row[field]) ? row[field][i] : row[field], fields[field].unit),
        );
      const body = given[name].flatMap((row) =>
        inRows ? given.periods.map((period, i) => [...cells(row, i), date(period)]) : [cells(row)],
      );
      const header = inRows
        ? [[...used.map(heading), 'Mes']]
        : habit.periodsAs === 'two rows' && spread.length > 0
          ? [
              columns.map(({ field, i }) => (i ? undefined : heading(field))),
              columns.map(({ period }) => period && date(period)),
            ]
          : [columns.map(({ field, period }) => (period ? `${heading(field)} ${date(period)}` : heading(field)))];
      const shouted = header.map((cells) =>
        cells.map((cell) => (habit.shout ? cell?.normalize('NFD').replace(/\p{M}/gu, '').toUpperCase() : cell)),
      );
      const rows = [
        ...(habit.title ? [['Plan maestro, versión 3'], []] : []),
        ...shouted,
        ...body.flatMap((row, i) => (habit.gaps && i === 1 ? [[], row] : [row])),
        ...(habit.total ? [['Total', ...columns.slice(1).map(({ field }) => fields[field].unit && '99')]] : []),
        ...(habit.footnote ? [['* Cifras provisionales']] : []),
      ];
      return {
        name: habit.language ? label[habit.language] : name,
        rows: habit.gaps ? rows.map((row) => [undefined, ...row]) : rows,
      };
    });
  const sheets = [head, list, ...tables];
  if (habit.encoding === 'xlsx')
    return [
      workbook(Object.fromEntries(sheets.map(({ name, rows }) => [name, rows])), {
        date1904: habit.dates === 'serial1904',
      }),
    ].filter(() => sheets.every(({ rows }) => rows.every((row) => row.length <= 26)));
  const field = (cell = '') => (String(cell).includes(habit.delimiter) ? `"${cell}"` : cell);
  return sheets.map(({ name, rows }) => ({
    name: `${name}.csv`,
    bytes: iconv.encode(
      rows.map((row) => row.map(field).join(habit.delimiter)).join(habit.lineEnd),
      habit.encoding.replace('-bom', ''),
      { addBOM: /bom|16/.test(habit.encoding) },
    ),
  }));
}

/** One figure for all periods and a list of that figure mean the same. */
function meaningOf(given) {
  return JSON.parse(JSON.stringify(given), (_, value) =>
    Array.isArray(value) && typeof value[0] === 'number' && new Set(value).size === 1 ? value[0] : value,
  );
}

test('the cement case reads the same however it is saved', () => {
  const cement = example('cement.json');
  return fc.assert(
    fc.asyncProperty(habits, async (habit) => {
      const files = asSaved(cement, habit);
      fc.pre(files.length > 0);
      expect(meaningOf(await caseOf(files))).toEqual(meaningOf(cement));
    }),
    { seed: 11, numRuns: 150 * PART },
  );
});
