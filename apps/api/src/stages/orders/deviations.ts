import { gapOf, type Line, type PlanLine } from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import { keyOf, msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { describeGap, type Wording } from '../../core/exceptions/describe-gap.js';
import { type NewException, raise, thresholdsOf, withdraw } from '../../core/exceptions/raise.js';
import type { Order, OrderSide } from '../../generated/client.js';

const WORDINGS = {
  CONFIRMATION: {
    totals: ({ found, expected }) => msg('{found} confirmed, against {expected} ordered.', { found, expected }),
  },
  DEVIATION: {
    totals: ({ found, expected }) => msg('{found} in fact, against {expected} planned.', { found, expected }),
  },
} satisfies Record<string, Wording>;

/** These lines are named only by their item and place, which does not say what is counted. */
const OF_LINES: Partial<Record<Line['kind'], Wording['totals']>> = {
  SCRAP: ({ found, expected }) => msg('{found} scrapped, against {expected} planned.', { found, expected }),
  STOCK: ({ found, expected }) => msg('{found} counted in stock, against {expected} planned.', { found, expected }),
  UNMET: ({ found, expected }) => msg('{found} of unmet demand, against {expected} planned.', { found, expected }),
  TRIPS: ({ found, expected }) => msg('Trips: {found}, against {expected} planned.', { found, expected }),
  SHIFTS: ({ found, expected }) => msg('Extra shifts: {found}, against {expected} planned.', { found, expected }),
};

interface Comparison {
  companyId: string;
  subject: string;
  line: Line;
  period: string;
  expected: number;
  found: number;
  unitValue: number;
}

/** Raises an exception for each comparison that is past the threshold, and withdraws those that no longer are. */
async function flag(change: Change, kind: keyof typeof WORDINGS, comparisons: readonly Comparison[]): Promise<void> {
  const threshold = thresholdsOf(change)[kind === 'CONFIRMATION' ? 'confirmation' : 'deviation'];
  await withdraw(
    change,
    comparisons.map((comparison) => ({ ...comparison, kind })),
  );
  const exceptions = comparisons.flatMap(
    ({ companyId, subject, line, period, expected, found, unitValue }): NewException | [] => {
      const gap = gapOf(
        { ...line, quantities: [], scenarios: [], unitValues: [unitValue] },
        [expected],
        [found],
        threshold,
      );
      return gap
        ? {
            companyId,
            kind,
            subject,
            lineKey: line.key,
            value: gap.value,
            message: describeGap(gap, [period], { totals: OF_LINES[line.kind] ?? WORDINGS[kind].totals }),
          }
        : [];
    },
  );
  await raise(change, exceptions);
}

/** Both ends of an order hear when `quantity`, in the chain's units, falls short of it. */
export function flagOrders(
  change: Change,
  kind: keyof typeof WORDINGS,
  orders: readonly { order: Order & { sides: OrderSide[] }; quantity: number }[],
): Promise<void> {
  const comparisons = orders.flatMap(({ order, quantity }) =>
    order.sides
      .filter(({ companyId }) => change.everyone.includes(companyId))
      .map(({ companyId, line, factor }) => ({
        companyId,
        subject: order.id,
        line,
        period: order.period,
        expected: order.quantity * factor,
        found: quantity * factor,
        unitValue: order.unitValue / factor,
      })),
  );
  return flag(change, kind, comparisons);
}

export function flagActuals(
  change: Change,
  periods: readonly string[],
  actuals: readonly { line: PlanLine; period: string; quantity: number }[],
): Promise<void> {
  const comparisons = actuals.map(({ line, period, quantity }) => {
    const i = periods.indexOf(period);
    return {
      companyId: change.me.companyId,
      subject: keyOf(line.key, period),
      line,
      period,
      expected: at(line.quantities, i),
      found: quantity,
      unitValue: at(line.unitValues, i),
    };
  });
  return flag(change, 'DEVIATION', comparisons);
}
