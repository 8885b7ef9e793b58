import { expect, test } from 'vitest';
import { checkChainCase } from '@chainplan/tables';
import { useBrowser } from '../support/browser.js';
import { chainOfCase } from '../support/chain-of-case.js';
import { runTo } from '../support/firm.js';
import { useServer } from '../support/server.js';
import { wideChain } from './wide-chain.js';

const server = useServer();
const visit = useBrowser(server, []);

const [LANES, WEEKS] = [Number(process.env.BENCH_LANES ?? 1500), 8];
const QUIET_MS = 300;
const MOST_AGAIN = 200_000;

/** The maker's screens, each at the stage in which it has most to show. */
const SCREENS = {
  DEFINITION: ['definition?tab=partners', 'definition?tab=lanes', 'definition?tab=terms', 'definition?tab=history'],
  LOCAL_PLAN: ['data?table=bom', 'forecast'],
  NEGOTIATION: ['cycle', 'plan', 'network', 'exchange', 'negotiation'],
  EXECUTION: ['orders', 'documents'],
  PERFORMANCE: ['benefits'],
};

/** Returns the function that takes a step, and counts the answers' bytes and the seconds until the last is drawn. */
function meterOf(page) {
  const meter = { open: 0, bytes: 0, last: 0 };
  const isRead = (request) => request.url().endsWith('/graphql') && request.headers().accept !== 'text/event-stream';
  const end = async (request) => {
    if (!isRead(request)) return;
    const body = await (await request.response())?.body();
    Object.assign(meter, { open: meter.open - 1, bytes: meter.bytes + (body?.length ?? 0), last: performance.now() });
  };
  page.on('request', (request) => isRead(request) && meter.open++);
  page.on('requestfinished', end).on('requestfailed', end);
  return async (step) => {
    const began = performance.now();
    meter.bytes = 0;
    await step();
    await expect
      .poll(() => meter.open === 0 && performance.now() - meter.last > QUIET_MS, { interval: 20, timeout: 60_000 })
      .toBe(true);
    await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'));
    return { bytes: meter.bytes, seconds: (performance.now() - began - QUIET_MS) / 1000 };
  };
}

async function measure(firm, screen) {
  const [name, query = ''] = screen.split('?');
  const visitor = await visit({ client: firm });
  const { page } = visitor;
  const meter = meterOf(page);
  const opened = await meter(async () => {
    await visitor.open(`/${name}/?id=${firm.cycleId}&${query}`);
    await page.getByRole('heading', { level: 1 }).waitFor();
  });
  const again = await meter(() => visitor.comeBack());
  const tools = await page.context().newCDPSession(page);
  await tools.send('HeapProfiler.collectGarbage');
  const { usedSize, embedderHeapUsedSize = 0 } = await tools.send('Runtime.getHeapUsage');
  expect(visitor.faults).toEqual([]);
  await page.context().close();
  return { ...opened, memory: usedSize + embedderHeapUsedSize, again: again.bytes };
}

test('at ten times the lanes, every page takes at most 12 times the bytes, the time and the memory', async () => {
  const chains = [];
  for (const lanes of [LANES / 10, LANES])
    chains.push(await chainOfCase(server, checkChainCase(wideChain(lanes, WEEKS)), { sharingRule: 'EQUAL' }));
  const table = {};
  for (const [stage, screens] of Object.entries(SCREENS)) {
    for (const { firms } of chains) await runTo(firms, stage);
    for (const screen of screens) {
      const [small, large] = [await measure(chains[0].maker, screen), await measure(chains[1].maker, screen)];
      const both = (what, unit, digits) =>
        `${[small, large].map((each) => (each[what] / unit).toFixed(digits)).join(' → ')} (${(large[what] / small[what]).toFixed(1)}×)`;
      table[screen] = {
        kB: both('bytes', 1e3, 0),
        seconds: both('seconds', 1, 1),
        'MB in the browser': both('memory', 1e6, 0),
        'kB at each update': both('again', 1e3, 0),
      };
      for (const what of ['bytes', 'seconds', 'memory'])
        expect.soft(large[what] / small[what], `${screen}: ${what}`).toBeLessThanOrEqual(12);
      expect.soft(large.again, `${screen}: bytes at each update`).toBeLessThanOrEqual(MOST_AGAIN);
    }
  }
  console.log(`${LANES / 10} → ${LANES} lanes`);
  console.table(table);
});
