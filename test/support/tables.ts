import { sqlOn } from './server.js';

/** For each table that holds data, the number of its rows and a hash of them. */
export async function digestOf(databaseUrl) {
  const tables = await sqlOn(
    databaseUrl,
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'WorkerBeat'`,
  );
  const digest = ({ tablename }) =>
    `SELECT '${tablename}' AS name, count(*)::int AS rows, md5(string_agg(t::text, '' ORDER BY t::text)) AS hash FROM "${tablename}" t`;
  const digests = await sqlOn(databaseUrl, tables.map(digest).join(' UNION ALL '));
  return Object.fromEntries(digests.map(({ name, ...rest }) => [name, rest]));
}
