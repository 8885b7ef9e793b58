import { at, groupBy, Lookup, obtain } from '@chainplan/lists';
import { type Evaluation, type OrderDates, tidy } from '@chainplan/planning';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, lineKey, unitValueOf } from '../views/line.js';
import { linesOf } from '../views/lines.js';
import { Quantities } from '../views/quantities.js';
import { orderDates } from './order-dates.js';
import { ORDER_TOLERANCE } from './order-state.js';

/** `PURCHASE` is from a member, and `REPLENISHMENT` on a lane that the seller manages. */
export type OrderKind = 'PURCHASE' | 'REPLENISHMENT' | 'TRANSFER' | 'PRODUCTION' | 'OUTSIDE_PURCHASE';

export interface PlannedOrder extends OrderDates {
  kind: OrderKind;
  lineKey: string;
  /** The member that gets the goods. */
  buyer: string;
  /** The member that ships them, if they travel on a lane. */
  seller: string | null;
  period: string;
  duePeriod: string;
  /** In the case's units. */
  quantity: number;
  unitValue: number;
  /** The line as each member concerned knows it. */
  sides: Map<string, CaseLine>;
}

/** Writes the orders of a snapshot's lines. */
export class OrderWriter {
  /** By line, each member's side of it. */
  private readonly sides = new Lookup<string, Map<string, CaseLine>>();
  /** By line, the member that gets the goods. */
  private readonly buyers = new Lookup<string, { buyer: string; side: CaseLine }>();
  private readonly managed: Set<string>;
  private readonly datesOf: ReturnType<typeof orderDates>;

  constructor(private readonly snapshot: Snapshot) {
    this.datesOf = orderDates(snapshot);
    this.managed = new Set(snapshot.managedLanes.map((lane) => lineKey('INBOUND', lane)));
    for (const { id } of snapshot.chainCase.companies) {
      for (const side of linesOf(snapshot, id)) {
        obtain(this.sides, side.line.key, () => new Map()).set(id, side);
        if (side.line.kind !== 'OUTBOUND') this.buyers.set(side.line.key, { buyer: id, side });
      }
    }
  }

  /** The orders that a plan calls for in the firm periods. */
  firmOrders(evaluation: Evaluation): PlannedOrder[] {
    const { chainCase } = this.snapshot;
    const quantities = new Quantities(chainCase, evaluation);
    return [...this.sides.keys()].flatMap((key) => {
      const { buyer, side } = this.buyers.of(key);
      const firm = quantities.expected(side, buyer).slice(0, chainCase.firmPeriods);
      return firm.flatMap((quantity, period) =>
        quantity > ORDER_TOLERANCE ? (this.order(key, period, tidy(quantity)) ?? []) : [],
      );
    });
  }

  /** Nothing for a line that takes no orders, such as a stock, nor for goods that come after the horizon, unless `due` names that period. */
  order(key: string, period: number, quantity: number, due?: string): PlannedOrder | undefined {
    const [sides, { buyer, side }] = [this.sides.of(key), this.buyers.of(key)];
    const { line, leadTime } = side;
    const kinds: Partial<Record<string, OrderKind>> = {
      INBOUND: this.managed.has(key) ? 'REPLENISHMENT' : 'PURCHASE',
      TRANSFER: 'TRANSFER',
      PRODUCTION: 'PRODUCTION',
      PURCHASE: 'OUTSIDE_PURCHASE',
    };
    const kind = kinds[line.kind];
    const { periods } = this.snapshot.chainCase;
    const duePeriod = due ?? periods[period + leadTime];
    if (!kind || !duePeriod) return undefined;
    const seller = kind === 'TRANSFER' ? buyer : line.partner;
    return {
      kind,
      lineKey: key,
      buyer,
      seller,
      period: at(periods, period),
      duePeriod,
      ...this.datesOf(side, period),
      quantity,
      unitValue: unitValueOf(side, period, quantity),
      sides,
    };
  }
}

/** What is still to leave of an order from an earlier cycle, and when it can. */
export interface OpenRest {
  lineKey: string;
  period: string;
  quantity: number;
}

/**
 * A plan asks for all that has to leave in a period. What earlier orders still bring is not ordered a second time.
 * Returns the orders that are left, and for each rest how much the plan counts on in which period.
 */
export function lessOpenRests<Rest extends OpenRest>(
  planned: readonly PlannedOrder[],
  rests: readonly Rest[],
): { orders: PlannedOrder[]; countedOn: { rest: Rest; period: string; quantity: number }[] } {
  const byLine = groupBy(
    rests.toSorted((a, b) => a.period.localeCompare(b.period)).map((rest) => ({ rest, left: rest.quantity })),
    ({ rest }) => rest.lineKey,
  );
  const countedOn: { rest: Rest; period: string; quantity: number }[] = [];
  const orders = planned.flatMap((order) => {
    let { quantity } = order;
    for (const open of byLine.get(order.lineKey) ?? []) {
      const part = open.rest.period <= order.period ? Math.min(quantity, open.left) : 0;
      if (part <= ORDER_TOLERANCE) continue;
      countedOn.push({ rest: open.rest, period: order.period, quantity: part });
      [quantity, open.left] = [tidy(quantity - part), open.left - part];
    }
    return quantity > ORDER_TOLERANCE ? { ...order, quantity } : [];
  });
  return { orders, countedOn };
}
