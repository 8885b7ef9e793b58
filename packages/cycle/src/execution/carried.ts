import {
  type Cents,
  type Evaluation,
  fromCents,
  gainInCents,
  isNoPlan,
  planBaseline,
  type PlanOptions,
  profitsInCents,
  tidy,
} from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { backorderedLines, lineKey, linesOf } from '../views/lines.js';
import { Quantities } from '../views/quantities.js';
import type { Position } from './actuals.js';
import { restOfHorizon } from './roll.js';

const CAUSES = {
  noPlan: msg(
    'After the firm periods, the members would have no feasible plans of their own. So the stock that those periods leave them cannot be valued, nor a settlement worked out. Making every period firm would avoid that.',
  ),
  timeLimit: msg(
    'Time ran out before the stock that the firm periods leave each member was valued, so no settlement can be worked out. A longer time limit would help.',
  ),
};

/** Without this figure there is no settlement, and so no deal. Its text names no member and no amount. */
export class CarriedUnknown extends Error {
  override readonly name = 'CarriedUnknown';
  readonly text: Text;

  constructor(cause: keyof typeof CAUSES) {
    super(CAUSES[cause].en);
    this.text = CAUSES[cause];
  }
}

/**
 * What the joint plan's firm periods leave each member, in stock, goods in transit and backorders, over what the
 * baseline's would: the difference in what it can earn from there when all plan alone. The next cycle counts that
 * as part of its baseline, so this cycle has to share it, or a buyer would be paid for goods that it then keeps.
 * Throws `CarriedUnknown` if a baseline from there fails, or is cut so short that it may be off by the whole gain.
 */
export async function carriedForward(
  snapshot: Snapshot,
  baseline: Evaluation,
  joint: Evaluation,
  options: PlanOptions = {},
): Promise<Cents[]> {
  const { companies, firmPeriods, periods } = snapshot.chainCase;
  const nothing = companies.map(() => 0n);
  const positions = [baseline, joint].map((plan) => plannedPosition(snapshot, plan));
  if (firmPeriods === periods.length || JSON.stringify(positions[0]) === JSON.stringify(positions[1])) return nothing;
  const gain = fromCents(gainInCents(baseline, joint));
  const later = await Promise.all(
    positions.map((position) => planBaseline(restOfHorizon(snapshot, position).chainCase, options)),
  );
  const [alone, together] = later.map((plan) => {
    if (isNoPlan(plan)) throw new CarriedUnknown(plan.status === 'infeasible' ? 'noPlan' : 'timeLimit');
    if (!plan.proven && (plan.doubt ?? Infinity) >= gain) throw new CarriedUnknown('timeLimit');
    return profitsInCents(plan);
  });
  return together!.map((profit, i) => profit - alone![i]!);
}

/** Where a plan expects the firm periods to end. */
export function plannedPosition(snapshot: Snapshot, evaluation: Evaluation): Position {
  const { companies, operations, firmPeriods = 1 } = snapshot.chainCase;
  const quantities = new Quantities(snapshot.chainCase, evaluation);
  const yields = new Map(operations.map((row) => [lineKey('PRODUCTION', row), 1 - (row.defectRate ?? 0)]));
  const backordered = backorderedLines(snapshot);
  const position: Position = { stocks: [], inTransit: [], backlogs: [] };
  for (const { id } of companies) {
    for (const each of linesOf(snapshot, id)) {
      const {
        line: { kind, key },
        leadTime,
      } = each;
      const { site, to, item, customer } = each.at as Record<'site' | 'to' | 'item' | 'customer', string>;
      const firm = quantities.expected(each, id).slice(0, firmPeriods).map(tidy);
      if (kind === 'STOCK') position.stocks.push({ site, item, quantity: firm.at(-1)! });
      if (kind === 'UNMET' && backordered.has(key)) position.backlogs.push({ customer, item, quantity: firm.at(-1)! });
      if (kind !== 'INBOUND' && kind !== 'TRANSFER' && kind !== 'PRODUCTION') continue;
      firm.forEach((quantity, period) => {
        const after = period + leadTime - firmPeriods;
        if (after >= 0)
          position.inTransit.push({ site: to ?? site, item, after, quantity: quantity * (yields.get(key) ?? 1) });
      });
    }
  }
  return position;
}
