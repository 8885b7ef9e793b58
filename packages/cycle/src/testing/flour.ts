import { noCompanyData } from '@chainplan/tables';
import { jointSnapshot } from '../index.js';

const EMPTY = noCompanyData();

/**
 * A mill makes flour at 100 a tonne and sells it at 200 to a shop, which counts it in 50 kg sacks. The shop sells
 * 100 sacks a month at 15. So each month 5 tonnes earn the mill 500 and the shop 500.
 */
export function flourChain({ lane = {}, mill = {}, shop = {}, firmPeriods = 1, definition = {} } = {}) {
  const terms = {
    name: 'Flour',
    currency: 'EUR',
    firmPeriods,
    markets: [],
    periods: ['2027-01', '2027-02', '2027-03'],
    members: [
      { code: 'M', name: 'Mill', weight: 1 },
      { code: 'S', name: 'Shop', weight: 1 },
    ],
    tables: {
      scenarios: [],
      disclosures: [],
      items: [{ id: 'flour', unit: 't' }],
      itemCodes: [{ member: 'S', item: 'flour', ownItem: 'F50', factor: 20 }],
      lanes: [{ seller: 'M', from: 'main', buyer: 'S', to: 'main', item: 'flour', price: 200, ...lane }],
      ...definition,
    },
  };
  const data = new Map([
    [
      'M',
      {
        ...EMPTY,
        items: [{ id: 'flour', unit: 't' }],
        sites: [{ id: 'main' }],
        stocks: [{ site: 'main', item: 'flour', holdingCost: 1 }],
        operations: [{ site: 'main', item: 'flour', unitCost: 100 }],
        ...mill,
      },
    ],
    [
      'S',
      {
        ...EMPTY,
        items: [{ id: 'F50', name: 'Sack of flour', unit: 'sack' }],
        sites: [{ id: 'main' }],
        stocks: [{ site: 'main', item: 'F50', holdingCost: 0.1 }],
        demands: [{ customer: 'town', item: 'F50', quantity: 100 }],
        outlets: [{ site: 'main', customer: 'town', item: 'F50', price: 15 }],
        ...shop,
      },
    ],
  ]);
  return { terms, data, snapshot: () => jointSnapshot(terms, data, new Map()) };
}

export const lineOf = (view, kind) => view.lines.find((line) => line.kind === kind);
