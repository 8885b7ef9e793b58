import fs from 'node:fs';
import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { Firm, signUp, tokenOf } from '../support/firm.js';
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

test.runIf(IS_LONG)('a bad cell, an unknown file, a lacking role and lost replies', { timeout: 120_000 }, async () => {
  const [client, colleague] = [await Firm.found(server, 'LOAVES'), await signUp(server)];
  const invitation = await client.call('inviteColleague', { email: colleague.email, roles: ['PLANNER'] }, 'link');
  await colleague.call('joinCompany', { token: tokenOf(invitation) });
  const baker = await visit({ client });
  const { page } = baker;
  const drop = (files) =>
    page
      .locator('input[type=file]')
      .setInputFiles(
        Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) })),
      );
  const invoices = fs.readFileSync(`${BAKERY}/invoices.csv`, 'utf8').replaceAll(',EUR', ',');

  await baker.open('/start/');
  await drop({ 'invoices.csv': invoices.replace('1.80', 'abc'), 'x.csv': 'Thing,Heap\nCountry loaf,5' });
  await page.getByRole('row', { name: 'invoices.csv F3 Price: "abc" is not a number.' }).waitFor();
  await baker.checkScreen();
  await drop({ 'invoices.csv': invoices });
  await page.getByText('is not a number').waitFor({ state: 'detached' });
  await page.getByLabel('Table', { exact: true }).last().selectOption('stock');
  await page.getByLabel('Field of Thing').selectOption('item');
  await page.getByLabel('Field of Heap').selectOption('stock');
  await baker.press('See what they say');

  const planner = await visit({ client: colleague, ...PHONE, locale: 'es-CO', colorScheme: 'dark' });
  await planner.open();
  await planner.follow('Continuar donde lo dejó');
  await planner.press('Ver lo que dicen');
  await planner.sees('requiere además el rol de administrador o gerente');
  await planner.checkScreen();

  await baker.fill({ Currency: 'cop' });
  await page.getByLabel(/Hotel Plaza · Butter cake/).uncheck();
  await baker.fill({ 'one Country loaf cost to buy': '1' });
  await baker.losesReplyTo('SaveStart', async () => {
    await page.getByRole('button', { name: 'Save and forecast' }).dblclick();
    await page.locator('.refusal').or(page.getByText('Your data is saved')).first().waitFor();
  });
  await baker.open('/start/');
  await baker.sees('Pairs of customer and item: 2');
  await baker.losesReplyTo('SolveLocal', async () => {
    await baker.press('Solve my first plan');
    await page.locator('.refusal').waitFor();
  });
  await baker.press('Solve my first plan');
  // Six months of loaves for 2,400, less the 7,195 that are not in stock.
  await baker.sees('7,205.00');
  const chains = await client.list('chains', {}, 'currency currentCycle { id }');
  expect(chains).toMatchObject([{ currency: 'COP' }]);
  expect(await client.list('solves', { cycleId: chains[0].currentCycle.id }, 'id')).toHaveLength(1);
});
