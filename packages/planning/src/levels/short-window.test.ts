import { CALENDARS, checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { planTwoLevels } from '../index.js';

// From January to April 2027, the months have 4, 4, 4 and 5 weeks.
const chainWith = (leadTime) =>
  checkChainCase({
    kind: 'chain',
    periods: CALENDARS.WEEK.horizon('2027-W01', 17),
    companies: [{ id: 'shop' }],
    items: [{ id: 'jam' }],
    sites: ['depot', 'store'].map((id) => ({ id, company: 'shop' })),
    purchases: [{ site: 'depot', item: 'jam', unitCost: 1, leadTime }],
    lanes: [{ from: 'depot', to: 'store', item: 'jam', leadTime: 2 }],
    demands: [{ customer: 'town', item: 'jam', quantity: 10 }],
    outlets: [{ site: 'store', customer: 'town', item: 'jam', price: 3 }],
  });

const warningsOf = async (leadTime, window) =>
  (await planTwoLevels(chainWith(leadTime), { window })).warnings.map(({ en }) => en);

test('a window that cannot start what its first month should is named, with one that can', async () => {
  expect(await warningsOf(2, 2)).toEqual([]);
  expect(await warningsOf(3, 2)).toEqual([expect.stringMatching(/add up to 5 periods.* 3 months or more/)]);
  expect(await warningsOf(3, 3)).toEqual([]);
});
