import fs from 'node:fs';
import { readUbl } from '@chainplan/ubl';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import { erpXml } from '../support/ubl.js';

const server = useServer();
const visit = useBrowser(server);

test('a planner previews and applies a response, and downloads the order with it', async () => {
  const { mill } = await flourChain(server, 'EXECUTION');
  const visitor = await visit({ client: mill });
  const { page } = visitor;
  const confirmed = async () => (await mill.orders()).find(({ isSeller }) => isSeller).confirmed;
  function drop(number, value) {
    const xml = erpXml('OrderResponse', number, [{ quantity: { value, unit: 'TNE' } }], { orders: ['S/M/1/001'] });
    return page
      .getByLabel('Drop UBL files')
      .setInputFiles({ name: 'answer.xml', mimeType: 'text/xml', buffer: Buffer.from(xml) });
  }
  await visitor.open(`/documents/?id=${mill.cycleId}`);

  await drop('R-1', '9');
  await visitor.sees('Line "10": Order S/M/1/001: It is more than was ordered.');
  await visitor.press('Close');
  await drop('<b>R-2', '6.5');
  await page.getByRole('region', { name: 'What it will do' }).getByText('6.5 t').waitFor();
  expect(await confirmed()).toBe(null);
  await visitor.press('Apply');
  await visitor.sees('What it did');
  expect(await confirmed()).toBe(6.5);
  await page.getByRole('region', { name: 'Last received' }).getByText('Order response <b>R-2').waitFor();
  await drop('<b>R-2', '6.50');
  await visitor.sees('This is recorded already');
  await visitor.checkScreen();

  await visitor.follow('Orders');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    visitor.press('Download the UBL documents of S/M/1/001'),
  ]);
  const documents = await Promise.all(Object.values(unzipSync(fs.readFileSync(await download.path()))).map(readUbl));
  expect(documents.map(({ type, lines }) => [type, lines[0].quantity.value])).toEqual([
    ['Order', '7'],
    ['OrderResponse', '6.5'],
  ]);
});
