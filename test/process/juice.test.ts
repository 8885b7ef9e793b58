import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { SEEN_BY } from '../../apps/api/dist/platform/database/reader.js';
import { runTo } from '../support/firm.js';
import { juiceChain } from '../support/juice.js';
import { IS_LONG } from '../support/long.js';
import { ask, contentsOf, knownTo, probes } from '../support/probe.js';
import { databaseFrom, launchForTest, sqlOn } from '../support/server.js';

const ITEMS = /orange|mango|\bcans\b|lemonade|\bbottles\b|pulp|bottled juice|canned drinks/i;

test.runIf(IS_LONG)("the demo's carrier reads of no item, whatever it asks", { timeout: 400_000 }, async () => {
  const server = await launchForTest({ demo: 'juice' });
  const { maker, carrier, firms } = await juiceChain(server);
  const tellingOfItems = async (firm, only) => {
    const known = await knownTo(server, { first: [200], period: ['2027-W09'] });
    const telling = new Set();
    for (const probe of probes(['query'], known).filter(({ name }) => name === (only ?? name))) {
      const words = JSON.stringify(await ask(firm, probe), (name, value) =>
        name === 'base64' ? contentsOf(Buffer.from(value, 'base64')) : value,
      );
      if (ITEMS.test(words)) telling.add(probe.name);
    }
    return [...telling];
  };
  await runTo(firms, 'CLOSED');
  expect(await tellingOfItems(maker, 'definitionRows')).toEqual(['definitionRows']);
  expect(await tellingOfItems(carrier)).toEqual([]);

  // Either guard alone keeps them.
  const filter = vi.spyOn(SEEN_BY, 'TermItems').mockReturnValue({});
  expect(await tellingOfItems(carrier, 'definitionRows')).toEqual([]);
  filter.mockRestore();
  await server.sql('ALTER TABLE "TermItems" DISABLE ROW LEVEL SECURITY');
  expect(await tellingOfItems(carrier, 'definitionRows')).toEqual([]);
});

test.runIf(IS_LONG)(
  'a database with the cement demo gets the juice chain, also after a start that was cut off',
  { timeout: 400_000 },
  async () => {
    const databaseUrl = await databaseFrom(path.join(import.meta.dirname, '../releases/0.1.0/database.sql.gz'));
    const chains = () => sqlOn(databaseUrl, 'SELECT id, name FROM "Chain" ORDER BY id');
    const before = await chains();
    await (await launchForTest({ demo: 'juice', databaseUrl })).stop();
    await sqlOn(databaseUrl, `DELETE FROM "Setting" WHERE name = 'demo of juice'`);
    const server = await launchForTest({ demo: 'juice', databaseUrl });
    expect(await chains()).toEqual([...before, { id: expect.any(String), name: 'Invented juice chain' }]);

    const { carrier } = await juiceChain(server);
    expect(await carrier.stage()).toBe('NEGOTIATION');
    const { demoAccounts } = await carrier.call('server', {}, 'demoAccounts { demo }');
    expect(demoAccounts.map(({ demo }) => demo)).toEqual([...Array(16).fill('cement'), ...Array(12).fill('juice')]);
  },
);

test.runIf(IS_LONG)("the demo's band lets its buyer take all that it has reserved", { timeout: 400_000 }, async () => {
  const { supermarket, subcontractor } = await juiceChain(await launchForTest({ demo: 'juice' }));
  for (const firm of [supermarket, subcontractor]) {
    const { monthlyLevel } = await firm.cycle('monthlyLevel { plan { lines { nodes { name most } } } }');
    const band = monthlyLevel.plan.lines.nodes.find(({ name, most }) => name === 'Canned drinks' && most[0]);
    expect(band.most[0]).toBe(48);
  }
  // It takes 12 t a week unless the weather is cool, when it has no room for them.
  const lanes = await supermarket.lines('proposal', 'INBOUND');
  expect(lanes.find(({ key }) => /cans.*truck/.test(key)).quantities.slice(0, 4)).toEqual([12, 12, 11, 11]);
});
