// Prisma's own `migrate` needs a native engine that is not on the npm registry, so this drives its WASM build.
// It leans on the internals of the pinned versions, and so stays out of the running product.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';

export const SCHEMA_FOLDER = new URL('../../prisma/schema/', import.meta.url);
const OID = { char: 18, text: 25 };

function startEngine() {
  const path = fileURLToPath(import.meta.resolve('@prisma/schema-engine-wasm/schema_engine_bg')).replace(/js$/, 'wasm');
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(path)), {
    './schema_engine_bg.js': bindings,
  });
  globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: console.error };
  bindings.__wbg_set_wasm(exports);
  exports.__wbindgen_start();
}

/** PostgreSQL's catalogue has one-byte "char" columns, which the stock adapter refuses to decode. */
function readingCatalogue(adapter) {
  const { performIO, queryRaw } = adapter;
  const isChar = new WeakMap();
  adapter.performIO = async (query) => {
    const result = await performIO.call(adapter, query);
    isChar.set(
      query,
      result.fields.map(({ dataTypeID }) => dataTypeID === OID.char),
    );
    for (const field of result.fields) if (field.dataTypeID === OID.char) field.dataTypeID = OID.text;
    return result;
  };
  adapter.queryRaw = async (query) => {
    const result = await queryRaw.call(adapter, query);
    return {
      ...result,
      columnTypes: result.columnTypes.map((type, i) => (isChar.get(query)[i] ? ColumnTypeEnum.Character : type)),
    };
  };
  return adapter;
}

startEngine();

/** The SQL that takes a live database to the Prisma schema; empty when they match. Policies and triggers are not compared. */
export async function schemaDiff(connectionString) {
  const files = fs
    .readdirSync(SCHEMA_FOLDER)
    .map((path) => ({ path, content: fs.readFileSync(new URL(path, SCHEMA_FOLDER), 'utf8') }));
  const factory = new PrismaPg({ connectionString });
  const connect = factory.connect.bind(factory);
  const opened = [];
  factory.connect = async () => opened[opened.push(readingCatalogue(await connect())) - 1];
  const datamodels = files.map(({ path, content }) => [path, content]);
  const engine = await bindings.SchemaEngine.new(
    { datamodels },
    () => {},
    bindMigrationAwareSqlAdapterFactory(factory),
  );
  const { stdout, exitCode } = await engine.diff({
    from: { tag: 'schemaDatasource', files, configDir: '.' },
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  await Promise.all(opened.map((adapter) => adapter.dispose()));
  return exitCode === 0 ? '' : stdout.trim();
}
