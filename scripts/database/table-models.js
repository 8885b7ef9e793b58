import { companyTables, definitionTables } from '@chainplan/tables';

const TYPES = { id: 'String', text: 'String', choice: 'String', flag: 'Boolean', number: 'Float', series: 'Json' };

function model(prefix, name, { fields }, parent, extra = []) {
  const scope = `${parent.toLowerCase()}Id`;
  const columns = [
    [scope, 'String'],
    [parent.toLowerCase(), `${parent} @relation(fields: [${scope}], references: [id], onDelete: Cascade)`],
    ['key', 'String'],
    ...extra,
    ...Object.entries(fields).map(([field, { type, required }]) => [field, TYPES[type] + (required ? '' : '?')]),
  ];
  const lines = columns.map((column) => `  ${column.join(' ')}`);
  return `model ${prefix}${name[0].toUpperCase()}${name.slice(1)} {\n${lines.join('\n')}\n\n  @@id([${scope}, key])\n}\n`;
}

/** The Prisma models of the members' tables, from their definitions. */
export function tableModels() {
  return [
    '// Written by `npm run migration` from the definitions in packages/tables. Do not edit.\n' +
      '// A series is one number, or numbers by period. An empty `seenBy` means all members.\n' +
      "// `leadPeriods` is what a lane's days are planned as.\n",
    ...Object.entries(companyTables).map(([name, table]) => model('Data', name, table, 'Dataset')),
    ...Object.entries(definitionTables).map(([name, table]) =>
      model('Term', name, table, 'Cycle', [
        ['seenBy', 'String[]'],
        ...(name === 'lanes' ? [['leadPeriods', 'Float?']] : []),
      ]),
    ),
  ].join('\n');
}
