import { lookupBy } from '@chainplan/lists';
import {
  describeHindrance,
  type Evaluation,
  type OrderPromise,
  type OrderTrace,
  OrderTracer,
  type Plan,
  type PlanOptions,
  STEP_KINDS,
  tidy,
} from '@chainplan/planning';
import { checkJoinedCase, type Text } from '@chainplan/tables';
import { localPart, ownedBy, ownerOf } from '../agreement/ids.js';
import { glossaryOf, itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import { orderDates } from '../execution/order-dates.js';
import { lineKey, type LineKind } from './line.js';
import { linesOf } from './lines.js';
import { ownPlaceOf } from './places.js';

/** In the member's own codes and units. */
export interface OwnPromise extends OrderPromise {
  itemName: string;
  unit: string | null;
}

export interface OwnTrace {
  steps: (Omit<OrderTrace['steps'][number], 'at' | 'item'> & { label: Text; unit: string | null })[];
  causes: Text[];
}

/** A snapshot's case has no days, so its evaluation does not know on which day of a period goods come. */
export function datedPromises(
  { chainCase, timing }: Snapshot,
  { plan, customerOrders = [] }: Evaluation,
): OrderPromise[] {
  if (!timing || customerOrders.length === 0) return customerOrders;
  return new OrderTracer(checkJoinedCase(chainCase), plan, undefined, timing).promises;
}

/** A member's open orders, by their due dates. */
export function promisesFor(snapshot: Snapshot, code: string, promises: readonly OrderPromise[]): OwnPromise[] {
  return promises
    .filter(({ order, status }) => ownerOf(order) === code && status !== 'delivered')
    .map((promise) => {
      const { code: item, name: itemName, unit, factor } = itemKnownTo(snapshot, code, promise.item);
      return {
        ...promise,
        ...{ order: localPart(promise.order), customer: localPart(promise.customer), item, itemName, unit },
        quantity: tidy(promise.quantity * factor),
        parts: promise.parts.map((part) => ({ ...part, quantity: tidy(part.quantity * factor) })),
        unpromised: tidy(promise.unpromised * factor),
      };
    })
    .sort((a, b) => a.due.localeCompare(b.due) || a.order.localeCompare(b.order));
}

/** What one of a member's orders waits for, as far as its own sites and lanes reach. It names the order by its own codes. */
export async function traceFor(
  snapshot: Snapshot,
  { plan }: Evaluation,
  { code, order, item }: { code: string; order: string; item: string },
  options: PlanOptions,
): Promise<OwnTrace> {
  const [id = ''] = Object.entries(glossaryOf(snapshot, code)).find(([, own]) => own.code === item) ?? [];
  const tracer = new OrderTracer(
    checkJoinedCase(snapshot.chainCase),
    withOwnDates(snapshot, code, plan),
    code,
    snapshot.timing,
  );
  const { steps, causes, note } = await tracer.trace(ownedBy(code, order), id, options);
  const nameOf = (at: OrderTrace['causes'][number]['at']): string =>
    [at['order'] && localPart(at['order']), ownPlaceOf(snapshot, code, at).name].filter(Boolean).join(', ');
  return {
    steps: steps.map(({ at, item, ...step }) => {
      const { factor, unit } = itemKnownTo(snapshot, code, item);
      const quantity = step.quantity && tidy(step.quantity * factor);
      return { ...step, label: STEP_KINDS[step.kind], place: nameOf(at), quantity, unit };
    }),
    causes: [...causes.map(({ kind, at }) => describeHindrance(kind, nameOf(at))), ...(note ? [note] : [])],
  };
}

/** The plan with the dates that the member's orders have, or will have. */
function withOwnDates(snapshot: Snapshot, code: string, plan: Plan): Plan {
  const [datesOf, lines] = [orderDates(snapshot), lookupBy(linesOf(snapshot, code), ({ line }) => line.key)];
  const dated = <Row extends { period: string }>(kind: LineKind, rows: Row[]): Row[] =>
    rows.map((row) => {
      const line = lines.get(lineKey(kind, row));
      return { ...row, ...(line && datesOf(line, snapshot.chainCase.periods.indexOf(row.period))) };
    });
  return {
    ...plan,
    purchases: dated('PURCHASE', plan.purchases),
    production: dated('PRODUCTION', plan.production),
    shipments: dated('INBOUND', plan.shipments),
  };
}
