import { copyOf } from './copies.js';
import { asChanges, convene, Firm, runTo } from './firm.js';
import { IS_LONG } from './long.js';

/**
 * An invented chain of four over three months, of which January is firm. Its proposal holds two separate deals.
 *
 * Flour: a mill makes it at 100, and a shop pays 200. The town takes 5 t at 300, and farms would take 2 t at 160. The
 * mill stores nothing and makes only 5 t in February, so the shop would hold 2 t for a month, at 2 each. The gain is
 * 6 × 60 − 4 = 356.
 *
 * Milk: a dairy makes 3 t at 10, and 4 t more in overtime at 40. The shop pays 30, and could sell 7 t at 60. Alone, the
 * dairy works no overtime. The gain is 12 × 20 = 240.
 *
 * A baker buys 2 t of the dairy's cream at 30, whatever the others do.
 */
export async function chainOfTwoDeals(server, changes = undefined) {
  // Only the long run has enough tests to repay a copy.
  const firms = await (server.takesCopies && IS_LONG && !changes
    ? copyOf('two deals', setUp, server)
    : setUp(server, changes));
  const [mill, shop, dairy, baker] = firms;
  return { mill, shop, dairy, baker, firms };
}

async function setUp(server, { currency = 'EUR', price = 200 } = {}) {
  const firms = await Promise.all(['Mill', 'Shop', 'Dairy', 'Baker'].map((name) => Firm.found(server, name[0], name)));
  const [mill, shop, dairy, baker] = firms;
  await convene(firms, { currency });
  const define = (firm, tables) => firm.revise('editDefinition', { changes: asChanges(tables) });
  const items = (...ids) => ids.map((id) => ({ id, unit: 't' }));
  await define(mill, {
    items: items('flour', 'milk', 'cream'),
    lanes: [{ seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour', price }],
  });
  await define(dairy, {
    lanes: [
      { seller: 'D', from: 'barn', buyer: 'S', to: 'store', item: 'milk', price: 30 },
      { seller: 'D', from: 'barn', buyer: 'B', to: 'oven', item: 'cream', price: 30 },
    ],
  });
  const selling = (site, markets) => ({
    items: items(...new Set(markets.map(([item]) => item))),
    sites: [{ id: site }],
    stocks: [...new Set(markets.map(([item]) => item))].map((item) => ({ site, item, holdingCost: 2 })),
    demands: markets.map(([item, customer, quantity]) => ({ customer, item, quantity })),
    outlets: markets.map(([item, customer, , price]) => ({ site, customer, item, price })),
  });
  await mill.enter({
    items: items('flour'),
    sites: [{ id: 'works' }],
    stocks: [{ site: 'works', item: 'flour', capacity: 0 }],
    operations: [
      { site: 'works', item: 'flour', unitCost: 100, capacity: { '2027-01': 20, '2027-02': 5, '2027-03': 20 } },
    ],
  });
  await dairy.enter({
    items: items('milk', 'cream'),
    sites: [{ id: 'barn' }],
    stocks: ['milk', 'cream'].map((item) => ({ site: 'barn', item, holdingCost: 1 })),
    resources: [{ site: 'barn', id: 'crew', capacity: 3, overtimeCapacity: 4 }],
    operations: [
      { site: 'barn', item: 'milk', resource: 'crew', unitCost: 10, overtimeUnitCost: 40 },
      { site: 'barn', item: 'cream', unitCost: 10 },
    ],
  });
  await shop.enter(
    selling('store', [
      ['flour', 'town', 5, 300],
      ['flour', 'farms', 2, 160],
      ['milk', 'schools', 7, 60],
    ]),
  );
  await baker.enter(selling('oven', [['cream', 'cafés', 2, 45]]));
  await runTo(firms, 'NEGOTIATION');
  await baker.solve('lookForSmallerDeals');
  return firms;
}

const MONEY = 'own { share compensation firmCompensation }';
const DEAL = `id number status sentence gain ${MONEY} signers { name answer } moves { line { kind item } period before after }`;

export async function dealsOf(firm) {
  const selection = `deals { ${DEAL} } others { count gain } complete { count gain } ${MONEY}`;
  return (await firm.cycle(`separateDeals { ${selection} }`)).separateDeals;
}

/** Signs a seller's only deal, and has the shop sign it too. Returns its id. */
export async function signDeal(seller, shop) {
  const [{ id: dealId }] = (await dealsOf(seller)).deals;
  for (const firm of [seller, shop]) await firm.call('answerDeal', { dealId, answer: 'SIGNED' });
  return dealId;
}
