import fs from 'node:fs';
import { checkChainCase } from '@chainplan/tables';
import { onTestFinished } from 'vitest';
import { chainOfCase, onCalendar } from '../support/chain-of-case.js';
import { besideProject } from '../support/command.js';
import { runTo } from '../support/firm.js';
import { operate, ready, stop } from '../support/processes.js';
import { sqlOn } from '../support/server.js';

/** Nothing if the public cases do not lie beside the project. */
export function realChain(name) {
  const file = besideProject(`cases/public/${name}.json`);
  return file && onCalendar(checkChainCase(JSON.parse(fs.readFileSync(file, 'utf8'))));
}

/** A server in a process of its own, until the present test ends. */
export async function serve(DATABASE_URL, environment) {
  const server = await ready(operate(['serve'], { DATABASE_URL, CHAINPLAN_RATE_LIMIT: '1000000', ...environment }));
  onTestFinished(() => stop(server));
  return Object.assign(server, { databaseUrl: DATABASE_URL });
}

/** Its members, ready to publish. Their plans alone get `aloneSeconds`, and all later solves `solveSeconds`. */
export async function chainAtExchange(server, chainCase, { aloneSeconds, solveSeconds }) {
  const { firms } = await chainOfCase(server, chainCase, { solveSeconds: aloneSeconds });
  await runTo(firms, 'EXCHANGE');
  const limit = 'UPDATE "Cycle" SET "solveSeconds" = $2 WHERE id = $1';
  await sqlOn(server.databaseUrl, limit, firms[0].cycleId, solveSeconds);
  return firms;
}
