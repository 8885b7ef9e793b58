import { sumCents } from '@chainplan/planning';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { priceOf } from './changes/moves.js';
import { payable, payableParts, toPayable, writeInvoiced } from './payable.js';
import { settle } from './performance/settlement.js';

test.each([
  ['CLP', 7 * 200.5, '1404', 140400n],
  ['CLP', 1403.496, '1403', 140300n],
  // As a float, this is a little under 100.5.
  ['JPY', 100 * 1.005, '101', 10100n],
  ['KWD', 7 * 200.501, '1403.507', 140351n],
  ['IQD', 1.0005, '1.001', 100n],
  ['CLF', 1 / 3, '0.3333', 33n],
  ['COP', 7 * 200.5, '1403.50', 140350n],
  ['UDS', 7 * 200.5, '1403.50', 140350n],
])('in %s, %d is invoiced as %s', (currency, amount, invoiced, cents) => {
  expect([writeInvoiced(amount, currency), toPayable(amount, currency)]).toEqual([invoiced, cents]);
});

test('the parts nearest to the next peso get it, and a half goes to whoever is paid', () => {
  expect(payableParts([3340n, 3330n, 3330n, 0n, -10000n], 'CLP')).toEqual([3400n, 3300n, 3300n, 0n, -10000n]);
  expect(payableParts([-1150n, 1150n], 'CLP')).toEqual([-1200n, 1200n]);
  expect([1150n, -50n, -51n].map((amount) => payable(amount, 'JPY'))).toEqual([1200n, 0n, -100n]);
});

// The gain of 100 is shared in thirds. A is due 93.34, fails a seventh of its order, and pays 20% of the 200.50.
test.each([
  ['CLP', [3400n, 9400n, -1300n, -4000n, 4100n]],
  ['JPY', [3400n, 9400n, -1300n, -4000n, 4100n]],
  ['KWD', [3334n, 9334n, -1333n, -4010n, 3991n]],
  ['EUR', [3334n, 9334n, -1333n, -4010n, 3991n]],
])('a settlement in %s, worked by hand', (currency, [share, compensation, withheld, shortfall, net]) => {
  const agreed = [
    { member: 'A', baseline: 10000n, joint: 4000n, share: 1n },
    { member: 'B', baseline: 5000n, joint: 21000n, share: 1n },
    { member: 'C', baseline: 2050n, joint: 2050n, share: 1n },
  ];
  const { accounts } = settle(agreed, [{ seller: 'A', buyer: 'B', value: 1403.5, missing: 200.5 }], 0.2, [], currency);
  expect(accounts[0]).toEqual({ member: 'A', share, compensation, withheld, shortfall, net });
});

test('rounding a share leaves a whole profit as it is', () => {
  const moves = [2000n, 0n, -1000n, 8000n];
  const agreed = moves.map((joint, i) => ({ member: `m${i}`, baseline: 0n, joint, share: 1n }));
  const { accounts } = settle(agreed, [], 0, [], 'CLP');
  expect(accounts.map(({ share }) => share)).toEqual([2300n, 2300n, 2200n, 2200n]);
  expect(accounts.map(({ compensation }) => compensation)).toEqual([300n, 2300n, 3200n, -5800n]);
});

test('those who gain by a change cover its loss in whole yen', () => {
  const others = [-10000n, 20000n, 10000n].map((profit) => ({ profit, mustAccept: true }));
  expect(priceOf(others, 'JPY')).toEqual({ price: 0n, amounts: [10000n, -6700n, -3300n] });
});

const cents = fc.bigInt(-(10n ** 12n), 10n ** 12n);

test('rounded parts still sum to zero, and each moves by less than a peso', () => {
  const property = fc.property(fc.array(cents, { maxLength: 9 }), (some) => {
    const amounts = [...some, -sumCents(some)];
    const parts = payableParts(amounts, 'CLP');
    expect(sumCents(parts)).toBe(0n);
    expect(parts.filter((part, i) => part % 100n !== 0n || (part - amounts[i]) ** 2n >= 10000n)).toEqual([]);
    expect(payableParts(amounts, 'COP')).toEqual(amounts);
  });
  fc.assert(property, { seed: 22 });
});

test('every kind of line in a settlement in pesos is whole, and sums to zero', () => {
  const member = fc.record({ baseline: cents, joint: cents, share: fc.bigInt(0n, 10n ** 9n), missing: fc.nat(1000) });
  const property = fc.property(fc.array(member, { minLength: 2, maxLength: 9 }), (rows) => {
    const agreed = rows.map((row, i) => ({ ...row, member: `m${i}` }));
    const deliveries = agreed
      .slice(1)
      .map(({ member: seller, missing }) => ({ seller, buyer: 'm0', value: 400, missing: missing / 3 }));
    const { accounts, payments } = settle(agreed, deliveries, 0.2, [], 'CLP');
    const lines = ['compensation', 'withheld', 'shortfall'].map((name) => accounts.map((account) => account[name]));
    expect(lines.map(sumCents)).toEqual([0n, 0n, 0n]);
    expect([...lines.flat(), ...payments.map(({ amount }) => amount)].filter((each) => each % 100n)).toEqual([]);
    expect(accounts.filter(({ compensation, withheld }) => compensation > 0n && -withheld > compensation)).toEqual([]);
  });
  fc.assert(property, { seed: 22 });
});
