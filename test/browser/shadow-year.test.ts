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
    await asker.sees('the full joint plan earned 1,080.00');
    await asker.sees('% of the planned gain');
    await asker.sees('Mill asked for it.');
    await asker.sees('Your part was');

    const [{ key: lineKey }] = await mill.lines('proposal', 'OUTBOUND');
    const bounds = [{ lineKey, period: '2027-03', most: 6 }];
    await mill.solve('counterProposal', { proposalId: await mill.proposalId(), bounds });
    await asker.sees('This is not the figure of this version');
    expect(await asker.page.locator('main').textContent()).not.toContain('Your part was');

    // As if the year had gone badly for the mill, in a chain that holds next to no stock alone.
    await asker.page.route('**/graphql', async (route) => {
      if (!route.request().postData()?.includes('FinishedYear')) return route.fallback();
      const json = await (await route.fetch()).json();
      const { result } = json.data.shadowYear;
      [result.runs, result.chain.stockChange] = [5, 113.88];
      [result.own.gains.chanceBelowAlone, result.own.gains.gain.mean] = [0.6, '-5.00'];
      return route.fulfill({ json });
    });
    await asker.open(`/shadow/?id=${mill.cycleId}`);
    for (const words of ['3 of 5 runs', 'Over 5 times as much', 'A longer window lessens that.'])
      await asker.sees(words);
    expect(await printedBy(asker)).toEqual([[595, 842]]);
  });
});
