import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { asChanges, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test('a planner learns why a proposal is as it is, and what would change it', async () => {
  const { mill, shop, firms } = await flourChain(server, 'DEFINITION', { lane: { capacity: 6 } });
  const scenarios = ['low', 'high'].map((id) => ({ id, probability: 0.5 }));
  await mill.revise('editDefinition', { changes: asChanges({ scenarios }) });
  await runTo(firms, 'NEGOTIATION');
  const visitor = await visit({ client: shop });
  const table = (name) => visitor.page.getByRole('region', { name, exact: true }).innerText();

  await visitor.open(`/negotiation/?id=${shop.cycleId}`);
  expect(await table('Where the gain comes from')).toMatch(/sell 60 more\s+480\.00[^]*The chain’s gain\s+180\.00/);
  await visitor.type('Baseline against proposal', 1, { Jan: '200' });
  await visitor.sees('lane capacity is limited to 120.');
  await visitor.sees('lower the bound by 80.');
  await visitor.press('Discard');

  await visitor.follow('Plans');
  await visitor.sees('no lane capacity is left');
  await visitor.press('Work it out');
  expect(await table('What to expand')).toMatch(/lane capacity\s+Jan 2027 – Mar 2027\s+108\.00/);
  await visitor.page.getByRole('img', { name: 'The chain’s gain: expected against worst case' }).waitFor();
  await visitor.fill({ 'Demand changes by': '-50' });
  await visitor.press('Run the stress test');
  expect(await table('Result of the stress test')).toMatch(/Your fill rate\s+91\.2%\s+100%/);
  await visitor.checkScreen();
});
