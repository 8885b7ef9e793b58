import {
  type Cents,
  type Evaluation,
  isNoPlan,
  planBaseline,
  type PlanOptions,
  profitsInCents,
  tidy,
} from '@chainplan/planning';
import type { Snapshot } from '../agreement/snapshot.js';
import { backorderedLines, lineKey, linesOf } from '../views/lines.js';
import { Quantities } from '../views/quantities.js';
import type { Position } from './actuals.js';
import { restOfHorizon } from './roll.js';

/**
 * What the joint plan's firm periods leave each member, in stock, goods in transit and backorders, over what the
 * baseline's would: the difference in what it can earn from there when all plan alone. The next cycle counts that
 * as part of its baseline, so this cycle has to share it, or a buyer would be paid for goods that it then keeps.
 * Zero where no periods are left, or no baseline can be found from there.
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
  const [alone, together] = await Promise.all(
    positions.map((position) => planBaseline(restOfHorizon(snapshot, position).chainCase, options)),
  );
  if (isNoPlan(alone!) || isNoPlan(together!)) return nothing;
  const without = profitsInCents(alone!);
  return profitsInCents(together!).map((profit, i) => profit - without[i]!);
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
