// Writes the next migration: npm run migration -- what-it-does
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startEmbedded } from '../../apps/api/dist/platform/database/embedded.js';
import { migrate, MIGRATIONS } from '../../apps/api/dist/platform/database/migrate.js';
import { SCHEMA_FOLDER, schemaDiff } from './schema-diff.js';
import { tableModels } from './table-models.js';

const [name] = process.argv.slice(2);
if (!/^[a-z-]+$/.test(name ?? '')) {
  console.error('Name the migration, as in: npm run migration -- add-lane-tolls');
  process.exit(2);
}

fs.writeFileSync(new URL('tables.prisma', SCHEMA_FOLDER), tableModels());
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-'));
const database = await startEmbedded(folder);
try {
  await migrate(database.url);
  const sql = await schemaDiff(database.url);
  const file = path.join(
    MIGRATIONS,
    `${String(fs.readdirSync(MIGRATIONS).length + 1).padStart(3, '0')}.do.${name}.sql`,
  );
  if (sql) fs.writeFileSync(file, `${sql}\n`);
  console.log(sql ? `Wrote ${file}` : 'The migrations already match the schema.');
} finally {
  await database.stop();
  fs.rmSync(folder, { recursive: true });
}
