// Takes the README's screenshots from a fresh demo.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startServer } from '@chainplan/api';
import { launchChromium } from './chromium.js';

const SHOTS = [
  { name: 'negotiation', account: 'Plant 1, Planner', screen: 'Negotiation', viewport: { width: 1440, height: 1080 } },
  {
    name: 'benefits',
    account: 'Distributor 2, Manager',
    screen: 'Benefits',
    viewport: { width: 1440, height: 1080 },
    colorScheme: 'dark',
  },
];

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'chainplan-'));
const server = await startServer({
  purpose: 'demo',
  demos: ['cement'],
  environment: { PORT: '0', CHAINPLAN_DATA: folder },
});
const browser = await launchChromium();
try {
  for (const { name, account, screen, ...options } of SHOTS) {
    const page = await browser.newPage({ locale: 'en-GB', ...options });
    await page.goto(server.url);
    await page.getByRole('button', { name: account }).click();
    await page.getByRole('link', { name: 'Cement chain', exact: true }).click();
    await page.getByRole('link', { name: screen, exact: true }).click();
    await page.locator('[role=img] svg').nth(1).waitFor();
    await page.screenshot({ path: path.join(import.meta.dirname, `../docs/images/${name}.png`) });
  }
} finally {
  await browser.close();
  await server.stop();
  fs.rmSync(folder, { recursive: true });
}
