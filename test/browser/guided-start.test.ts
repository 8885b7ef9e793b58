import fs from 'node:fs';
import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);
const BAKERY = 'examples/invented-bakery';
const FILES = fs.readdirSync(BAKERY).flatMap((name) => (name.endsWith('.csv') ? `${BAKERY}/${name}` : []));
const VIEWS = [
  ['desk', { viewport: { width: 1280, height: 800 } }],
  ['phone', PHONE],
];

test.each(IS_LONG ? VIEWS : VIEWS.slice(0, 1))(
  'a new company gets from sign-up to its first plan in eight clicks, and types no cell, at a %s',
  { timeout: 120_000 },
  async (view, options) => {
    const baker = await visit(options);
    const { page } = baker;
    let clicks = 0;
    await page.exposeFunction('countClick', () => void clicks++);
    await page.addInitScript(() => addEventListener('click', (event) => event.isTrusted && window.countClick(), true));

    await baker.open();
    await baker.press('Create an account');
    await baker.fill({ 'Your name': 'Founder', Email: `${view}@example.com`, Password: 'a long password' });
    await baker.press('Sign up');
    await baker.fill({ 'Company name': 'Invented Bakery' });
    await baker.press('Create the company');
    await baker.sees('Start from your files');
    await baker.checkScreen();
    await baker.follow('Start from your files');

    await baker.sees('What helps');
    await baker.checkScreen();
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), baker.press('Choose files')]);
    await chooser.setFiles(FILES);
    await baker.sees('invoices.csv → Invoices or sales');
    await baker.sees('existencias.csv → Stock by warehouse');
    await baker.checkScreen();
    await baker.press('See what they say');

    await baker.sees('Without an answer, 20% is assumed.');
    await page.reload();
    await baker.sees('Price: 2.1 invoices.csv, weighted by quantity');
    await baker.checkScreen();
    await baker.press('Save and forecast');

    await baker.sees('The forecast for Jan 2027 – Jun 2027 is your demand. Pairs of customer and item: 3.');
    await baker.checkScreen();
    await baker.press('Solve my first plan');

    // The sum is in the README beside the files.
    await baker.sees('Profit statement');
    await baker.checkScreen();
    expect(
      await page
        .getByRole('row', { name: /^Profit/ })
        .last()
        .getByRole('cell')
        .last()
        .textContent(),
    ).toBe('12,375.75');
    expect(clicks).toBe(8);
    await baker.follow('Invite a partner');
    await page.getByLabel('Partner’s email').waitFor();
  },
);
