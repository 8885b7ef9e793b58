import type { OrderStep, StepKind } from '../execution/order-state.js';
import type { Line } from '../views/line.js';
import type { Book, Movement } from './movement.js';

/** A lane or a purchase as one member knows it. A transfer between its own sites has one side for both ends. */
export interface Side {
  line: Line;
  /** Own units in one of the case's. */
  factor: number;
}

type End = 'seller' | 'buyer';

/** What one unit of each step does. Only a receipt, of goods or of a return, makes stock. */
const EFFECTS = {
  DISPATCH: [
    ['seller', 'STOCK', -1],
    ['buyer', 'IN_TRANSIT', 1],
  ],
  RECEIPT: [
    ['buyer', 'IN_TRANSIT', -1],
    ['buyer', 'STOCK', 1],
  ],
  LOSS: [['buyer', 'IN_TRANSIT', -1]],
  RETURN: [
    ['buyer', 'STOCK', -1],
    ['buyer', 'IN_TRANSIT', 1],
  ],
  TAKE_BACK: [
    ['buyer', 'IN_TRANSIT', -1],
    ['seller', 'STOCK', 1],
  ],
} as const satisfies Partial<Record<StepKind, [End, Book, number][]>>;

function movesGoods(kind: StepKind): kind is keyof typeof EFFECTS {
  return kind in EFFECTS;
}

/** What a step moves, in the period in which it is booked. A reversal moves the opposite of the step that it reverses. */
export function flowOf(
  step: OrderStep,
  steps: readonly OrderStep[],
): { kind: keyof typeof EFFECTS; period: string; happened: string; quantity: number } | undefined {
  const { kind, period, quantity } = steps.find(({ id }) => id === step.reversesId) ?? step;
  if (!movesGoods(kind)) return undefined;
  return { kind, period: step.booked, happened: period, quantity: step.reversesId ? -quantity : quantity };
}

/** The entries that a step makes in the ledger of one end. */
export function movementsOfStep(step: OrderStep, steps: readonly OrderStep[], end: End, side: Side): Movement[] {
  const flow = flowOf(step, steps);
  // An outside supplier has no stock here.
  if (!flow || (side.line.kind === 'PURCHASE' && end === 'seller')) return [];
  const { item, itemName, unit } = side.line;
  return EFFECTS[flow.kind]
    .filter(([whose]) => whose === end)
    .map(([, book, sign]) => ({
      ...flow,
      ...{ book, place: siteAt(end, side), item, itemName, unit },
      quantity: sign * flow.quantity * side.factor,
    }));
}

export function siteAt(end: End, { line }: Side): string {
  const site = end === 'buyer' && line.kind === 'TRANSFER' ? line.partnerSite : line.site;
  if (site === null) throw new TypeError('Only a lane has two ends.');
  return site;
}
