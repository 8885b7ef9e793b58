import {
  type Actual,
  backorderedLines,
  describeLine,
  explainTo,
  type PlanLine,
  RECORDED_KINDS,
} from '@chainplan/cycle';
import { sumOf } from '@chainplan/planning';
import { keyOf, msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import { viewIn } from '../../core/plans/plans.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { manyBadInputs, Refusal } from '../../platform/refusals/refusal.js';
import { flagActuals, flagOrders } from './deviations.js';
import { type Execution, executionOf, moved } from './happenings.js';
import { requireOwnPeriodsOpen } from './order-steps.js';
import type { ActualInput } from './types.js';

/** A second figure for the same line and period replaces the first, and null removes it. */
export function recordActuals(actor: Actor, cycleId: string, inputs: readonly ActualInput[]): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOwnPeriodsOpen(change);
    const {
      tx,
      cycle,
      me: { companyId },
    } = change;
    const firm = firmPeriodsOf(cycle);
    const lines = new Map((await recordedLines(change, change.me)).map((line) => [line.key, line]));
    const actuals = checked((checks) =>
      inputs.map(({ lineKey, period, quantity = null }, i) => {
        checks.that(
          lines.has(lineKey),
          ['actuals', i, 'lineKey'],
          msg('This is none of your purchases, operations, sales or stocks.'),
        );
        checks.period(period, firm, ['actuals', i, 'period']);
        if (quantity !== null) checks.quantity(quantity, ['actuals', i, 'quantity']);
        return { line: lines.get(lineKey)!, period, quantity };
      }),
    );
    const latest = new Map(actuals.map((actual) => [keyOf(actual.line.key, actual.period), actual]));
    for (const period of firm) {
      const lineKey = { in: actuals.filter((actual) => actual.period === period).map(({ line }) => line.key) };
      await tx.actual.deleteMany({ where: { cycleId, companyId, period, lineKey } });
    }
    await tx.actual.createMany({
      data: [...latest.values()].flatMap(({ line, period, quantity }) =>
        quantity === null ? [] : { cycleId, companyId, lineKey: line.key, period, quantity },
      ),
    });
    await flagActuals(
      change,
      firm,
      [...latest.values()].map(({ line, period, quantity }) => ({
        line,
        period,
        quantity: quantity ?? line.quantities[firm.indexOf(period)]!,
      })),
    );
    await change.audit('recordActuals', msg('Recorded actuals ({count}).', { count: latest.size }));
  });
}

async function recordedLines({ tx, cycle }: Change, { companyId }: Participant): Promise<PlanLine[]> {
  return (await viewIn(tx, cycle.agreedPlanId!, companyId)).lines.filter(({ kind }) => RECORDED_KINDS.includes(kind));
}

/**
 * What a member has not recorded yet, as planned. Demand is taken as planned, so what was not sold counts as unmet.
 * Stock is left out: it follows from the rest.
 */
export async function unrecorded(
  change: Change,
  member: Participant,
  { snapshot, actuals }: Pick<Execution, 'snapshot' | 'actuals'>,
): Promise<(Actual & { line: PlanLine })[]> {
  const recorded = new Map(
    actuals
      .filter((actual) => actual.member === member.code)
      .map(({ lineKey, period, quantity }) => [keyOf(lineKey, period), quantity]),
  );
  const backordered = backorderedLines(snapshot);
  const [lines, firm] = [await recordedLines(change, member), firmPeriodsOf(change.cycle)];
  const offPlan = (line: PlanLine, i: number): number =>
    (recorded.get(keyOf(line.key, firm[i])) ?? line.quantities[i]!) - line.quantities[i]!;

  return lines
    .filter(({ kind }) => kind !== 'STOCK')
    .flatMap((line) => {
      const sales =
        line.kind === 'UNMET'
          ? lines.filter(
              ({ kind, customer, item }) => kind === 'SALE' && customer === line.customer && item === line.item,
            )
          : [];
      let openOverPlan = 0;
      return firm.flatMap((period, i) => {
        const given = recorded.get(keyOf(line.key, period));
        const quantity =
          given ?? Math.max(0, line.quantities[i]! + openOverPlan - sumOf(sales, (sale) => offPlan(sale, i)));
        if (backordered.has(line.key)) openOverPlan = quantity - line.quantities[i]!;
        return given === undefined && quantity > 0
          ? { member: member.code, lineKey: line.key, line, period, quantity }
          : [];
      });
    });
}

/** After this the company dispatches and records no more, and what it has not dispatched is short. */
export function closePeriods(actor: Actor, cycleId: string, restAsPlanned: boolean): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOwnPeriodsOpen(change);
    const { tx, cycle, me } = change;
    const { snapshot, actuals, consignments, replay } = await executionOf(tx, cycle);
    const open = await unrecorded(change, me, { snapshot, actuals });
    const required = open.filter(({ line }) => !restAsPlanned && line.kind !== 'OVERTIME');
    const filled = restAsPlanned ? open : [];
    const reasons =
      required.length > 0
        ? required.map(({ line, period }) =>
            msg('{line}, {period}: record what happened.', { line: describeLine(line), period }),
          )
        : replay({ actuals: [...actuals, ...filled], consignments }).shortfalls.flatMap(
            (breach) => explainTo(snapshot, me.code, breach) ?? [],
          );
    if (reasons.length > 0) {
      const { text: summary, details } = manyBadInputs(reasons.map((message) => ({ path: ['cycleId'], message })));
      throw new Refusal('NOT_NOW', msg('Your records are not complete. {summary}', { summary }), details);
    }

    await tx.actual.createMany({
      data: filled.map(({ lineKey, period, quantity }) => ({
        cycleId,
        companyId: me.companyId,
        lineKey,
        period,
        quantity,
      })),
    });
    const sold = await tx.order.findMany({
      where: { cycleId, sellerId: me.companyId },
      include: { steps: true, sides: true },
    });
    await flagOrders(
      change,
      'DEVIATION',
      sold.map((order) => ({ order, quantity: moved(order, 'DISPATCH') })),
    );
    await change.mark([me.companyId], { closed: true });
    await change.audit('closePeriods', msg('Closed the firm periods.'), change.everyone);
  });
}
