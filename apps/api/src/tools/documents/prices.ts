import { type Terms, writeInvoiced } from '@chainplan/cycle';
import { at, decimalsOf } from '@chainplan/lists';
import { definitionTables, fillRow, msg, overPeriods, quote } from '@chainplan/tables';
import { type DocumentLine, Exact, sameUnit } from '@chainplan/ubl';
import { moneyOf } from '../../core/plans/plans.js';
import type { LaneOrder } from './lane-orders.js';
import type { Receiving } from './receiving.js';

/** As many digits as a float holds for sure. */
const DIGITS = 15;

export const exactly = (figure: number): Exact => new Exact(figure).toSignificantDigits(DIGITS);

/** Of one of the chain's units: the average over sound and defective goods, at which orders are valued, and the lane's. */
function pricesOf(
  { tables, periods }: Terms,
  code: string,
  { line, period, unitValue }: LaneOrder,
): [average: number, ofLane: number] {
  const item = tables.itemCodes.find((row) => row.member === code && row.ownItem === line.item)?.item ?? line.item;
  const ends = [code, line.site, line.partner, line.partnerSite];
  const [seller, from, buyer, to] = line.kind === 'OUTBOUND' ? ends : [...ends.slice(2), ...ends];
  const lane = tables.lanes
    .filter((row) => row.item === item && row.mode === line.mode)
    .find((row) => row.seller === seller && row.from === from && row.buyer === buyer && row.to === to);
  if (!lane) throw new Error('An order is on no lane of the definition.');
  const { price } = fillRow(definitionTables.lanes, overPeriods(definitionTables.lanes, lane, periods), periods.length);
  return [unitValue, at(price, periods.indexOf(period))];
}

/** Every currency in a document must be the chain's, and its total the sum of its lines. */
export function checkTotals(receiving: Receiving): void {
  const { currency, total, lines } = receiving.document;
  const ours = receiving.terms.currency;
  const check = (line: DocumentLine | undefined, ...given: (string | undefined)[]): void => {
    const other = given.find((each) => each !== undefined && each !== ours);
    if (other)
      receiving.fault(line, msg("The currency is {other}, and the chain's is {ours}.", { other: quote(other), ours }));
  };
  check(undefined, currency, total?.currency);
  receiving.done();
  for (const line of lines) check(line, line.amount?.currency, line.price?.amount.currency);
  receiving.done();
  const amounts = lines.flatMap(({ amount }) => amount ?? []);
  if (!total || lines.length === 0 || amounts.length < lines.length) return;
  const sum = amounts.reduce((sum, { value }) => sum.plus(value), new Exact(0));
  if (!sum.eq(total.value) && !sum.toDecimalPlaces(decimalsOf(ours)).eq(total.value))
    receiving.fault(
      undefined,
      msg('The total is {value}, and the lines add up to {sum}.', { value: total.value, sum: sum.toFixed() }),
    );
}

/**
 * A line's price and amount, where it gives them, must come to the agreed money for this quantity, at the currency's
 * minor unit. To the cent will do in any currency, since release 0.1.0 wrote and demanded that.
 */
export function checkMoney(receiving: Receiving, line: DocumentLine, order: LaneOrder, quantity: number): void {
  const { amount, price } = line;
  if (!amount && !price) return;
  const {
    factor,
    line: { unit },
  } = order;
  const { currency } = receiving.terms;
  const prices = pricesOf(receiving.terms, receiving.change.me.code, order);
  const values = prices.map((each) => exactly(each).times(quantity).div(factor));
  const places = [decimalsOf(currency), 2];

  if (price) {
    const per = price.per ?? { value: '1', unit: undefined };
    const counted = unit ?? line.quantity?.unit;
    const inOurUnit = !per.unit || !counted || sameUnit(per.unit, counted);
    const value = new Exact(price.amount.value).times(quantity).div(per.value);
    const isAgreed = places.some((n) => values.some((agreed) => agreed.toFixed(n) === value.toFixed(n)));
    if (!inOurUnit || !isAgreed) {
      const given = `${price.amount.value} ${currency} / ${[per.value, per.unit].join(' ').trim()}`;
      const agreed = `${exactly(prices[1]).toFixed()} ${currency} / ${[factor, unit].join(' ').trim()}`;
      return receiving.fault(
        line,
        msg('The price is {given}, and {agreed} was agreed. A document cannot change that.', { given, agreed }),
      );
    }
  }
  // Our own amounts are those of the order's quantity before it is rounded for the document.
  const unrounded = [order.quantity, order.confirmed ?? 0].filter((each) => Math.abs(each * factor - quantity) <= 1e-6);
  const amounts = [
    ...unrounded.flatMap((each) => [writeInvoiced(each * order.unitValue, currency), moneyOf(each * order.unitValue)]),
    ...places.flatMap((n) => values.map((agreed) => agreed.toFixed(n))),
  ];
  if (amount && !amounts.some((agreed) => new Exact(agreed).eq(amount.value)))
    receiving.fault(
      line,
      msg('The amount is {value} {currency}, and at the agreed price it is {amounts}.', {
        value: amount.value,
        currency,
        amounts: amounts[0],
      }),
    );
}
