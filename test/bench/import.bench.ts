import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { writeFile } from '@chainplan/sheets';
import { expect, onTestFinished, test } from 'vitest';
import { Firm } from '../support/firm.js';
import { Import } from '../support/imports.js';
import { operate, ready, stop } from '../support/processes.js';
import { newDatabase } from '../support/server.js';
import { medians, seconds } from './measure.js';

const PIECE = 6 * 1024 * 1024;

/** Invented sales, in the pieces that the app sends. */
function piecesOf(length, format) {
  const rows = Array.from({ length }, (_, i) => [
    `item ${Math.floor(i / 600)}`,
    `customer ${Math.floor(i / 60) % 10}`,
    `${2021 + Math.floor((i % 60) / 12)}-${String((i % 12) + 1).padStart(2, '0')}`,
    ((i * 7919) % 100_000) / 100,
  ]);
  const { name, bytes } = writeFile(
    'sales',
    [{ name: 'sales', rows: [['item', 'customer', 'period', 'quantity'], ...rows] }],
    format,
  );
  return Array.from({ length: Math.ceil(bytes.length / PIECE) }, (_, i) => ({
    name,
    base64: Buffer.from(bytes.subarray(i * PIECE, (i + 1) * PIECE)).toString('base64'),
  }));
}

test.each(['csv', 'xlsx'])(
  'importing 500,000 rows of %s takes at most 12 times as long as 50,000, in under 1 GB, while the server answers',
  async (format) => {
    const run = await ready(operate(['serve'], { DATABASE_URL: await newDatabase(), CHAINPLAN_RATE_LIMIT: '1000000' }));
    onTestFinished(() => stop(run));
    const { url } = run;
    const bystander = await Firm.found({ url }, 'B');
    let longestWait = 0;

    const importing =
      (length, pieces = piecesOf(length, format)) =>
      async () => {
        const firm = await Firm.found({ url }, 'A');
        let done = false;
        const work = seconds(async () =>
          expect((await (await Import.ofSales(firm, ...pieces)).apply()).added).toBe(length),
        ).finally(() => (done = true));
        for (; !done; await setTimeout(100))
          longestWait = Math.max(longestWait, await seconds(() => bystander.call('salesRevision')));
        return work;
      };
    const [small, large] = await medians(3, importing(50_000), importing(500_000));
    const megabytes = /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${run.child.pid}/status`, 'utf8'))[1] / 1024;
    console.log(
      `${format}: 50,000 rows ${small.toFixed(1)} s, 500,000 rows ${large.toFixed(1)} s: ${(large / small).toFixed(1)} times, ${megabytes.toFixed(0)} MB; the longest other request took ${((100 * longestWait) / large).toFixed(1)}% of that`,
    );
    expect(large / small).toBeLessThanOrEqual(12);
    expect(megabytes).toBeLessThan(1000);
    expect(longestWait / large).toBeLessThan(0.05);
  },
);
