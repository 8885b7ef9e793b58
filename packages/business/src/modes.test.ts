import { CALENDARS, noCompanyData } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { leftOutOf, OwnBusiness, takersOf } from './index.js';

// An invented mill ships flour to a baker by road, and dearer by express.
const lane = { seller: 'M', from: 'mill', buyer: 'B', to: 'oven', item: 'flour' };
const terms = {
  name: 'Flour',
  currency: 'EUR',
  firmPeriods: 1,
  markets: [],
  periods: ['2027-01'],
  members: ['M', 'B'].map((code) => ({ code, name: code, weight: 1 })),
  tables: {
    scenarios: [],
    disclosures: [],
    itemCodes: [],
    items: [{ id: 'flour' }],
    lanes: [
      { ...lane, price: 400, capacity: 50 },
      { ...lane, mode: 'express', price: 500, capacity: 5 },
    ],
  },
};
const dataAt = (site, more) => ({ ...noCompanyData(), items: [{ id: 'flour' }], sites: [{ id: site }], ...more });

test("a buyer's study has each mode's own terms, and says that it joins them", () => {
  const baker = new OwnBusiness(terms, 'B', dataAt('oven'), CALENDARS.MONTH);
  expect(Object.fromEntries(baker.supplies.map(({ price, capacity }) => [...price, ...capacity]))).toEqual({
    400: 50,
    500: 5,
  });
  expect(leftOutOf(baker, 'procurement', 'flour')).toMatchObject([{ en: expect.stringContaining('several modes') }]);
});

test.each([
  [undefined, [[undefined, 12]]],
  [
    3,
    [
      [undefined, 0],
      ['express', 12],
    ],
  ],
])("a seller's forecast goes by express only if it expects orders there: %s", (forecast, parts) => {
  const row = { site: 'mill', item: 'flour', partner: 'B', partnerSite: 'oven' };
  const data = dataAt('mill', { outbound: [row, { ...row, mode: 'express', forecast }] });
  const series = { item: 'flour', customer: 'B', forecast: [12], low: [12], high: [12], deviation: [0] };
  const { takers } = takersOf({ terms, code: 'M', data }, [series]);
  expect(takers.map(({ lane, band }) => [lane.mode, ...band.forecast])).toEqual(parts);
});
