import { gapOf, lineKey, type PlanLine, type PlanView } from '@chainplan/cycle';
import { groupBy, lookupBy } from '@chainplan/lists';
import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { describeGap, type Wording } from '../../core/exceptions/describe-gap.js';
import { type NewException, raise, thresholdsOf } from '../../core/exceptions/raise.js';
import { inputOf, viewIn } from '../../core/plans/plans.js';
import type { Participant } from '../../generated/client.js';
import { approvedPlanIdOf, type LocalInput } from '../local-plan/local-plan.js';

export type Approved = LocalInput & { view: PlanView };

export async function approvedBy({ tx }: Change, member: Participant): Promise<Approved> {
  const id = approvedPlanIdOf(member);
  return { ...(await inputOf<LocalInput>(tx, { id })), view: await viewIn(tx, id, member.companyId) };
}

const FOR_SELLER: Wording = {
  totals: ({ found, expected }) =>
    msg('the buyer plans to order {found}, and you forecast {expected}.', { found, expected }),
  shift: ({ total, moved, when }) =>
    msg('a shift in time. The buyer plans to order the {total} that you forecast, but {moved} of it {when}.', {
      total,
      moved,
      when,
    }),
};
const FOR_BUYER: Wording = {
  totals: ({ found, expected }) => msg('the seller offers {found}, and you request {expected}.', { found, expected }),
  shift: ({ total, moved, when }) =>
    msg('a shift in time. The seller offers the {total} that you request, but {moved} of it {when}.', {
      total,
      moved,
      when,
    }),
};

/** One end of a lane. `factor` is its own units in one of the case's. */
interface End {
  plan: Approved;
  line: PlanLine;
  factor: number;
}

interface Lane {
  seller: End;
  buyer: End;
  /** The seller's, in the case's units. */
  forecast: number[];
}

/**
 * Raises the exceptions that follow when `own` is published. A seller's forecast is its secret, so it alone hears how
 * the request differs from that. A buyer hears how the offer differs from its request once both are published.
 */
export async function compareLanes(change: Change, own: Approved, partner: Approved): Promise<void> {
  const flag = ({ plan, line }: End, expected: number[], found: number[], wording: Wording): NewException[] => {
    const gap = gapOf(line, expected, found, thresholdsOf(change).forecast);
    if (!gap) return [];
    const [{ companyId }, message] = [change.memberWith(plan.code), describeGap(gap, plan.view.periods, wording)];
    return [{ companyId, kind: 'FORECAST', subject: line.key, lineKey: line.key, value: gap.value, message }];
  };
  const bought = lanesBetween(partner, own);
  const published = change.memberWith(partner.code).published ? [...bought, ...lanesBetween(own, partner)] : [];
  await raise(change, [
    ...bought.flatMap(({ seller, buyer, forecast }) =>
      flag(
        seller,
        forecast.map((quantity) => quantity * seller.factor),
        inUnitsOf(seller, buyer),
        FOR_SELLER,
      ),
    ),
    ...published.flatMap(({ seller, buyer }) =>
      flag(buyer, buyer.line.quantities, inUnitsOf(buyer, seller), FOR_BUYER),
    ),
  ]);
}

function inUnitsOf(reader: End, { line, factor }: End): number[] {
  return line.quantities.map((quantity) => (quantity / factor) * reader.factor);
}

function lanesBetween(seller: Approved, buyer: Approved): Lane[] {
  const bought = lookupBy(buyer.view.lines, ({ key }) => key);
  const expectedOn = groupBy(seller.snapshot.expectedOrders, ({ at }) => lineKey('OUTBOUND', at));
  return seller.view.lines
    .filter(({ kind, partner }) => kind === 'OUTBOUND' && partner === buyer.code)
    .map((line) => {
      const expected = expectedOn.get(line.key) ?? [];
      const item = expected[0]?.at['item'];
      if (!item) throw new Error('A seller planned a lane without a forecast of its orders.');
      const forecast = expected.map(({ most }) => {
        if (most === undefined) throw new Error('An expected order has no quantity.');
        return most;
      });
      return { seller: endOf(seller, line, item), buyer: endOf(buyer, bought.of(line.key), item), forecast };
    });
}

function endOf(plan: Approved, line: PlanLine, item: string): End {
  const own = plan.snapshot.glossaries[plan.code]?.[item];
  if (!own) throw new Error('A member trades an item that is not among its own.');
  return { plan, line, factor: own.factor };
}
