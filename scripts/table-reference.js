// Prints docs/tables.md from the table definitions.
import { eventsTable, salesTable } from '@chainplan/sheets';
import { CASE_KINDS, chainTables, companyTables, definitionTables } from '@chainplan/tables';

const UNITS = {
  quantity: "item's units",
  money: 'money',
  moneyPerUnit: 'money per unit',
  fraction: '0 to 1',
  ratio: 'ratio',
  periods: 'periods',
  room: 'room',
  time: 'time',
  days: 'days',
  hours: 'hours',
  date: 'date',
  dateOrPeriod: 'date or period',
};

function fieldRow([name, field]) {
  const shown = `${field.key ? `**${name}**` : name}${field.type === 'series' ? ' ~' : ''}`;
  const kind =
    UNITS[field.unit ?? field.holds] ??
    field.choices?.join(', ') ??
    (field.type === 'flag' ? 'true, false' : field.refers ? `id in ${field.refers}` : 'text');
  const absent = field.required
    ? 'required'
    : field.default === Infinity
      ? 'no limit'
      : (field.sameAs ?? field.default ?? '');
  return `| ${shown} | ${kind} | ${absent} | ${field.help.en} |`;
}

function section(name, { help, fields }) {
  return [
    `### ${name}`,
    help.en,
    [
      '| Field | Holds | If absent | Meaning |',
      '| --- | --- | --- | --- |',
      ...Object.entries(fields).map(fieldRow),
    ].join('\n'),
  ];
}

/** A table that a case has too is given by how it differs. */
function againstCase(tables) {
  const same = [];
  const sections = Object.entries(tables).flatMap(([name, table]) => {
    const inCase = chainTables[name]?.fields;
    if (!inCase) return section(name, table);
    const lacks = Object.keys(inCase).filter((field) => !table.fields[field]);
    const adds = Object.entries(table.fields).filter(([field]) => !inCase[field]);
    const without = lacks.length > 0 ? ` without ${lacks.join(', ')}` : '';
    if (adds.length > 0)
      return section(name, { help: { en: `As in a case${without}, and with:` }, fields: Object.fromEntries(adds) });
    same.push(`\`${name}\`${without}`);
    return [];
  });
  return [`As in a case: ${same.join('; ')}.`, ...sections];
}

const parts = [
  '# Tables',
  '`npm run tables` writes this page from the definitions in `packages/tables`. Bold fields are the key. A series (~) is one number, or one for each period: a list in a case file, and an object by period on the server.',
  '## A case',
  ...Object.entries(chainTables).flatMap(([name, table]) => section(name, table)),
  "## A company's data",
  ...againstCase(companyTables),
  '## A definition',
  ...againstCase(definitionTables),
  '## Sales history',
  ...section('sales', salesTable),
  ...section('events', eventsTable),
  ...Object.values(CASE_KINDS)
    .filter(({ tables }) => tables !== chainTables)
    .flatMap(({ label, tables }) => [
      `## A sourcing case: ${label.en.toLowerCase()}`,
      ...Object.entries(tables).flatMap(([name, table]) => section(name, table)),
    ]),
];
console.log(parts.join('\n\n'));
