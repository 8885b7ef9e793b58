import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import { medians, seconds } from './measure.js';

const server = useServer();
const visit = useBrowser(server, []);

/** Opens the table, goes to its last row, and edits ten cells there. */
async function gridOf(length) {
  const { shop } = await flourChain(server);
  const demands = Array.from({ length }, (_, i) => ({
    customer: `customer ${i}`,
    item: 'F50',
    quantity: { '2027-01': i, '2027-02': 2, '2027-03': 3 },
  }));
  await shop.enter({ demands });
  return async () => {
    const visitor = await visit({ client: shop });
    const { keyboard } = visitor.page;
    const taken = await seconds(async () => {
      await visitor.open(`/data/?id=${shop.cycleId}&table=demands`);
      await (await visitor.cell('Demand', 0, 'Jan')).click();
      for (const keys of ['Control+ArrowDown', 'PageUp']) await keyboard.press(keys);
      await keyboard.type('987654\n'.repeat(10));
      await visitor.page.getByRole('gridcell', { name: '987,654' }).nth(9).waitFor();
    });
    await visitor.page.context().close();
    return taken;
  };
}

test('opening and editing a 20,000-row grid takes at most 3 times as long as a 2,000-row one', async () => {
  const [small, large] = await medians(5, await gridOf(2000), await gridOf(20_000));
  console.log(
    `2,000 rows ${small.toFixed(2)} s, 20,000 rows ${large.toFixed(2)} s: ${(large / small).toFixed(1)} times`,
  );
  expect(large / small).toBeLessThanOrEqual(3);
});
