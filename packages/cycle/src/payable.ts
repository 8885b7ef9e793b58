import { decimalsOf } from '@chainplan/lists';
import { type Cents, sumCents, toCents } from '@chainplan/planning';
import { writeMoney } from './money.js';

// Money is counted in cents in every currency. In one without a minor unit, what is paid is a multiple of 100 of them.

/** As many digits as a float holds for sure. Beyond them, a half may have become a little less. */
const DIGITS = 15;

/** An amount as an invoice has it, with the currency's own decimals: "1404" in CLP, and "1403.507" in KWD. */
export function writeInvoiced(amount: number, currency?: string): string {
  const decimals = decimalsOf(currency);
  if (decimals === 2) return writeMoney(toCents(amount));
  const scale = 10 ** decimals;
  return (Math.round(Number((amount * scale).toPrecision(DIGITS))) / scale).toFixed(decimals);
}

/** The nearest amount that can be paid. */
export function toPayable(amount: number, currency?: string): Cents {
  return toCents(decimalsOf(currency) === 0 ? Number(writeInvoiced(amount, currency)) : amount);
}

/** The same for cents. A half goes up whatever its sign, so that adding a payable amount never turns the rounding. */
export function payable(amount: Cents, currency?: string): Cents {
  const step = stepOf(currency);
  const raised = amount + step / 2n;
  return raised - restOf(raised, step);
}

/**
 * Makes each part payable, so that they sum to their payable total, and to zero if they did. Those nearest to the next
 * step go up, and of equals the larger. A part that can be paid stays as it is.
 */
export function payableParts(amounts: readonly Cents[], currency?: string): Cents[] {
  const step = stepOf(currency);
  const parts = amounts.map((amount) => ({ rest: restOf(amount, step), cents: amount - restOf(amount, step) }));
  const missing = payable(sumCents(parts.map(({ rest }) => rest)), currency) / step;
  const byRest = parts.toSorted((a, b) => Number(b.rest - a.rest || b.cents - a.cents));
  for (const part of byRest.slice(0, Number(missing))) part.cents += step;
  return parts.map(({ cents }) => cents);
}

function stepOf(currency?: string): Cents {
  return decimalsOf(currency) === 0 ? 100n : 1n;
}

/** Over the step below, also for a negative amount. */
function restOf(amount: Cents, step: Cents): Cents {
  return ((amount % step) + step) % step;
}
