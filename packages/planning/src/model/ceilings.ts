import { CaseError, LARGEST_NUMBER, msg } from '@chainplan/tables';
import {
  type Chain,
  type DecisionPoint,
  during,
  type Lane,
  type Operation,
  type Purchase,
  type Subject,
  type When,
} from '../chain/chain.js';
import { CommonLots } from './common-lots.js';
import { Needs } from './needs.js';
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
 * The most that a setup or an open lane has to let through: the least of the capacities on its way, and of what
 * could be of any use. A constant in its place would cut off large plans, or let goods leak through closed setups.
 */
export class Ceilings {
  private readonly needs: Needs;
  private readonly lots: CommonLots;
  private readonly isPlant: boolean;

  constructor(chain: Chain, scope: Scope) {
    this.needs = new Needs(chain, scope);
    this.isPlant =
      chain.operations.some(({ lotSize, minimum }) => lotSize + minimum > 0) ||
      chain.stocks.some(({ mayScrap }) => mayScrap);
    const isOpen = (lane: Lane, when: DecisionPoint): boolean => {
      const { least, most } = rangeOn(scope, lane, when);
      return least < most && lane.owners.some((owner) => scope.members.has(owner));
    };
    this.lots = new CommonLots(chain, (lane) => chain.decisionPoints.some((when) => isOpen(lane, when)));
  }

  started(operation: Operation, when: When): Ceiling {
    const rooms = operation.loads.map(({ resource, capacityUse }) => {
      const regular = during(resource.capacity, when) + during(resource.shifts, when) * resource.shiftSize;
      const settingUp = resource === operation.resource && !resource.carriesSetup ? operation.setupTime : 0;
      return fitting(Math.max(0, regular - settingUp) + during(resource.overtimeCapacity, when), capacityUse);
    });
    const room = Math.min(during(operation.capacity, when), ...rooms);
    if (this.isPlant && room < Infinity) return { most: room, isGuess: false };
    const excess = this.lots.excess(operation.item) / (1 - operation.defectRate || 1);
    return limited(ceilingOf(room, this.needs.toStart(operation, when.period), excess), 'operations', operation);
  }

  bought(purchase: Purchase, when: When): Ceiling {
    return { most: Math.min(during(purchase.capacity, when), 1e5), isGuess: false };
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
    );
    if (this.isPlant) return { most: Math.min(room, 1e5), isGuess: false };
    return limited(ceilingOf(room, this.needs.toShip(lane, when.period), this.lots.excess(lane.item)), 'lanes', lane);
  }
}

function ceilingOf(room: number, need: number, excess: number): Ceiling {
  // No route of lots leads to or from what has no need at all.
  const proven = Math.min(room, need && need + excess);
  const isWorkable = proven <= need || proven <= Math.min(MOST_EXCESS * need, LARGEST_NUMBER);
  return isWorkable ? { most: proven, isGuess: false } : { most: need, isGuess: true };
}

function fitting(room: number, each: number): number {
  return each > 0 ? room / each : Infinity;
}

function limited(ceiling: Ceiling, table: string, { label }: Subject): Ceiling {
  if (ceiling.most <= LARGEST_NUMBER) return ceiling;
  const cause = msg(
    'The quantity of {label} is unbounded: nothing in the case keeps it to a workable size. Limit it with a capacity.',
    { label },
  );
  throw new UnboundedQuantity([{ table, field: 'capacity', cause }]);
}
