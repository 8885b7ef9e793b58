import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Server } from '../../apps/cli/dist/agent/server.js';
import { useBrowser } from '../support/browser.js';
import { Client } from '../support/client.js';
import { start } from '../support/command.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { freePort, program } from '../support/programs.js';
import { temporaryFolder, useServer } from '../support/server.js';

const lines = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('\n');
const LONG_NAME = 'Ferretería y depósito de materiales para la construcción';

describe.runIf(IS_LONG)('behind an nginx with only proxy_pass', () => {
  const proxy = {};
  const server = useServer(async () => {
    proxy.url = `http://127.0.0.1:${await freePort()}`;
    proxy.upstream = await freePort();
    return { environment: { CHAINPLAN_URL: proxy.url, PORT: String(proxy.upstream) } };
  });
  const visit = useBrowser(proxy);
  const through = (firm) => Object.assign(new Client(proxy.url), { cookies: firm.cookies });
  let folder, nginx, direct;

  beforeAll(async () => {
    direct = { ...server, url: `http://127.0.0.1:${proxy.upstream}` };
    folder = temporaryFolder();
    const pass = `proxy_pass ${direct.url}/;`;
    const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
    // The other three places give the pages nginx's own refusals.
    const settings = `user ${os.userInfo().username}; daemon off; master_process off; pid nginx.pid; events {}
      http { access_log off; ${paths.join(' ')}
        server { listen ${new URL(proxy.url).host};
          location / { ${pass} }
          location /413/ { ${pass} client_max_body_size 1; }
          location /502/ { proxy_pass http://unix:${folder}/none.sock; }
          location /504/ { ${pass} proxy_read_timeout 100ms; } } }`;
    fs.writeFileSync(path.join(folder, 'nginx.conf'), settings);
    nginx = start(program('nginx'), ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);
    await vi.waitFor(() => fetch(`${proxy.url}/readyz`), 20_000).catch(() => expect.unreachable(nginx.stderr));
  });
  afterAll(async () => {
    nginx?.child.kill();
    await nginx?.ended;
    fs.rmSync(folder, { recursive: true });
  });

  async function withImportsLocked(steps) {
    const client = await server.pool.connect();
    try {
      await client.query('BEGIN; LOCK "Import"');
      await steps();
    } finally {
      await client.query('ROLLBACK').finally(() => client.release());
    }
  }

  test('a file of 2 MB is imported, and a piece whose reply is lost counts once', async () => {
    const { shop } = await flourChain(direct);
    const visitor = await visit({ client: shop });
    const file = `item,customer,period,quantity\n${lines(28_000, (i) => `F50,${LONG_NAME} ${i % 50},2026-01,1`)}`;
    expect((await through(shop).post('{ __typename }', { file })).status).toBe(413);
    await visitor.open(`/data/?id=${shop.cycleId}`);
    await visitor.follow('Sales history');
    await visitor.press('Import');
    let pieces = 0;
    await visitor.page.route('**/graphql', async (route) =>
      route.request().postData().includes('AddImportFile') && ++pieces === 2
        ? (await route.fetch(), route.abort())
        : route.fallback(),
    );
    await visitor.drop('sold.csv', file);
    await visitor.sees('add up to 28,000.');
    await visitor.press('Apply');
    await expect
      .poll(() => shop.list('soldItems', {}, 'quantity'), { timeout: 30_000 })
      .toEqual([{ quantity: 28_000 }]);
    expect(pieces).toBe(Math.ceil(Buffer.byteLength(file) / 2 ** 19) + 1);
  });

  test('a grid of over 1 MB is saved, and news arrives at once', async () => {
    const { shop, mill } = await flourChain(direct, 'LOCAL_PLAN');
    const visitor = await visit({ client: shop });
    await visitor.open(`/data/?id=${shop.cycleId}&table=demands`);
    await (await visitor.cell('Demand', 0, 'Customer')).click();
    let sent = 0;
    visitor.page.on('request', (request) => (sent += request.postData()?.includes('AddRequestPart') ? 1 : 0));
    await visitor.paste(lines(10_000, (i) => `${LONG_NAME} ${i}\tF50\t\t1\t2\t3`));
    await visitor.save();
    expect(sent).toBeGreaterThan(2);
    const { id } = await shop.dataset();
    const [{ count }] = await server.sql('SELECT count(*)::int FROM "DataDemands" WHERE "datasetId" = $1', id);
    expect(count).toBe(10_000);

    const watcher = await visit({ client: mill });
    await watcher.open(`/plan/?id=${mill.cycleId}`);
    await watcher.page.getByRole('heading', { level: 1 }).waitFor();
    await mill.solve('startLocalSolve', { datasetId: (await mill.dataset()).id });
    await watcher.page
      .getByRole('button', { name: /^Approve/ })
      .first()
      .waitFor();
  });

  test("an agent's message of 3 MB reaches the server", async () => {
    const { mill } = await flourChain(direct);
    const key = { name: 'Agent', roles: ['PLANNER'] };
    const agent = new Server(new URL(proxy.url), (await mill.call('createApiKey', key, 'secret')).secret, () => {});
    await expect(agent.approve('unknown', 1, { padding: 'ñ'.repeat(1.5e6) })).rejects.toMatchObject({
      code: 'NOT_FOUND',
    });
  });

  test("nginx's own refusals are shown for what they are", async () => {
    const { shop } = await flourChain(direct);
    const visitor = await visit({ client: shop, viewport: { width: 1280, height: 800 } });
    await visitor.open(`/data/?id=${shop.cycleId}&table=demands`);
    await visitor.press('Import');
    await visitor.sees('Drop a workbook');
    let place;
    await visitor.page.route('**/graphql', (route) =>
      route.continue(
        route.request().postData().includes('startDataImport') ? { url: `${proxy.url}/${place}/graphql` } : {},
      ),
    );
    const words = { 413: 'too large (HTTP 413)', 502: 'behind its proxy (HTTP 502)', 504: 'stopped waiting for it' };
    await withImportsLocked(async () => {
      for (place in words) {
        await visitor.drop('demand.csv', 'customer\n');
        await visitor.sees(words[place]);
      }
    });
  });

  test('a slow answer and a quiet stream outlast its 60 seconds', async () => {
    const { mill } = await flourChain(direct, 'LOCAL_PLAN');
    const stream = through(mill).watch('happenings', { ids: [mill.cycleId] }, 'ids');
    await stream.next();
    const news = stream.next();
    let answer;
    await withImportsLocked(async () => {
      answer = through(mill).call('startSalesImport', {}, 'id');
      await Promise.race([answer, setTimeout(63_000)]);
    });
    expect(await answer).toEqual({ id: expect.any(String) });
    await mill.planAlone();
    expect((await news).value.ids).not.toEqual([]);
    await stream.return();
  });
});
