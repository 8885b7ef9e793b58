import { unzipSync } from 'fflate';
import { documentFor, graphql, ROOT_FIELDS } from './client.js';

const { getNamedType, getNullableType, isEnumType, isInputObjectType, isLeafType, isListType } = graphql;

/** Every field of a type, to every depth at which no type repeats. */
function everything(type, above = []) {
  const named = getNamedType(type);
  return Object.values(named.getFields())
    .filter((field) => !above.includes(getNamedType(field.type)))
    .map((field) => {
      if (isLeafType(getNamedType(field.type))) return field.name;
      const page = field.args.some(({ name }) => name === 'first') ? '(first: 30)' : '';
      return `${field.name}${page} { ${everything(field.type, [...above, named])} }`;
    })
    .join(' ');
}

/**
 * The values to try for an argument. `known.ids` has the ids of every table, and an ID takes those of the tables
 * that its name or its field's name points to, or else all. So a new field needs nothing added here.
 */
function candidates(name, type, known, fieldName) {
  const inner = getNullableType(type);
  if (isListType(inner)) return candidates(name, inner.ofType, known, fieldName).map((value) => [value]);
  if (isInputObjectType(inner)) return combinations(Object.values(inner.getFields()), known, fieldName);
  if (isEnumType(inner)) return inner.getValues().map((value) => value.name);
  // All that lies under a long page of these is more than one request may ask for.
  if (name === 'first' && ['chains', 'cycles'].includes(fieldName)) return [5];
  if (Object.hasOwn(known.values, name)) return known.values[name];
  if (inner.name === 'ID') {
    const word = (name === 'id' ? /^[a-z]+/.exec(fieldName)[0] : name.replace(/Id$/, '')).toLowerCase();
    const tables = Object.keys(known.ids).filter((table) => table.toLowerCase().endsWith(known.tableOf[word] ?? word));
    return ['unknown', ...(tables.length > 0 ? tables : Object.keys(known.ids)).flatMap((table) => known.ids[table])];
  }
  return {
    String: ['probe'],
    Cell: ['probe'],
    Int: [1],
    Float: [1],
    Boolean: [true],
    JSONObject: [{ id: 'probe' }],
    DateTimeISO: ['2999-01-01T00:00:00Z'],
  }[inner.name];
}

/** Each value of each argument turns up at least once with each value of the first. */
function combinations(args, known, fieldName) {
  const needed = args.filter(
    ({ name, type, defaultValue }) =>
      name in known.values ||
      getNamedType(type).name === 'ID' ||
      (graphql.isNonNullType(type) && defaultValue === undefined),
  );
  const [first = [undefined], ...rest] = needed.map(({ name, type }) => candidates(name, type, known, fieldName));
  const rounds = Math.max(1, ...rest.map((values) => values.length));
  return first.flatMap((value) =>
    Array.from({ length: rounds }, (_, round) =>
      Object.fromEntries(
        needed.map(({ name }, i) => [name, i === 0 ? value : rest[i - 1][round % rest[i - 1].length]]),
      ),
    ),
  );
}

/** What probes are made of: every id in the database, and these values by an argument's name. */
export async function knownTo(server, values) {
  const ids = {};
  for (const { name } of await server.sql(
    `SELECT table_name AS name FROM information_schema.columns WHERE table_schema = 'public' AND column_name = 'id' AND table_name !~ '^(Data|Term)[A-Z]'`,
  )) {
    ids[name] = (await server.sql(`SELECT id FROM "${name}"`)).map(({ id }) => id);
  }
  const tableOf = {
    proposal: 'plan',
    colleague: 'membership',
    copyof: 'dataset',
    orderids: 'order',
    step: 'orderstep',
  };
  return { ids, values, tableOf };
}

/** Calls of every root field of the schema, asking for all that each can return. */
export function probes(operations, known) {
  return ROOT_FIELDS.filter(({ operation }) => operations.includes(operation)).flatMap(({ operation, field }) => {
    const selection = isLeafType(getNamedType(field.type)) ? '' : everything(field.type);
    return combinations(field.args, known, field.name).map((args) => ({
      name: field.name,
      operation,
      args,
      query: documentFor(field.name, args, selection),
    }));
  });
}

export async function ask(client, { operation, query, args }) {
  if (operation !== 'subscription') return client.send(query, args);
  for await (const first of client.stream(query, args)) return first;
}

/** Saves the whole database, and returns the function that puts it back. */
export async function checkpoint({ sql }) {
  const tables = (
    await sql(
      `SELECT format('%I', tablename) AS name FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'WorkerBeat'`,
    )
  ).map(({ name }) => name);
  await sql(
    `DROP SCHEMA IF EXISTS saved CASCADE; CREATE SCHEMA saved; ${tables.map((name) => `CREATE TABLE saved.${name} AS TABLE ${name}`).join(';')}`,
  );
  const refill = tables.map((name) => `DELETE FROM ${name}; INSERT INTO ${name} TABLE saved.${name}`).join(';');
  return () =>
    sql(`BEGIN; SET LOCAL session_replication_role = replica; SET LOCAL synchronous_commit = off; ${refill}; COMMIT`);
}

/** What a file says. For a workbook or a zip, what each file in it says, by name. */
export function contentsOf(bytes) {
  if (bytes.toString('latin1', 0, 2) !== 'PK') return bytes.toString();
  return Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([name, part]) => [name, contentsOf(Buffer.from(part))]),
  );
}

/** A refusal may quote what the caller has just typed, which tells it nothing. All else in the errors stays. */
export function withoutEchoes(errors = [], { args }) {
  const typed = JSON.stringify(args);
  const unquoted = (text) => text.replace(/"[^"]*"/g, (quoted) => (typed.includes(quoted) ? '""' : quoted));
  return JSON.parse(JSON.stringify(errors), (_, value) => (typeof value === 'string' ? unquoted(value) : value));
}
