import { createHmac, randomBytes } from 'node:crypto';
import { Firm } from './firm.js';
import { launch } from './server.js';

/** By name: the rows that a set-up left in an empty database, and its firms. */
const originals = new Map();

async function record(setUp) {
  const server = await launch();
  try {
    const firms = await setUp(server);
    const names = await server.sql(
      `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' AND tablename ~ '^[A-Z]' AND tablename NOT IN ('Setting', 'WorkerBeat')`,
    );
    const tables = await server.sql(
      names.map(({ name }) => `SELECT '${name}' AS name, json_agg(t) AS rows FROM "${name}" t`).join(' UNION ALL '),
    );
    const deadlines = await server.sql(`SELECT key, run_at FROM graphile_worker.jobs WHERE key LIKE 'deadline:%'`);
    return JSON.stringify({ tables: tables.filter(({ rows }) => rows), deadlines, firms });
  } finally {
    await server.stop();
  }
}

/** Every id, address and token gets a new end. Its start stays, and so does the order of ids. */
function withNewIds(original) {
  const ends = new Map();
  const renewed = (id) => id.slice(0, -10) + (ends.get(id) ?? ends.set(id, randomBytes(5).toString('hex')).get(id));
  return original.replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|(?<=")[A-Za-z\d]{32}(?=")/g, renewed);
}

/**
 * Firms as `setUp` leaves them. It runs once in a process, through the API. Each caller gets a copy of its rows,
 * which takes a tenth of the time.
 */
export async function copyOf(name, setUp, server) {
  if (!originals.has(name)) originals.set(name, record(setUp));
  const { tables, deadlines, firms } = JSON.parse(withNewIds(await originals.get(name)));
  const inserts = tables.map(
    ({ name }, i) =>
      `t${i} AS (INSERT INTO "${name}" SELECT * FROM json_populate_recordset(NULL::"${name}", $${i + 1}))`,
  );
  const [{ secret }] = await server.sql(
    `WITH ${inserts.join()} SELECT value AS secret FROM "Setting" WHERE name = 'secret'`,
    ...tables.map(({ rows }) => JSON.stringify(rows)),
  );
  for (const { key, run_at: runAt } of deadlines)
    await server.sql(
      `SELECT graphile_worker.add_job('checkDeadline', $1, run_at => $2, job_key => $3)`,
      { cycleId: key.split(':')[1] },
      runAt,
      key,
    );

  const rowsOf = (table) => tables.find(({ name }) => name === table).rows;
  return firms.map((fields) => {
    const user = rowsOf('User').find(({ email }) => email === fields.email);
    const { token } = rowsOf('Session').find(({ userId }) => userId === user.id);
    const signed = encodeURIComponent(`${token}.${createHmac('sha256', secret).update(token).digest('base64')}`);
    return Object.assign(new Firm(), fields, {
      url: server.url,
      cookies: new Map([['chainplan.session_token', signed]]),
    });
  });
}
