import { sumOf, tidy } from '@chainplan/planning';
import type { Calendar } from '@chainplan/tables';

/** An order this close to its quantity, in the case's units, is complete. */
export const ORDER_TOLERANCE = 1e-6;

/**
 * `TAKE_BACK` is the seller's receipt of returned goods. `CHANGE` is a change that the members have accepted, and
 * `COUNTED_ON` the part of an earlier order that a later cycle's plan takes in place of a new one.
 */
export type StepKind =
  | 'DISPATCH'
  | 'RECEIPT'
  | 'PROMISE'
  | 'CLOSE_SHORT'
  | 'CANCEL'
  | 'LOSS'
  | 'RETURN'
  | 'TAKE_BACK'
  | 'CHANGE'
  | 'COUNTED_ON'
  | 'REVERSAL';

/** Steps are never changed or removed. Quantities are in the case's units. */
export interface OrderStep {
  id: string;
  kind: StepKind;
  by: 'SELLER' | 'BUYER' | 'PLATFORM';
  /** When it happened, or for a promise, when the goods will leave. */
  period: string;
  /** The period whose books hold it. That is a later one if its own was closed by then. */
  booked: string;
  quantity: number;
  reversesId: string | null;
}

/** An order on a lane, with its steps in the order in which they were taken. */
export interface LaneOrder<Step extends OrderStep = OrderStep> {
  period: string;
  duePeriod: string;
  quantity: number;
  confirmed: number | null;
  /** Its rest is not wanted any more, whatever its steps say. */
  lapsed?: boolean;
  steps: readonly Step[];
}

/** The steps that are neither reversed nor a reversal. */
export function standingSteps<Step extends Pick<OrderStep, 'id' | 'reversesId'> & { kind: string }>(
  { steps }: { steps: readonly Step[] },
  kind?: Step['kind'],
): Step[] {
  const reversed = new Set(steps.map(({ reversesId }) => reversesId));
  return steps.filter((step) => (kind ? step.kind === kind : step.kind !== 'REVERSAL') && !reversed.has(step.id));
}

/** What an order's steps of one kind add up to; with `upTo`, only until that period. */
export function moved(order: Pick<LaneOrder, 'steps'>, kind: StepKind, upTo?: string): number {
  return sumOf(standingSteps(order, kind), (step) => (upTo === undefined || step.period <= upTo ? step.quantity : 0));
}

export interface OrderState {
  dispatched: number;
  received: number;
  lost: number;
  returned: number;
  takenBack: number;
  /** What may still leave. Lost goods are among it, so that they can be replaced. */
  toDispatch: number;
  /** Below zero while the buyer has received more than the seller has recorded. */
  underWay: number;
  toTakeBack: number;
  /** When the rest is to leave. */
  promised: string;
  isClosedShort: boolean;
  /** The ends that want the rest cancelled. */
  cancelledBy: Set<OrderStep['by']>;
  /** The period in which the second end agreed. */
  cancelledIn: string | undefined;
  /** The rest that it agreed to. */
  cancelled: number;
  /** Whether any goods have still to move. */
  isOpen: boolean;
}

export function stateOf(order: LaneOrder): OrderState {
  const [dispatched, received, lost] = [moved(order, 'DISPATCH'), moved(order, 'RECEIPT'), moved(order, 'LOSS')];
  const [returned, takenBack] = [moved(order, 'RETURN'), moved(order, 'TAKE_BACK')];
  const isClosedShort = order.lapsed === true || standingSteps(order, 'CLOSE_SHORT').length > 0;
  const { cancelledBy, cancelledIn, cancelled } = cancellationOf(order);
  const rest = (order.confirmed ?? order.quantity) - dispatched + lost;
  const toDispatch = isClosedShort || cancelledIn ? 0 : Math.max(0, beyondNoise(rest));
  const [underWay, toTakeBack] = [beyondNoise(dispatched - received - lost), beyondNoise(returned - takenBack)];
  return {
    ...{ dispatched, received, lost, returned, takenBack, toDispatch, underWay, toTakeBack },
    ...{ isClosedShort, cancelledBy, cancelledIn, cancelled },
    promised: standingSteps(order, 'PROMISE').at(-1)?.period ?? order.period,
    isOpen: toDispatch > 0 || underWay !== 0 || toTakeBack > 0,
  };
}

function beyondNoise(quantity: number): number {
  return Math.abs(quantity) > ORDER_TOLERANCE ? quantity : 0;
}

/** It takes both ends to cancel, and both to take that back. */
function cancellationOf({ steps }: LaneOrder): Pick<OrderState, 'cancelledBy' | 'cancelledIn' | 'cancelled'> {
  const wishes = new Map<string | null, OrderStep['by']>();
  let agreement: OrderStep | undefined;
  for (const step of steps) {
    const { id, kind, by, reversesId } = step;
    if (kind === 'CANCEL') wishes.set(id, by);
    else if (!wishes.delete(reversesId)) continue;
    const ends = new Set(wishes.values()).size;
    if (ends !== 1) agreement = ends === 0 ? undefined : (agreement ?? step);
  }
  return { cancelledBy: new Set(wishes.values()), cancelledIn: agreement?.period, cancelled: agreement?.quantity ?? 0 };
}

/** What became of the goods of one dispatch. */
export interface Parcel {
  period: string;
  quantity: number;
  lost: number;
  underWay: number;
}

/** The oldest goods arrive first, or are the first to be lost. With `before`, only receipts before that period count. */
export function parcelsOf(order: Pick<LaneOrder, 'steps'>, before?: string): Parcel[] {
  const steps = standingSteps(order).toSorted((a, b) => a.period.localeCompare(b.period));
  const parcels = steps.flatMap(({ kind, period, quantity }) =>
    kind === 'DISPATCH' ? { period, quantity, lost: 0, underWay: quantity } : [],
  );
  for (const { kind, period, quantity } of steps) {
    if (kind !== 'LOSS' && kind !== 'RECEIPT') continue;
    if (kind === 'RECEIPT' && before !== undefined && period >= before) continue;
    let rest = quantity;
    for (const parcel of parcels) {
      const part = Math.min(rest, parcel.underWay);
      parcel.underWay = beyondNoise(tidy(parcel.underWay - part));
      if (kind === 'LOSS') parcel.lost += part;
      rest -= part;
    }
  }
  return parcels;
}

/** When goods of this order are due that leave in a period. */
export function dueIfSentIn(left: string, { period, duePeriod }: Omit<LaneOrder, 'steps'>, calendar: Calendar): string {
  return calendar.shift(left, calendar.between(period, duePeriod));
}

/** The most that can arrive or be lost in a period, so that in none from then on more has come than had left. */
export function underWayFrom(order: Pick<LaneOrder, 'steps'>, period: string): number {
  const from = [period, ...order.steps.map((step) => step.period).filter((later) => later > period)];
  return Math.min(
    ...from.map((upTo) => moved(order, 'DISPATCH', upTo) - moved(order, 'RECEIPT', upTo) - moved(order, 'LOSS', upTo)),
  );
}
