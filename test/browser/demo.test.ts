import fs from 'node:fs';
import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { Client } from '../support/client.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer({ demo: 'cement' });
const visit = useBrowser(server);
const SCREENS = [
  'cycle',
  'definition',
  'network',
  'data',
  'forecast',
  'plan',
  'months',
  'shadow',
  'exchange',
  'negotiation',
  'orders',
  'documents',
  'benefits',
];
const OUTSIDE_CYCLES = [
  'account',
  'reset',
  'confirm',
  'reclaim',
  'invitation',
  'sales',
  'start',
  'sourcing',
  'company',
];
const inEnglish = (amount) => Math.abs(amount).toLocaleString('en', { minimumFractionDigits: 2 });

async function signedIn(email) {
  const client = new Client(server.url);
  await client.call('signIn', { email, password: 'cement-demo' });
  const [{ id: chainId }] = await client.list('chains', {}, 'id');
  const [current, settled] = await client.list('cycles', { chainId }, 'id');
  const proposal = async () =>
    (await client.call('cycle', current, 'proposal { id gain outcome { baseline share compensation final } }'))
      .proposal;
  return { client, current, settled, proposal };
}

const VIEWS = [
  ['a planner at a desk, in English', 'planner@plant1.example', {}],
  [
    'a manager on a phone, in Spanish and in the dark',
    'manager@retailer1.example',
    { ...PHONE, locale: 'es-CO', colorScheme: 'dark' },
  ],
];

test('no screen is left out of the check', () => {
  const folders = fs.readdirSync('apps/web/src/app', { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect([...SCREENS, ...OUTSIDE_CYCLES].sort()).toEqual(folders.map(({ name }) => name).sort());
});

test('each exception of a proposal gives the totals of the whole span that it names', async () => {
  const { client, current } = await signedIn('planner@plant1.example');
  const lines = 'view { periods lines(first: 5000) { nodes { key quantities } } }';
  const { proposal, baseline } = await client.call('cycle', current, `proposal { ${lines} } baseline { ${lines} }`);
  const exceptions = await client.list('exceptions', { cycleId: current.id }, 'lineKey message');
  const compared = exceptions.filter(({ message }) => message.includes('in this proposal, against'));
  expect(compared.map(({ message }) => message).join()).toContain('against 36,500 in the baseline');
  for (const { lineKey, message } of compared) {
    const [, first, last = first, ...said] = /(\d{4}-\d\d)(?: – (\S+))?: ([\d,.]+)\D+([\d,.]+)/.exec(message);
    [proposal, baseline].forEach(({ view: { periods, lines } }, i) => {
      const { quantities } = lines.nodes.find(({ key }) => key === lineKey);
      const span = quantities.slice(periods.indexOf(first), periods.indexOf(last) + 1);
      expect(Number(said[i].replaceAll(',', '')), message).toBeCloseTo(
        span.reduce((a, b) => a + b),
        1,
      );
    });
  }
});

test.each(IS_LONG ? VIEWS : VIEWS.slice(0, 1))(
  'every screen is sound for %s',
  { timeout: 300_000 },
  async (_, email, options) => {
    const { client, current, settled } = await signedIn(email);
    const visitor = await visit({ client, ...options });
    const addresses = [
      '/',
      ...OUTSIDE_CYCLES.map((screen) => `/${screen}/`),
      ...['keys', 'sign-on', 'audit'].map((tab) => `/company/?tab=${tab}`),
      ...SCREENS.map((screen) => `/${screen}/?id=${current.id}`),
      ...['lanes', 'markets', 'rules', 'terms', 'history'].map((tab) => `/definition/?id=${current.id}&tab=${tab}`),
      `/orders/?id=${settled.id}`,
    ];
    for (const address of addresses) {
      await visitor.open(address);
      await visitor.checkScreen();
      // Its lists are short, and show no search and no pages.
      expect(await visitor.page.locator('.search:visible').count(), address).toBe(0);
    }
    expect(await visitor.page.locator('html').getAttribute('lang')).toBe(options.locale ? 'es' : 'en');
  },
);

test("what is not allowed, or someone else's, is said so", async () => {
  const visitor = await visit({ client: (await signedIn('planner@plant1.example')).client });
  await visitor.open('/company/?tab=keys');
  await visitor.sees('This needs the role of admin.');
  await visitor.open('/cycle/?id=unknown');
  await visitor.sees('There is nothing here');
});

test('the joint solve is started and watched, and only its own figures reach a company', async () => {
  const visitor = await visit();
  const answers = [];
  visitor.page.on(
    'response',
    (response) => response.headers()['content-type']?.includes('json') && answers.push(response.text().catch(() => '')),
  );
  await visitor.open();
  await visitor.checkScreen();
  await visitor.press('Supplier 1, Planner');
  await visitor.follow('Publish and solve together');
  await visitor.press('Start the joint solve');
  await visitor.page.getByRole('progressbar').waitFor();
  expect(await visitor.figure('The chain gains')).toMatch(/^87,\d{3},\d{3}\.\d\d$/);

  const received = (await Promise.all(answers)).join();
  const finals = await server.sql(
    `SELECT name, outcome ->> 'final' AS final FROM "PlanView" JOIN "Company" ON id = "companyId" WHERE outcome IS NOT NULL`,
  );
  expect(finals.filter(({ final }) => received.includes(final)).map(({ name }) => name)).toEqual(['Supplier 1']);
});

test.runIf(IS_LONG)(
  "the cement demo is countered and accepted, and the figures on screen equal the API's",
  { timeout: 300_000 },
  async () => {
    const [plant, retailer] = [await signedIn('planner@plant1.example'), await signedIn('manager@retailer2.example')];
    const [planner, manager] = [await visit(), await visit({ client: retailer.client, ...PHONE })];
    async function expectFigures(visitor, { proposal }) {
      const { gain, outcome } = await proposal();
      const shown = await Promise.all(
        [
          'The chain gains',
          'You are better off by',
          outcome.compensation < 0 ? 'You pay' : 'You receive',
          'Your final profit',
        ].map((name) => visitor.figure(name)),
      );
      expect(shown).toEqual([
        inEnglish(gain),
        inEnglish(outcome.share),
        inEnglish(outcome.compensation),
        (outcome.final < 0 ? '-' : '') + inEnglish(outcome.final),
      ]);
    }
    await manager.open(`/negotiation/?id=${plant.current.id}`);
    await planner.open();
    await planner.press('Plant 1, Planner');
    await planner.follow('Answer the proposal');
    await expectFigures(planner, plant);
    const before = await plant.proposal();

    await planner.type('Baseline against proposal', 1, { 'Feb 2027': '9999999' });
    await planner.sees('a bound asks for at least');
    await planner.type('Baseline against proposal', 1, { 'Feb 2027': '12.5' });
    const preview = await planner.page.getByText('With this counter the chain loses').textContent();
    await planner.checkScreen();
    await planner.press('Send the counter');

    // The manager's phone shows the new version without a reload.
    await manager.sees('Accept proposal 2');
    await planner.sees('Accept proposal 2');
    const after = await plant.proposal();
    expect(preview).toContain(`the chain loses ${inEnglish((before.gain - after.gain).toFixed(2))}`);
    expect(await (await planner.cell('Baseline against proposal', 1, 'Feb 2027')).textContent()).toBe('12.5');
    await expectFigures(planner, plant);
    await expectFigures(manager, retailer);

    await manager.press('Accept proposal 2');
    await manager.press('Go on with these changes');
    await planner.press('Accept proposal 2');
    for (const company of ['Supplier 1', 'Supplier 2', 'Plant 2', 'Distributor 1', 'Distributor 2', 'Retailer 1']) {
      await planner.page.getByRole('button', { name: 'Accept proposal 2' }).waitFor({ state: 'detached' });
      await planner.press('Demo: switch company');
      await planner.press(`${company}, Manager`);
      await planner.press('Accept proposal 2');
    }
    await manager.sees('The cycle is at the stage Execution.');
    await manager.checkScreen();
    expect(planner.faults).toEqual([]);
  },
);

test('a demo account is still offered after it changes its name', async () => {
  const { client } = await signedIn('planner@retailer1.example');
  await client.call('setName', { name: 'Visitor' });
  const { demoAccounts } = await client.call('server', {}, 'demoAccounts { company role }');
  expect(demoAccounts).toContainEqual({ company: 'Retailer 1', role: 'PLANNER' });
});

test('only the settlement is printed', async () => {
  const { client, settled } = await signedIn('manager@retailer2.example');
  const visitor = await visit({ client });
  await visitor.open(`/benefits/?id=${settled.id}`);
  await visitor.sees('Invented actuals');
  await visitor.page.emulateMedia({ media: 'print' });
  expect(await visitor.page.locator('body').innerText()).toMatch(
    /^Settlement of Dec 2026\s.*Signed by all members\.\s*$/s,
  );
});
