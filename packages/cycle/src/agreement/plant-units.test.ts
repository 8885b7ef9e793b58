import { solveChain } from '@chainplan/planning';
import { CALENDARS, checkChainCase, checkCompanyData, companyTables } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { checkFit, doubtsAboutData, localSnapshot } from '../index.js';
import { flourChain } from '../testing/flour.js';

const at = { site: 'main', item: 'F50' };
const quantities = (rows) => rows.map(({ quantity }) => +quantity.toFixed(6));
const planOf = async ({ snapshot }) => (await solveChain(checkChainCase(snapshot().chainCase), { gap: 0 })).plan;
const demands = [{ customer: 'town', item: 'F50', quantity: { '2027-01': 50.5 } }];

test("a member's whole units are its own, and the chain's hold only between members", async () => {
  // The shop buys its 50.5 sacks outside, at 2 each.
  const buying = (whole, chain) =>
    flourChain({
      definition: { items: [{ id: 'flour', whole: chain }] },
      shop: { items: [{ id: 'F50', whole }], demands, purchases: [{ ...at, unitCost: 2 }] },
    });
  expect(quantities((await planOf(buying(true, false))).purchases)).toEqual([51 / 20]);
  expect(quantities((await planOf(buying(true, true))).purchases)).toEqual([51 / 20]);
  expect(quantities((await planOf(buying(false, true))).purchases)).toEqual([50.5 / 20]);

  // The mill has a quarter of a tonne, and makes only what three whole ones still take.
  const { shipments, production } = await planOf(
    flourChain({
      definition: { items: [{ id: 'flour', whole: true }] },
      mill: { stocks: [{ site: 'main', item: 'flour', initial: 0.25, holdingCost: 1 }] },
      shop: { demands },
    }),
  );
  expect(quantities(shipments)).toEqual([3]);
  expect(production.map(({ regular }) => +regular.toFixed(6))).toEqual([2.75]);
});

test("a plant's figures in sacks come into the case in tonnes", () => {
  const made = { ...at, recipe: 'mix' };
  const { terms, data } = flourChain({
    shop: {
      items: [{ id: 'F50' }, { id: 'bran' }],
      resources: [{ site: 'main', id: 'crew', shifts: 1, shiftSize: 8, shiftCost: 90 }],
      operations: [{ ...made, lotSize: 10, minimum: 40 }],
      byProducts: [{ item: 'F50', recipe: 'mix', product: 'bran', quantity: 3 }],
      loads: [{ ...made, uses: 'crew' }],
      purchases: [{ ...at, supplier: 'Acme', leadTime: 1, lotSize: 10, minimum: 60, orderCost: 25 }],
      purchaseTiers: [{ ...at, supplier: 'Acme', from: 200, unitCost: 9 }],
      stocks: [
        { ...at, initial: 40, maxAge: 2, expiring: { '2027-01': 20 }, scrapCost: 1, closingValue: 5, closingLimit: 80 },
      ],
    },
  });
  expect(localSnapshot(terms, 'S', data.get('S')).chainCase).toMatchObject({
    resources: [{ shifts: 1, shiftSize: 8, shiftCost: 90 }],
    operations: [{ lotSize: 0.5, minimum: 2 }],
    byProducts: [{ quantity: 60 }],
    loads: [{ capacityUse: 20 }],
    purchases: [{ leadTime: 1, lotSize: 0.5, minimum: 3, orderCost: 25 }],
    purchaseTiers: [{ from: 10, unitCost: 180 }],
    stocks: [{ maxAge: 2, expiring: [1, 0, 0], scrapCost: 20, closingValue: 100, closingLimit: 4 }, {}],
  });
});

test("data without any feature's tables is checked and planned as it was", () => {
  const { terms, data } = flourChain();
  for (const [code, own] of data) {
    const earlier = Object.fromEntries(Object.entries(own).filter(([name]) => !companyTables[name].feature));
    expect(checkCompanyData(earlier, CALENDARS.MONTH)).toEqual([]);
    for (const read of [checkFit, doubtsAboutData, localSnapshot])
      expect(read(terms, code, earlier)).toEqual(read(terms, code, own));
  }
});
