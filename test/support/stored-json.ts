import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { UPGRADES } from '../../apps/api/dist/main/server/stored-json.js';
import { upgraded } from '../../apps/api/dist/platform/database/codecs.js';
import { ROOT } from './command.js';
import { sqlOn } from './server.js';

/** Of the entries of a list, one is kept for each shape, so that the compiler has little to read. */
function thinned(value) {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return [...new Map(value.map(thinned).map((each) => [shapeOf(each), each])).values()];
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, thinned(each)]));
}

const shapeOf = (value) =>
  JSON.stringify(value, (name, each) =>
    typeof each === 'number' ? 0 : typeof each === 'string' && !/^(kind|line|rule|name)$/.test(name) ? '' : each,
  );

/** Has the compiler hold every stored JSON value, upgraded, against its column's type. Returns what it finds. */
export async function misfitsIn(databaseUrl) {
  const columns = await sqlOn(
    databaseUrl,
    `SELECT table_name AS model, column_name AS field FROM information_schema.columns
     WHERE table_schema = 'public' AND data_type = 'jsonb' AND table_name !~ '^(Data|Term)[A-Z]'`,
  );
  const lines = [`import '../main/server/stored-json.js';`];
  for (const { model, field } of columns) {
    const column = `${model}.${field}`;
    const rows = await sqlOn(databaseUrl, `SELECT "${field}" AS value FROM "${model}" WHERE "${field}" IS NOT NULL`);
    const values = thinned(rows.map(({ value }) => upgraded(column, UPGRADES[column] ?? [], value)));
    lines.push(`export const ${model}_${field}: PrismaJson.Stored['${column}'][] = ${JSON.stringify(values)};`);
  }

  const file = path.join(ROOT, 'apps/api/dist/generated/stored-values.ts');
  const options = { strict: true, skipLibCheck: true, noEmit: true, module: ts.ModuleKind.NodeNext, types: ['node'] };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) =>
    name === file ? lines.join('\n') : fs.existsSync(name) ? fs.readFileSync(name, 'utf8') : undefined;
  const program = ts.createProgram([file], options, host);
  const source = program.getSourceFile(file);
  return program.getSemanticDiagnostics(source).map(({ start, messageText }) => {
    const [, name] = /const (\w+)/.exec(lines[source.getLineAndCharacterOfPosition(start).line]) ?? [];
    return `${name}: ${ts.flattenDiagnosticMessageText(messageText, '\n').slice(-400)}`;
  });
}
