import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { IS_LONG } from '../support/long.js';
import { nextCycle, seasonalChain } from '../support/seasonal.js';
import { useServer } from '../support/server.js';

describe.runIf(IS_LONG)('the monthly plan', () => {
  const server = useServer();
  const visit = useBrowser(server);

  test('shows a planner the weeks against their month, and hears back', { timeout: 120_000 }, async () => {
    const press = { site: 'works', id: 'press' };
    const operations = [{ site: 'works', item: 'flour', resource: 'press', unitCost: 100, setupTime: 2 }];
    const { mill, shop, firms } = await seasonalChain(server, 'NEGOTIATION', {
      settings: { firmPeriods: 3 },
      millData: { resources: [{ ...press, capacity: 12 }], operations },
    });
    const signer = await visit({ client: shop });
    await signer.open(`/negotiation/?id=${shop.cycleId}`);
    await signer.sees(/You advance for the monthly plan: \d/);
    await signer.sees(/estimated gain over the months: 3,800/);
    await signer.checkScreen();
    await nextCycle(firms, 'DEFINITION');
    await mill.enter({ resources: [{ ...press, capacity: 8 }] });
    await nextCycle(firms, 'NEGOTIATION');

    const visitor = await visit({ client: mill });
    await visitor.open(`/plan/?id=${mill.cycleId}`);
    await visitor.follow('Months');
    const cell = async (row, column) => (await visitor.cell('The weeks of Feb 2027', row, column)).textContent();
    const shipped = await Promise.all(['Month', 'Least', 'Most', 'So far'].map((column) => cell(1, column)));
    expect(shipped).toEqual(['40', '36', '44', '20']);
    await visitor.page.getByLabel('Open to items').selectOption('Items of Flours');
    expect(await cell(1, 'Where')).toBe('works, press');
    await visitor.checkScreen();
    await visitor.press('Take it');
    await visitor.sees('Give it back');
    await visitor.press('Ask for a new monthly plan');
    await visitor.sees('A member has asked for a new one');
  });
});
