import { noCompanyData } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { accountsOf, repaymentsOf, totalOfAccount } from './account.js';
import { builtAhead } from './built-ahead.js';
import { farDemandWarning, weeksOfMonths } from './long-horizon.js';

test.each([
  ['a loss is advanced by the shares', -400n, true, ['11.00', '33.00']],
  ['a small gain pays back by what each has advanced', 2000n, true, ['5.00', '15.00']],
  ['a large gain pays all back', 5000n, true, ['0.00', '0.00']],
  ['nothing stays open once no monthly plan steers', -400n, false, ['0.00', '0.00']],
])('%s', (_, gain, isSteered, advanced) => {
  const members = [
    { revalued: 0n, advancedBefore: 1000n, share: gain < 0n ? 1 : 9 },
    { revalued: 0n, advancedBefore: 3000n, share: 3 },
  ];
  expect(accountsOf(gain, members, isSteered).map((account) => account.advanced)).toEqual(advanced);
});

test.each([
  ['has no part in a loss', -400n, 0n, ['34.00'], 0n],
  ['gets its part of a small gain', 2000n, 500n, ['15.00'], 0n],
  ['gets no more than it has advanced', 5000n, 1000n, ['0.00'], 1000n],
])('a company that has left %s', (_, gain, repaid, advanced, shared) => {
  const members = [{ revalued: 0n, advancedBefore: 3000n, share: 1 }];
  expect(repaymentsOf([1000n], gain, members)).toEqual([repaid]);
  const accounts = accountsOf(gain, members, true, repaid);
  expect(accounts.map((account) => account.advanced)).toEqual(advanced);
  expect(gain + totalOfAccount(accounts[0])).toBe(shared);
});

test('what is built ahead is what a plan holds or has under way beyond planning alone', () => {
  const [here, there] = ['M/works', 'S/store'].map((site) => ({ site, item: '*/flour' }));
  const position = (stocks, inTransit) => ({ stocks, inTransit, backlogs: [] });
  const stocks = (...quantities) => [here, there].map((stock, i) => ({ ...stock, quantity: quantities[i] }));
  const sent = (after, quantity) => ({ ...there, after, quantity });
  expect(
    builtAhead(position(stocks(20, 1), [sent(0, 4), sent(0, 3), sent(1, 2)]), position(stocks(5, 3), [sent(1, 2)])),
  ).toEqual([{ ...here, quantity: 15 }, sent(0, 7)]);
});

test('only demand that ends before the last month, and has not ended already, gets a warning', () => {
  const weeks = weeksOfMonths('2027-W04', 3);
  expect([weeks[0], weeks.at(-1)]).toEqual(['2027-W04', '2027-W12']);
  const warningFor = (quantity) =>
    farDemandWarning({ ...noCompanyData(), demands: [{ customer: 'town', item: 'F50', quantity }] }, weeks)?.en;
  expect([5, { '2027-W09': 0 }, { '2027-W30': 1 }, { '2027-W03': 1 }].map(warningFor).filter(Boolean)).toEqual([]);
  expect(warningFor({ '2027-W05': 1, '2027-W08': 1 })).toContain('the first with 2027-W08 (F50, town)');
});
