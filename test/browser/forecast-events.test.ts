import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { enterSales, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test.runIf(IS_LONG)(
  'a planner adds an item that has sales, marks events, and sees what will not be taken',
  async () => {
    const { shop } = await flourChain(server, 'LOCAL_PLAN');
    await enterSales(shop, [
      ...monthly('F50', 'Town', (t) => (t === 17 ? 160 : 100)),
      ...monthly('Rye', 'Town', () => 5),
    ]);
    const visitor = await visit({ client: shop });
    await visitor.open(`/forecast/?id=${shop.cycleId}`);
    await visitor.sees('1 item has sales but no row');
    await visitor.press('Add to Items');
    await visitor.sees('Added to Items');

    await visitor.press('Events');
    await visitor.type('Events', 0, { Start: 'June 2025' });
    await visitor.type('Events', 1, { Start: '2027-02' });
    await visitor.type('Events', 2, { Kind: 'feriado', Start: '03/2027', 'Expected effect': '-20%' });
    await visitor.save();
    expect(await (await visitor.cell('Events', 2, 'Expected effect')).textContent()).toBe('-20%');
    await visitor.checkScreen();
    await visitor.press('Make a forecast');
    await visitor.press('Your forecast');
    await visitor.sees('Promotions: sales were +60% on their days, measured on 1 case.');
    await visitor.page.getByRole('img', { name: 'Flour, Town' }).getByText('Holiday').waitFor();
    expect((await shop.inCycle('forecastSeries', 'forecast'))[0].forecast).toEqual([100, 160, 80]);

    await visitor.press('Use it in the plan');
    await visitor.sees('Rye, Town: left out');
    await visitor.press('Take the plain forecast');
    await visitor.sees('Taken, but these did not match your data');
  },
);
