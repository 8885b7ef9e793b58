import { expect, test } from 'vitest';
import { deliverAll, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { freightChain } from '../support/freight.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import {
  close,
  FEBRUARY,
  JANUARY,
  linesOf,
  nextCycle,
  orderOf,
  record,
  send,
  settlementOf,
  ship,
} from '../support/steps.js';
import { chainOfTwoDeals, dealsOf, signDeal } from '../support/two-deals.js';
import { base64Of, erpXml, xmlOf } from '../support/ubl.js';

const server = useServer();

/** The mill sells the shop 7 t, or 140 sacks, a month. */
const flourAt = (price, currency, input) =>
  flourChain(server, 'EXECUTION', { lane: { price }, input: { currency, ...input } });

/** What Chainplan says of the shop's order with these amounts, one for each month. */
async function answerTo(shop, currency, amounts, { total, price } = {}) {
  const money = (value) => value && { value, currency };
  const lines = amounts.map((value, i) => ({
    item: { buyersCode: 'F50' },
    quantity: { value: '140', unit: 'XSA' },
    dates: { start: `2027-0${i + 1}-01`, end: `2027-0${i + 1}-28` },
    amount: money(value),
    price: price && { amount: money(price) },
  }));
  const document = base64Of(erpXml('Order', 'PO-7', lines, { currency, total: money(total) }));
  const { outcome, problems } = await shop.step('previewDocument', { document }, 'outcome problems');
  return problems[0] ?? outcome;
}

async function expectOrder(shop, currency, value, invoiceValue) {
  const orders = await shop.inCycle('orders', 'value invoiceValue');
  expect(orders[0]).toEqual({ value, invoiceValue });
  const [file] = await shop.step('orderDocuments', { types: ['ORDER'] }, 'base64');
  const amounts = xmlOf(file).match(/(?<=<cbc:(LineExtension|Payable)Amount )[^<]+/g);
  expect(amounts).toEqual(Array(3).fill(`currencyID="${currency}">${invoiceValue}`));
}

test.runIf(IS_LONG)('orders in CLP are whole pesos, in documents that are read and written', async () => {
  const { shop } = await flourAt(200.5, 'CLP', { firmPeriods: 2 });
  const answer = (...given) => answerTo(shop, 'CLP', ...given);
  expect(await answer(['1404', '1404'], { total: '2808', price: '10.025' })).toBe('READY');
  expect(await answer(['1403'])).toContain('The amount is 1403 CLP, and at the agreed price it is 1404.');
  expect(await answer(['1404', '1404'], { total: '2807' })).toContain('the lines add up to 2808');
  expect(await answer(['1404'], { price: '10' })).toContain('The price is 10 CLP');
  expect(await answer(['1403.50'], { total: '1404' })).toBe('READY');
  await expectOrder(shop, 'CLP', '1404.00', '1404');
});

test.runIf(IS_LONG)('orders in KWD have their fils', async () => {
  const { shop } = await flourAt(200.501, 'KWD');
  const answer = (...given) => answerTo(shop, 'KWD', ...given);
  expect(await answer(['1403.507'], { total: '1403.507', price: '10.02505' })).toBe('READY');
  expect(await answer(['1403.508'])).toContain('at the agreed price it is 1403.507.');
  expect(await answer(['1403.51'])).toBe('READY');
  await expectOrder(shop, 'KWD', '1403.51', '1403.507');
});

// At 200.30, January earns the mill 501.50 alone and 702.10 together, and the shop 498.50 and 417.90. With 60 of the
// gain each, the mill owes 140.60. The missing tonne costs it 40.06, and 20.03 once half of it turns out to have left.
async function settleShort(currency) {
  const chain = await flourAt(200.3, currency);
  const { mill, shop, firms } = chain;
  const order = await orderOf(mill);
  await ship(mill, order, { quantity: 6 });
  await send(shop, 'receiveOrders', order);
  await record(shop, 'SALE', { farms: 20 });
  for (const firm of firms) await close(firm);
  return { ...chain, order };
}

async function correct({ mill, firms, order }) {
  await nextCycle(firms, 'EXECUTION');
  await send(mill, 'dispatchOrders', order, { quantity: 0.5, period: JANUARY });
  await record(mill, 'PRODUCTION', { flour: 10 }, FEBRUARY);
  await runTo(firms, 'PERFORMANCE');
  return linesOf(mill);
}

test.runIf(IS_LONG)('a settlement in JPY and its correction are whole yen, and the statement adds up', async () => {
  const chain = await settleShort('JPY');
  const { mill, shop } = chain;
  expect(await linesOf(mill)).toEqual(['COMPENSATION -141.00', 'SHORTFALL -40.00']);
  expect(await settlementOf(shop, 'share due payments { amount }')).toEqual({
    ...{ share: '60.00', due: '181.00' },
    payments: [{ amount: '181.00' }],
  });
  expect((await mill.cycle('ownResults { baselineProfit plannedProfit carried }')).ownResults).toEqual({
    baselineProfit: '502.00',
    plannedProfit: '703.00',
    carried: '0.00',
  });
  expect(await correct(chain)).toContain('CORRECTION 20.00');
});

test.runIf(IS_LONG)('a settlement that has fractions of a peso keeps them, and its correction is whole', async () => {
  const chain = await settleShort('EUR');
  const { cycleId, chainId } = chain.mill;
  await server.sql(`UPDATE "Chain" SET currency = 'CLP' WHERE id = $1`, chainId);
  expect(await correct(chain)).toContain('CORRECTION 20.00');
  expect(await linesOf(chain.mill, cycleId)).toEqual(['COMPENSATION -140.60', 'SHORTFALL -40.06']);
});

// At 200.30, the shop is due 178 + 6 × 40.30 + 4 = 423.80 in all. For January, it is due 58 + 2 × 40.30 + 4 = 142.60.
test.runIf(IS_LONG)('a separate deal in CLP is offered in whole pesos, and settled as it was signed', async () => {
  const { mill, shop, baker, firms } = await chainOfTwoDeals(server, { currency: 'CLP', price: 200.3 });
  expect((await dealsOf(shop)).deals[0]).toMatchObject({
    gain: '356.00',
    own: { share: '178.00', compensation: '424.00', firmCompensation: '143.00' },
  });
  await signDeal(mill, shop);
  for (const firm of firms) await firm.step('askToConclude');
  await runTo(firms, 'PERFORMANCE');
  expect([await linesOf(shop), await linesOf(baker)]).toEqual([['COMPENSATION 143.00'], []]);
  expect(await settlementOf(shop, 'share')).toEqual({ share: '58.00' });
});

// The mill's 3.33 t cost 66.60 at 20 a tonne. It pays 20% of the 13.40 that the rest of its 4 t would have added.
test.runIf(IS_LONG)('freight in CLP, and the charge for empty room, are whole pesos', async () => {
  const { mill, shop, wheels, firms } = await freightChain(server, 'EXECUTION', { input: { currency: 'CLP' } });
  const [{ line }] = await wheels.inCycle('trips', 'line { key }');
  await wheels.step('confirmTrips', { trips: [{ lineKey: line.key, period: JANUARY }] });
  const order = await orderOf(mill);
  await ship(mill, order, { quantity: 3.33 });
  await deliverAll(firms);
  for (const firm of firms) await close(firm);
  expect(await mill.inCycle('freight', 'amount')).toEqual([{ amount: '67.00' }]);
  expect(await linesOf(mill)).toContain('CARRIAGE -3.00');
  const lines = await Promise.all([mill, shop, wheels].map((firm) => linesOf(firm)));
  expect(lines.flat().filter((each) => !each.endsWith('.00'))).toEqual([]);
});
