import { type Evaluation, tidy } from '@chainplan/planning';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, lineKey, linesOf } from '../views/lines.js';
import { Quantities } from '../views/quantities.js';

/** `PURCHASE` is from a member, and `REPLENISHMENT` on a lane that the seller manages. */
export type OrderKind = 'PURCHASE' | 'REPLENISHMENT' | 'TRANSFER' | 'PRODUCTION' | 'OUTSIDE_PURCHASE';

export interface PlannedOrder {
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
  private readonly sides = new Map<string, Map<string, CaseLine>>();
  private readonly managed: Set<string>;

  constructor(private readonly snapshot: Snapshot) {
    this.managed = new Set(snapshot.managedLanes.map((lane) => lineKey('INBOUND', lane)));
    for (const { id } of snapshot.chainCase.companies) {
      for (const side of linesOf(snapshot, id))
        this.sides.set(side.line.key, (this.sides.get(side.line.key) ?? new Map<string, CaseLine>()).set(id, side));
    }
  }

  /** The orders that a plan calls for in the firm periods. */
  firmOrders(evaluation: Evaluation): PlannedOrder[] {
    const { chainCase } = this.snapshot;
    const quantities = new Quantities(chainCase, evaluation);
    return [...this.sides].flatMap(([key, sides]) => {
      const [code, side] = [...sides][0]!;
      const firm = quantities.expected(side, code).slice(0, chainCase.firmPeriods);
      return firm.flatMap((quantity, period) =>
        quantity > 1e-6 ? (this.order(key, period, tidy(quantity)) ?? []) : [],
      );
    });
  }

  /** Nothing for a line that takes no orders, such as a stock. */
  order(key: string, period: number, quantity: number): PlannedOrder | undefined {
    const sides = this.sides.get(key)!;
    const [buyer, { line, values, leadTime }] = [...sides].find(([, side]) => side.line.kind !== 'OUTBOUND')!;
    const kinds: Partial<Record<string, OrderKind>> = {
      INBOUND: this.managed.has(key) ? 'REPLENISHMENT' : 'PURCHASE',
      TRANSFER: 'TRANSFER',
      PRODUCTION: 'PRODUCTION',
      PURCHASE: 'OUTSIDE_PURCHASE',
    };
    const kind = kinds[line.kind];
    const { periods } = this.snapshot.chainCase;
    const duePeriod = periods[period + leadTime];
    if (!kind || !duePeriod) return undefined;
    const seller = kind === 'TRANSFER' ? buyer : line.partner;
    return {
      kind,
      lineKey: key,
      buyer,
      seller,
      period: periods[period]!,
      duePeriod,
      quantity,
      unitValue: values[period]!,
      sides,
    };
  }
}
