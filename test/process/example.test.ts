import fs from 'node:fs';
import { expect, test } from 'vitest';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const page = fs.readFileSync(new URL('../../docs/example.md', import.meta.url), 'utf8');
const shown = (amount) => Number(amount).toLocaleString('en');
const rowOf = (name, ...figures) => `| ${[name, ...figures.flatMap(Object.values).map(shown)].join(' | ')} |`;

test('the worked example has the figures of the product', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXECUTION');
  const orderId = (await mill.orders()).find(({ kind, isSeller }) => isSeller && kind !== 'PRODUCTION').id;
  await mill.step('confirmOrders', { orders: [{ orderId }] });
  await mill.step('dispatchOrders', { orders: [{ orderId, quantity: 6 }] });
  const farms = (await shop.lines('agreedPlan', 'SALE')).find(({ customer }) => customer === 'farms');
  await shop.step('recordActuals', { actuals: [{ lineKey: farms.key, period: '2027-01', quantity: 20 }] });
  await runTo(firms, 'PERFORMANCE');

  for (const [name, firm] of Object.entries({ Mill: mill, Shop: shop })) {
    const { proposal, ownResults, settlement } = await firm.cycle(`
      proposal { gain outcome { baseline joint share compensation final } }
      ownResults { baselineProfit plannedProfit }
      settlement { share compensation shortfall payments { payerName payeeName amount } }`);
    const { payments, ...account } = settlement;
    expect(page).toContain(`bring the chain ${shown(proposal.gain)}.`);
    expect(page).toContain(rowOf(name, proposal.outcome));
    expect(page).toContain(rowOf(name, ownResults, account));
    const paid = payments.map(
      ({ payerName, payeeName, amount }) => `${payerName} pays ${shown(amount)} to ${payeeName}`,
    );
    expect(page).toContain(`one payment: ${paid}.`);
  }
});
