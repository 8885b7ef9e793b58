import { describe, expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { enterSales, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';

async function printedBy({ page }) {
  const pdf = (await page.pdf({ preferCSSPageSize: true })).toString('latin1');
  return [...pdf.matchAll(/MediaBox \[0 0 ([\d.]+) ([\d.]+)/g)].map(([, ...size]) => size.map(Math.round));
}

describe.runIf(IS_LONG)('a shadow year', () => {
  const server = useServer();
  const visit = useBrowser(server);

  test('is allowed, printed, and then stands beside the proposal', { timeout: 180_000 }, async () => {
    const { mill, shop } = await flourChain(server, 'NEGOTIATION');
    const farms = monthly('F50', 'farms', () => 60);
    await enterSales(shop, farms);
    const asker = await visit({ client: mill });
    await asker.open(`/negotiation/?id=${mill.cycleId}`);
    await asker.follow('Try it in a shadow year');
    await asker.fill({ 'Periods to run': '6' });
    await asker.press('Run it');
    await asker.sees('Awaited: Shop.');

    const partner = await visit({ client: shop, ...PHONE, locale: 'es-CO' });
    await partner.open(`/shadow/?id=${shop.cycleId}`);
    await partner.press('Autorizar');
    await partner.sees('no tiene nada de "F50, town"');
    expect(await asker.figure('Realistic gain')).toBe('1,080.00');
    expect(await asker.figure('Did you end below going alone?')).toBe('No');
    expect(await asker.page.locator('main').textContent()).not.toContain('town');
    for (const visitor of [asker, partner]) {
      await visitor.checkScreen();
      expect(await printedBy(visitor)).toEqual([[595, 842]]);
    }

    await asker.follow('Negotiation');
    await asker.sees('scaled to these 3');
    expect([await asker.figure('The chain gains'), await asker.figure('Realistic gain')]).toEqual(['360.00', '540']);
  });
});
