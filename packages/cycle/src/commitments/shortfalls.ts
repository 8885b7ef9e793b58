import { zip } from '@chainplan/lists';
import {
  type Cents,
  type Evaluation,
  fromCents,
  type Plan,
  type Statement,
  sumCents,
  sumOf,
  tidy,
  toCents,
  total,
} from '@chainplan/planning';
import { type ChainCase, rowsIn } from '@chainplan/tables';
import { type Commitment, takenWhileFirm } from '../agreement/commitments.js';
import { ORDER_TOLERANCE } from '../execution/order-state.js';
import { toPayable } from '../payable.js';
import { type OrderOnLine, uptakeOf } from './uptake.js';

/** What a buyer pays its seller for the part of a commitment that it has not taken. */
export interface Shortfall {
  seller: string;
  buyer: string;
  /** The last period of the span. */
  last: string;
  amount: Cents;
}

/** For a span that is over. */
export function shortfallOf(commitment: Commitment, orders: readonly OrderOnLine[], currency?: string): Shortfall {
  const { seller, buyer, last, least, shortfallPrice = 0 } = commitment;
  const { taken, excused } = uptakeOf(commitment, orders);
  const short = tidy(least - taken - excused);
  return { seller, buyer, last, amount: short > ORDER_TOLERANCE ? toPayable(short * shortfallPrice, currency) : 0n };
}

/** A replay knows only of its own periods' departures. In place of its shortfalls come those that are really paid. */
export function withShortfalls(
  evaluation: Evaluation,
  periods: readonly string[],
  shortfalls: readonly Shortfall[],
): Evaluation {
  const companies = evaluation.companies.map((company) => {
    const { shortfallEarned, shortfallPaid, ...others } = company.statement;
    const as = (end: 'seller' | 'buyer', sign: bigint): number[] =>
      periods.map((period) =>
        fromCents(sign * sumCents(shortfalls.map((s) => (s[end] === company.id && s.last === period ? s.amount : 0n)))),
      );
    const [earned, paid] = [as('seller', 1n), as('buyer', -1n)];
    const statement: Statement = {
      ...others,
      ...(earned.some(Boolean) && { shortfallEarned: earned }),
      ...(paid.some(Boolean) && { shortfallPaid: paid }),
    };
    return { ...company, statement, profit: sumOf(Object.values(statement), total) };
  });
  return { ...evaluation, companies };
}

/**
 * By company, the shortfalls that a plan's firm periods hold for spans that go on after them. That happens when every
 * period is firm. They are not paid yet, so they are part of what the plan carries forward.
 */
export function shortfallsPutOff(chainCase: ChainCase, plan: Plan, goingOn: readonly Commitment[]): Cents[] {
  const { companies, periods, firmPeriods = 1 } = chainCase;
  const taken = takenWhileFirm(chainCase, plan);
  const keys = new Set(goingOn.map(({ key }) => key));
  const rows = rowsIn(chainCase, 'commitments').filter(
    ({ id, last }) => periods.indexOf(last) < firmPeriods && keys.has(id),
  );
  const amounts = rows.map(({ id, least = 0, shortfallPrice = 0 }) =>
    toCents(Math.max(0, least - (taken[id] ?? 0)) * shortfallPrice),
  );
  return companies.map(({ id }) =>
    sumCents(
      zip(rows, amounts).map(([{ seller, buyer }, amount]) => amount * (BigInt(seller === id) - BigInt(buyer === id))),
    ),
  );
}
