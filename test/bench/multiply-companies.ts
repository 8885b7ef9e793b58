import { sqlOn } from '../support/server.js';

const COLUMNS = `
  SELECT table_name AS name, json_agg(json_build_object('name', column_name, 'type', data_type)) AS columns
  FROM information_schema.columns
  WHERE table_schema = 'public' AND table_name NOT IN ('Setting', 'WorkerBeat') AND coalesce(column_default, '') NOT LIKE 'nextval%'
  GROUP BY table_name`;
const IDENTIFYING = /^(id|.*Id|email|token|.*Hash)$/;

/** Copies every company with all its rows, under other ids, until there are this many times as many. */
export async function multiplyCompanies(databaseUrl, times) {
  const copies = (await sqlOn(databaseUrl, COLUMNS)).map(({ name, columns }) => {
    const values = columns.map(({ name, type }) =>
      type === 'text' && IDENTIFYING.test(name) ? `md5("${name}" || copy)` : `"${name}"`,
    );
    return `INSERT INTO "${name}" (${columns.map(({ name }) => `"${name}"`)}) SELECT ${values} FROM "${name}", generate_series(2, ${times}) AS copy`;
  });
  await sqlOn(databaseUrl, ['SET session_replication_role = replica', ...copies].join(';'));
}
