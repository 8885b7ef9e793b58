import { describeLine, type PlanLine, RECORDED_KINDS } from '@chainplan/cycle';
import { at, lookupBy } from '@chainplan/lists';
import { inEachLanguage, keyOf, msg, type Text } from '@chainplan/tables';
import type { ValueChange } from '../../core/audit/audit.js';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { WholeCycle } from '../../core/cycles/change.js';
import { firmPeriodsOf } from '../../core/cycles/horizon.js';
import { standingView } from '../../core/plans/standing.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { insertRows } from '../../platform/database/rows.js';
import { Refusal } from '../../platform/refusals/refusal.js';
import { RowChecks } from '../../platform/refusals/row-checks.js';
import { flagActuals } from '../orders/deviations.js';
import { Transport } from '../trips/transport.js';
import { requireOwnPeriodsOpen } from './execution.js';
import { keepSupplierOrders } from './supplier-orders.js';
import type { ActualInput } from './types.js';

const KIND_NAMES: Partial<Record<PlanLine['kind'], Text>> = {
  PURCHASE: msg('Bought'),
  PRODUCTION: msg('Started'),
  OVERTIME: msg('In overtime'),
  SHIFTS: msg('Extra shifts'),
  TRIPS: msg('Trips run'),
  SALE: msg('Sold'),
  SCRAP: msg('Scrapped'),
  UNMET: msg('Unmet'),
  STOCK: msg('Counted'),
};

/** A second figure for the same line and period replaces the first, and null removes it. */
export function recordActuals(actor: Actor, cycleId: string, inputs: readonly ActualInput[]): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOwnPeriodsOpen(change);
    const { tx, cycle, me } = change;
    const firm = firmPeriodsOf(cycle);
    const written = await writeActuals(tx, cycle, me.companyId, inputs);
    await keepSupplierOrders(change, cycle, me.companyId);
    await flagActuals(
      change,
      firm,
      written.map(({ line, period, after }) => ({
        line,
        period,
        quantity: after ?? at(line.quantities, firm.indexOf(period)),
      })),
    );
    await change.audit('recordActuals', msg('Recorded actuals ({count}).', { count: written.length }), [], () =>
      written.map(asChange),
    );
  });
}

export interface WrittenActual {
  line: PlanLine;
  period: string;
  before: number | null;
  after: number | null;
}

export function asChange({ line, period, before, after }: WrittenActual): ValueChange {
  const subject = inEachLanguage(
    (language) => `${describeLine(line)}, ${period}: ${KIND_NAMES[line.kind]?.[language]}`,
  );
  return { subject, before, after };
}

export async function writeActuals(
  tx: Transaction,
  cycle: WholeCycle,
  companyId: string,
  inputs: readonly ActualInput[],
): Promise<WrittenActual[]> {
  const [firm, own] = [firmPeriodsOf(cycle), { cycleId: cycle.id, companyId }];
  const { lines } = await standingView(tx, cycle, companyId);
  const byKey = lookupBy(
    lines.filter(({ kind }) => RECORDED_KINDS.includes(kind)),
    ({ key }) => key,
  );
  const hasTrips = inputs.some(({ lineKey }) => byKey.get(lineKey)?.kind === 'TRIPS');
  const ordered = hasTrips ? (await Transport.of(tx, cycle)).hauls().filter(({ isOrdered }) => isOrdered) : [];
  const checks = new RowChecks();
  inputs.forEach(({ lineKey, period, quantity = null }, i) => {
    const line = byKey.get(lineKey);
    checks.row = line && `${describeLine(line)}, ${period}`;
    checks.that(line, ['actuals', i, 'lineKey'], msg('This is none of your purchases, operations, sales or stocks.'));
    checks.period(period, firm, ['actuals', i, 'period']);
    if (quantity !== null) checks.quantity(quantity, ['actuals', i, 'quantity']);
    if (line?.kind !== 'TRIPS') return;
    checks.that(Number.isInteger(quantity ?? 0), ['actuals', i, 'quantity'], msg('It must be a whole number.'));
    checks.that(
      !ordered.some((haul) => haul.lineKey === lineKey),
      ['actuals', i, 'lineKey'],
      msg('Other members ship on this route, so its trips are orders. Record them there.'),
    );
  });
  checks.done();
  const keyOfActual = ({ lineKey, period }: ActualInput): string => keyOf(lineKey, period);
  const present = lookupBy(await tx.actual.findMany({ where: own }), keyOfActual);
  const latest = [...lookupBy(inputs, keyOfActual).values()];
  for (const actual of latest) {
    const { lineKey, period, quantity = null, replaces } = actual;
    const saved = present.get(keyOfActual(actual))?.quantity ?? null;
    if (replaces && saved !== (replaces.quantity ?? null) && saved !== quantity) {
      const line = describeLine(byKey.of(lineKey));
      throw new Refusal(
        'STALE',
        msg('{line}, {period}: someone else has changed this figure meanwhile.', { line, period }),
      );
    }
  }
  for (const period of new Set(latest.map((actual) => actual.period))) {
    const lineKey = { in: latest.flatMap((actual) => (actual.period === period ? actual.lineKey : [])) };
    await tx.actual.deleteMany({ where: { ...own, period, lineKey } });
  }
  await insertRows(
    tx,
    'Actual',
    latest.flatMap(({ lineKey, period, quantity = null }) =>
      quantity === null ? [] : { ...own, lineKey, period, quantity, isAssumed: false },
    ),
  );
  await announce(tx, `company:${companyId}`);
  return latest.map((actual) => ({
    ...{ line: byKey.of(actual.lineKey), period: actual.period },
    before: present.get(keyOfActual(actual))?.quantity ?? null,
    after: actual.quantity ?? null,
  }));
}
