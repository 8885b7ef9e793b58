import { CaseError, LARGEST_NUMBER, msg } from '@chainplan/tables';
import {
  type Chain,
  type DecisionPoint,
  during,
  type Item,
  type Lane,
  type Operation,
  type Purchase,
  type Subject,
  type When,
} from '../chain/chain.js';
import { CommonLots } from './common-lots.js';
import { Needs } from './needs.js';
import { fitting, roomToStart } from './room.js';
import { rangeOn, type Scope } from './scope.js';

export interface Ceiling {
  most: number;
  /** A best plan might need more, so the solver has to widen it before it claims a proof. */
  isGuess: boolean;
}

/** A quantity that no solver could work with, since nothing in the case limits it. */
export class UnboundedQuantity extends CaseError {}

/** A proven ceiling beyond this many times the need lets goods through a closed setup, and a guess serves better. */
const MOST_EXCESS = 1000;

/**
 * The most that a setup, an order or an open lane has to let through: the least of the capacities on its way, and of what
 * could be of any use. A constant in its place would cut off large plans, or let goods leak through closed setups.
 */
export class Ceilings {
  private readonly needs: Needs;
  /** Where by-products feed back, this overestimates what `needs` only estimates. */
  private readonly mostNeeds: Needs;
  private readonly lots: CommonLots;

  constructor(
    private readonly chain: Chain,
    scope: Scope,
  ) {
    this.needs = new Needs(chain, scope, 0);
    const hasByProducts = chain.operations.some(({ byProducts }) => byProducts.length > 0);
    this.mostNeeds = hasByProducts ? new Needs(chain, scope, Infinity) : this.needs;
    const isOpen = (lane: Lane, when: DecisionPoint): boolean => {
      const { least, most } = rangeOn(scope, lane, when);
      return least < most && lane.owners.some((owner) => scope.members.has(owner));
    };
    this.lots = new CommonLots(chain, (lane) => chain.decisionPoints.some((when) => isOpen(lane, when)));
  }

  started(operation: Operation, when: When): Ceiling {
    const excess = this.lots.excess(operation.item) / (1 - operation.defectRate || 1);
    const need = (needs: Needs): number => needs.toStart(operation, when.period);
    return limited(this.ceilingOf(operation, roomToStart(operation, when), need, excess), 'operations', operation);
  }

  bought(purchase: Purchase, when: When): Ceiling {
    const arrival = Math.min(when.period + purchase.leadTime, this.chain.periods.length - 1);
    const room = Math.min(during(purchase.capacity, when), this.needs.toBuyAtCapacity(purchase, arrival));
    const need = (needs: Needs): number => needs.toBuy(purchase, arrival);
    return limited(this.ceilingOf(purchase, room, need, this.lots.excess(purchase.item)), 'purchases', purchase);
  }

  /** `seller` and `buyer` say whose site capacities the model knows; `agreed` is the most that its scope allows. */
  shipped(lane: Lane, when: When, knows: { seller: boolean; buyer: boolean }, agreed: number): Ceiling {
    const room = Math.min(
      agreed,
      during(lane.capacity, when),
      knows.seller ? fitting(during(lane.from.site.outboundCapacity, when), lane.from.size) : Infinity,
      knows.buyer
        ? fitting(during(lane.to.site.inboundCapacity, { period: when.period + lane.leadTime }), lane.to.size)
        : Infinity,
      // Batches multiply the lots that meet on a route, so what plants can supply is often the nearer limit.
      this.lots.hasBatches(lane.item) ? this.needs.toShipAtCapacity(lane) : Infinity,
    );
    const need = (needs: Needs): number => needs.toShip(lane, when.period);
    return limited(this.ceilingOf(lane, room, need, this.lots.excess(lane.item)), 'lanes', lane);
  }

  private ceilingOf({ item }: { item: Item }, room: number, needIn: (needs: Needs) => number, excess: number): Ceiling {
    const most = needIn(this.mostNeeds);
    // A guess of nothing could not be widened.
    const need = this.needs === this.mostNeeds ? most : needIn(this.needs) || item.scale;
    // No route of lots leads to or from what has no need at all.
    const proven = Math.min(room, most && most + excess);
    const isWorkable = proven <= need || proven <= Math.min(MOST_EXCESS * need, LARGEST_NUMBER);
    return isWorkable ? { most: proven, isGuess: false } : { most: need, isGuess: true };
  }
}

function limited(ceiling: Ceiling, table: string, { label }: Subject): Ceiling {
  if (ceiling.most <= LARGEST_NUMBER) return ceiling;
  const cause = msg(
    'The quantity of {label} is unbounded: nothing in the case keeps it to a workable size. Limit it with a capacity.',
    { label },
  );
  throw new UnboundedQuantity([{ table, field: 'capacity', cause }]);
}
