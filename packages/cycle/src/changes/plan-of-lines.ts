import { at, lookupBy } from '@chainplan/lists';
import type { LastPlan, Plan } from '@chainplan/planning';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, type LineKind, runKey } from '../views/line.js';
import { linesOf } from '../views/lines.js';
import type { PlanLine } from '../views/view.js';

/** A line's quantities by period, in the case's units. A period without one gets no row. */
export type QuantitiesOf = (line: CaseLine, code: string) => readonly (number | undefined)[];

/** The plan that has these quantities on the members' lines, with no scenarios. It has no setups. */
export function planOfLines(snapshot: Snapshot, quantitiesOf: QuantitiesOf): Omit<Plan, 'setups'> {
  const { companies, periods } = snapshot.chainCase;
  const lines = companies.flatMap(({ id }) =>
    linesOf(snapshot, id).map((each) => ({ each, quantities: quantitiesOf(each, id) })),
  );
  const rowsOf = <Row>(...kinds: LineKind[]): (Row & { period: string; quantity: number })[] =>
    lines
      .filter(({ each }) => kinds.includes(each.line.kind))
      .flatMap(({ each, quantities }) =>
        quantities.flatMap((quantity, t) =>
          quantity === undefined ? [] : { ...(each.at as Row), period: at(periods, t), scenario: null, quantity },
        ),
      );
  const overtime = lookupBy(rowsOf('OVERTIME'), runKey);
  return {
    shipments: rowsOf<Plan['shipments'][number]>('INBOUND', 'TRANSFER'),
    purchases: rowsOf<Plan['purchases'][number]>('PURCHASE'),
    scrap: rowsOf<Required<Plan>['scrap'][number]>('SCRAP'),
    shifts: rowsOf<Required<Plan>['shifts'][number]>('SHIFTS').map(({ quantity, ...row }) => ({
      ...row,
      count: quantity,
    })),
    trips: rowsOf<Required<Plan>['trips'][number]>('TRIPS').map(({ quantity, ...row }) => ({
      ...row,
      count: quantity,
    })),
    deliveries: rowsOf<Plan['deliveries'][number]>('SALE'),
    production: rowsOf<Plan['production'][number]>('PRODUCTION').map(({ quantity, ...row }) => {
      const extra = Math.min(quantity, overtime.get(runKey(row))?.quantity ?? 0);
      return { ...row, regular: quantity - extra, overtime: extra };
    }),
  };
}

/** What a cycle's standing plan, by member, says of the periods after its firm ones. */
export function lastPlanOf(snapshot: Snapshot, standing: ReadonlyMap<string, readonly PlanLine[]>): LastPlan {
  const { periods, firmPeriods = 1 } = snapshot.chainCase;
  const byMember = new Map([...standing].map(([code, lines]) => [code, lookupBy(lines, ({ key }) => key)]));
  const { shipments, purchases, production } = planOfLines(snapshot, ({ line, factor, leadTime }, code) =>
    // The plan sent nothing that would have arrived after its end, which says nothing of what was wanted.
    (byMember.get(code)?.get(line.key)?.quantities ?? []).map((quantity, t) =>
      t >= firmPeriods && t + leadTime < periods.length ? quantity / factor : undefined,
    ),
  );
  return { shipments, purchases, production };
}
