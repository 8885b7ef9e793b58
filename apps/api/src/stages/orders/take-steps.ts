import { stateOf } from '@chainplan/cycle';
import { groupBy, lookupBy } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import { audit, type ValueChange } from '../../core/audit/audit.js';
import { findLaneOrders, sideOf, type WholeOrder } from '../../core/books/orders.js';
import { findSupplierOrders, isSupplierOrder } from '../../core/books/supplier-orders.js';
import { changeChain } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import { notify } from '../../core/notifications/notify.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { readFor } from '../../platform/database/rows.js';
import type { Checks } from '../../platform/refusals/checks.js';
import { found, type Path } from '../../platform/refusals/refusal.js';
import { RowChecks } from '../../platform/refusals/row-checks.js';
import { flagShortfalls } from '../commitments/use.js';
import { announceToCarriers } from './carriers.js';
import { readOrders } from './order-list.js';
import { type NewStep, StepWriter } from './step-writer.js';
import type { OrderType } from './types.js';

/** What a caller may say of a step. Quantities are in its own units. */
export interface StepRequest {
  orderId: string;
  quantity?: number | null;
  period?: string | null;
  reference?: string | null;
  reason?: string | null;
  undispatched?: boolean | null;
  /** The step to reverse. */
  stepId?: string;
}

export interface Handling {
  change: Change;
  checks: Checks;
  writer: StepWriter;
  order: WholeOrder;
  input: StepRequest;
  path: Path;
  /** The caller's end. On a transfer, where it is both, the one that the step is for. */
  end: 'SELLER' | 'BUYER';
  /** The input's quantity in the chain's units. Without one, and within a screen's rounding of it, it is `rest`. */
  quantityOr: (rest: number) => number;
  /** Adds the step, unless something is wrong. */
  add: (step: Omit<NewStep, 'by' | 'reason'>) => void;
}

export interface Step {
  action: string;
  /** Without it, either end may take the step. */
  by?: 'SELLER' | 'BUYER';
  did: Text;
  handle: (handling: Handling) => void;
  /** On an order with an outside supplier, where the step is its buyer's. Without it, the step is refused there. */
  withSupplier?: (handling: Handling) => void;
}

/** Screens show quantities to two places. */
export const SHOWN_ROUNDING = 0.005;

/** Takes one step on many orders: all of them, or none. They may be of the cycle named, or of any before it. */
export async function handleOrders(
  actor: Actor,
  cycleId: string,
  step: Step,
  inputs: readonly StepRequest[],
  { requestId, pathOf }: { requestId?: string | null; pathOf?: (place: number) => Path } = {},
): Promise<OrderType[]> {
  await changeChain(actor, cycleId, (change) =>
    once(change.tx, actor, requestId, [step.action, inputs], async () => {
      await takeStep(change, step, inputs, { pathOf, namesOrders: !pathOf });
      return [];
    }),
  );
  return readFor(idsIn(inputs), (ids) => readOrders(actor, { id: { in: ids } }));
}

function idsIn(inputs: readonly StepRequest[]): string[] {
  return [...new Set(inputs.map(({ orderId }) => orderId))];
}

interface Reporting {
  pathOf?: (place: number) => Path;
  /** Each problem starts with its order's number. */
  namesOrders?: boolean;
}

/** `change` is of the chain's latest cycle. A company that has left the chain can still finish its orders. */
export async function takeStep(
  change: Change,
  step: Step,
  inputs: readonly StepRequest[],
  { pathOf = (place) => ['orders', place], namesOrders }: Reporting = {},
): Promise<void> {
  const { tx, cycle } = change;
  if (cycle.stage === 'CLOSED') change.requireStage('EXECUTION');
  const me = found(change.actor).company.id;
  const own = { chainId: cycle.chainId, OR: [{ buyerId: me }, { sellerId: me }] };
  const named = await readFor(idsIn(inputs), async (ids) => {
    const where = { ...own, id: { in: ids } };
    return [...(await findLaneOrders(tx, where)), ...(await findSupplierOrders(tx, where))];
  });
  const orders = lookupBy(named, ({ id }) => id);
  const before = lookupBy(
    [...orders.values()].map((order) => ({ ...order, steps: [...order.steps] })),
    ({ id }) => id,
  );
  const [checks, writer] = [new RowChecks(), new StepWriter(change)];
  for (const [place, input] of inputs.entries()) {
    const [order, path] = [orders.get(input.orderId), pathOf(place)];
    const { number } = order ?? found(await tx.order.findFirst({ where: { ...own, id: input.orderId } }));
    if (namesOrders) checks.row = number;
    if (!order) {
      checks.that(false, path, msg('Record production and outside purchases as actuals.'));
      continue;
    }
    const handle = isSupplierOrder(order) ? step.withSupplier : step.handle;
    if (!handle) {
      checks.that(
        false,
        path,
        msg('An order with an outside supplier can be received, put off, or recorded as not coming.'),
      );
      continue;
    }
    const end = isSupplierOrder(order) ? 'BUYER' : (step.by ?? (order.sellerId === me ? 'SELLER' : 'BUYER'));
    if (
      !checks.that(
        (end === 'SELLER' ? order.sellerId : order.buyerId) === me,
        path,
        msg("This step is the other company's."),
      )
    )
      continue;
    const given = input.quantity ?? undefined;
    if (given !== undefined && !checks.quantity(given, [...path, 'quantity'])) continue;
    const { factor } = sideOf(order, me);
    const quantityOr = (rest: number): number =>
      given === undefined || (given > 0 && Math.abs(given - rest * factor) <= SHOWN_ROUNDING) ? rest : given / factor;
    const reason = input.reason ? checks.prose(input.reason, [...path, 'reason']) : null;
    const add: Handling['add'] = (taken) => void (checks.hold && writer.add(order, { ...taken, by: end, reason }));
    handle({ change, checks, writer, order, input, path, end, quantityOr, add });
  }
  checks.done();
  await writer.save();
  await flagShortfalls(change);
  await announce(tx, `company:${me}`);
  await announceToCarriers(change, [...orders.values()]);
  await tellPartners(
    change,
    step,
    [...orders.values()].map((order) => ({ before: before.of(order.id), order })),
  );
}

async function tellPartners(
  change: Change,
  { action, did }: Step,
  changed: readonly { before: WholeOrder; order: WholeOrder }[],
): Promise<void> {
  const { id: me, name } = found(change.actor).company;
  for (const [partner, own] of groupBy(changed, ({ order }) =>
    order.buyerId === me ? order.sellerId : order.buyerId,
  )) {
    const numbers = own.map(({ order }) => order.number).join(', ');
    await audit(change.tx, change.actor, {
      ...{ action, cycleId: own[0].order.cycleId, alsoFor: [partner] },
      message: msg('{name} {did}: {numbers}.', { name, did, numbers }),
      changesFor: (companyId) => own.flatMap(({ before, order }) => changedFigures(before, order, companyId)),
    });
    if (partner !== me) await notify(change, [partner], msg('{name} has {did}.', { name, did }), { screen: 'orders' });
  }
}

const FIGURES = [
  ['quantity', msg('Ordered')],
  ['confirmed', msg('Confirmed')],
  ['dispatched', msg('Dispatched')],
  ['received', msg('Received')],
  ['lost', msg('Lost')],
  ['returned', msg('Returned')],
  ['takenBack', msg('Taken back')],
  ['toDispatch', msg('Still to dispatch')],
] as const;

/** An order's figures before and after, in the units of one of its ends. */
function changedFigures(before: WholeOrder, after: WholeOrder, companyId: string): ValueChange[] {
  const { factor } = sideOf(after, companyId);
  const [old, now] = [
    { ...before, ...stateOf(before) },
    { ...after, ...stateOf(after) },
  ];
  const subjectOf = (label: Text): Text => inEachLanguage((language) => `${after.number}: ${label[language]}`);
  const own = (quantity: number | null): number | null => quantity && tidy(quantity * factor);
  return [
    ...FIGURES.filter(([name]) => old[name] !== now[name]).map(([name, label]) => ({
      subject: subjectOf(label),
      before: own(old[name]),
      after: own(now[name]),
    })),
    isSupplierOrder(after)
      ? { subject: subjectOf(msg('Arrives in')), before: old.duePeriod, after: now.duePeriod }
      : { subject: subjectOf(msg('Leaves in')), before: old.promised, after: now.promised },
  ];
}
