import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { MAIN, start } from './command.js';

/** Writes a company's tables as a folder of CSVs. */
export function writeTables(folder, tables) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, rows] of Object.entries(tables)) {
    const fields = [...new Set(rows.flatMap(Object.keys))];
    const lines = [fields, ...rows.map((row) => fields.map((field) => row[field] ?? ''))];
    fs.writeFileSync(path.join(folder, `${name}.csv`), lines.map((line) => line.join(',')).join('\n'));
  }
}

/** Starts `chainplan agent` on the tables in `home`/data. */
export function startAgent(url, key, home) {
  const args = ['agent', path.join(home, 'data'), '--server', url, '--folder', path.join(home, 'kept')];
  return start(process.execPath, [MAIN, ...args, '--decimal', 'point'], {
    env: { ...process.env, CHAINPLAN_API_KEY: key },
  });
}

/** Stands between agents and a server, and keeps all that passes. `intercept` may change a request's body. */
export async function wiretap(serverUrl) {
  const tap = { traffic: [], intercept: (body) => body };
  const proxy = http.createServer(async (request, response) => {
    try {
      const sent = Buffer.concat(await request.toArray()).toString();
      const { authorization, 'content-type': type } = request.headers;
      const body = await tap.intercept(sent, authorization);
      const answer = await fetch(serverUrl + request.url, {
        method: 'POST',
        body,
        headers: { authorization, 'content-type': type },
      });
      const words = await answer.text();
      tap.traffic.push(request.url, ...request.rawHeaders, sent, words);
      response.writeHead(answer.status, { 'content-type': 'application/json' }).end(words);
    } catch {
      response.destroy();
    }
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(tap, {
    url: `http://127.0.0.1:${proxy.address().port}`,
    stop: () => proxy.close().closeAllConnections(),
  });
}
