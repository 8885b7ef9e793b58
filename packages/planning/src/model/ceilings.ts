import { CaseError, LARGEST_NUMBER, text } from '@chainplan/tables';
import type { Chain, Lane, Operation, Subject, When } from '../chain/chain.js';
import { Needs } from './needs.js';
import type { Scope } from './scope.js';

/**
 * The most that a setup or an open lane has to let through: the least of the capacities on its way, and of what
 * could be of any use. A constant in its place would cut off large plans, or let goods leak through closed setups.
 */
export class Ceilings {
  private readonly needs: Needs;

  constructor(chain: Chain, scope: Scope) {
    this.needs = new Needs(chain, scope);
  }

  started(operation: Operation, { period }: When): number {
    const { resource, capacityUse, setupTime } = operation;
    const time = resource
      ? Math.max(0, resource.capacity[period]! - setupTime) + resource.overtimeCapacity[period]!
      : Infinity;
    const ceiling = Math.min(
      operation.capacity[period]!,
      fitting(time, capacityUse),
      this.needs.toStart(operation, period),
    );
    return limited(ceiling, 'operations', operation);
  }

  /** `seller` and `buyer` say whose site capacities the model knows. */
  shipped(lane: Lane, { period }: When, knows: { seller: boolean; buyer: boolean }): number {
    const ceiling = Math.min(
      lane.capacity[period]!,
      knows.seller ? fitting(lane.from.site.outboundCapacity[period]!, lane.from.size) : Infinity,
      knows.buyer ? fitting(lane.to.site.inboundCapacity[period + lane.leadTime]!, lane.to.size) : Infinity,
      this.needs.toShip(lane, period),
    );
    return limited(ceiling, 'lanes', lane);
  }
}

function fitting(room: number, each: number): number {
  return each > 0 ? room / each : Infinity;
}

function limited(ceiling: number, table: string, { label }: Subject): number {
  if (ceiling <= LARGEST_NUMBER) return ceiling;
  const cause = text(
    `The quantity of ${label} is unbounded: nothing in the case keeps it to a workable size. Limit it with a capacity.`,
    `La cantidad de ${label} no está acotada: nada en el caso la mantiene en un tamaño manejable. Limítela con una capacidad.`,
  );
  throw new CaseError([{ table, field: 'capacity', cause }]);
}
