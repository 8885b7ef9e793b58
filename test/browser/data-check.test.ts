import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test('a finding beside Solve leads to its table, and goes once it is mended', async () => {
  const { shop } = await flourChain(server, 'LOCAL_PLAN');
  const visitor = await visit({ client: shop });
  await visitor.open(`/plan/?id=${shop.cycleId}`);
  // The farms want 40 sacks in each of three months, at 8.
  await visitor.sees(/An estimated 960\sEUR of revenue is dropped/);
  expect(await visitor.page.getByRole('button', { name: /^Solve/ }).isEnabled()).toBe(true);
  await visitor.checkScreen();
  await visitor.follow('Open Outlets');
  await visitor.type('Outlets', 0, { Price: 12 });
  await visitor.save();
  await visitor.sees('The data check found nothing odd.');
});
