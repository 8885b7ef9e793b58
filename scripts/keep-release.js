// Keeps what this version stores and answers in test/releases/VERSION, which every later version is tested against.
// It needs PostgreSQL 18's pg_dump on the PATH.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { backUp, startServer } from '@chainplan/api';
import pg from 'pg';
import { runningEmbedded } from '../apps/api/dist/platform/database/embedded.js';

const CASES = [
  'invented-1',
  'cement-scenarios',
  'sourcing/tender-1',
  'sourcing/risk-six',
  'sourcing/outsourcing-three-sources',
];
const ASKERS = ['manager@plant1.example', 'manager@retailer1.example'];
const QUERY = `{
  chains(first: 5) { nodes { name currentCycle { stage proposal { gain outcome { baseline share compensation final }
    view { lines(first: 50) { nodes { key quantities } } } } } } }
  auditTrail(first: 20) { nodes { at actor message } }
}`;
const cyclesOf = (chainId) =>
  `{ cycles(chainId: "${chainId}", first: 5) { nodes { stage settlement { net payments { amount payeeName } } } } }`;

const folder = path.join('test/releases', JSON.parse(fs.readFileSync('package.json', 'utf8')).version);
const chainplan = (...args) => execFileSync(process.execPath, ['apps/cli/dist/main.js', ...args], { encoding: 'utf8' });

function keepCases() {
  const objectives = {};
  for (const name of CASES)
    for (const form of name === CASES[0] ? ['.json', '.xlsx', '-csv'] : ['.json', '.xlsx']) {
      const file = `cases/${path.basename(name)}${form}`;
      chainplan('convert', `examples/${name}.json`, path.join(folder, file), '--locale', form === '-csv' ? 'es' : 'en');
      objectives[file] = JSON.parse(chainplan('solve', path.join(folder, file), '--json')).objective;
    }
  return objectives;
}

async function answersOf({ url, demoAccounts: [{ password }] }) {
  const post = (query, cookie = '') =>
    fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', cookie },
      body: JSON.stringify({ query }),
    });
  const answers = [];
  for (const email of ASKERS) {
    const [cookie] = (await post(`mutation { signIn(email: "${email}", password: "${password}") { id } }`)).headers
      .getSetCookie()[0]
      .split(';');
    const ask = async (query) => {
      const { data, errors } = await (await post(query, cookie)).json();
      if (errors) throw new Error(errors[0].message);
      return data;
    };
    for (const query of [
      QUERY,
      ...(await ask('{ chains { nodes { id } } }')).chains.nodes.map(({ id }) => cyclesOf(id)),
    ])
      answers.push({ email, password, query, data: await ask(query) });
  }
  return answers;
}

async function rowsOf(databaseUrl) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  const rows = {};
  for (const { tablename } of (
    await client.query(
      `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'WorkerBeat' ORDER BY 1`,
    )
  ).rows)
    rows[tablename] = (await client.query(`SELECT FROM "${tablename}"`)).rowCount;
  await client.end();
  return rows;
}

if (fs.existsSync(folder))
  throw new Error(`${folder} is there already, and a release's files never change. Raise the version first.`);
fs.mkdirSync(path.join(folder, 'cases'), { recursive: true });
const environment = { PORT: '0', CHAINPLAN_DATA: fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-')) };
const server = await startServer({ purpose: 'demo', environment });
try {
  const answers = await answersOf(server);
  const databaseUrl = await runningEmbedded(environment.CHAINPLAN_DATA);
  await backUp(environment, path.join(folder, 'backup.gz'));
  // Plain SQL, without the commands that only psql knows.
  const dump = execFileSync('pg_dump', ['--no-owner', '--rows-per-insert=500', databaseUrl], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  fs.writeFileSync(
    path.join(folder, 'database.sql.gz'),
    gzipSync(dump.replace(/^\\(un)?restrict .*$/gm, ''), { level: 9 }),
  );
  fs.copyFileSync('apps/api/schema.graphql', path.join(folder, 'schema.graphql'));
  const expected = { rows: await rowsOf(databaseUrl), objectives: keepCases(), answers };
  fs.writeFileSync(path.join(folder, 'expected.json'), `${JSON.stringify(expected)}\n`);
} finally {
  await server.stop();
  fs.rmSync(environment.CHAINPLAN_DATA, { recursive: true });
}
