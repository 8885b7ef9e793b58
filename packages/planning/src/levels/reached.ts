import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { during, type Moment, type Resource } from '../chain/chain.js';
import { isPositive, sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type Plan, readPlan } from '../plan/plan.js';

export interface Reached {
  site: string;
  resource: string;
  /** The part of its regular time that goes into making goods, and not into setups. */
  share: number;
}

/** A resource with less of its time left is full. */
const SPARE = 0.02;

/** What each resource gave in the periods in which it was full. One that never was has not shown what it can do. */
export function reachedCapacities(weekly: ChainCase, plan: Partial<Plan>): Reached[] {
  const chain = buildChain(weekly);
  const decisions = readPlan(chain, plan);
  return chain.resources.flatMap((resource) => {
    const full = chain.moments.map((when) => timeOf(resource, when, decisions)).filter(({ isFull }) => isFull);
    const regular = sumOf(full, (time) => time.regular);
    if (regular === 0) return [];
    const share = Math.min(1, Math.max(0, 1 - sumOf(full, (time) => time.lost) / regular));
    return { site: resource.site.id, resource: resource.id, share };
  });
}

/** Times are weighted by the moment's probability. Extra shifts count in full, so all that is lost is regular time. */
function timeOf(
  resource: Resource,
  when: Moment,
  { regular, setups, shifts }: Decisions,
): { isFull: boolean; regular: number; lost: number } {
  const { capacity, shiftSize, loads, operations } = resource;
  const available = during(capacity, when) + shiftSize * shifts.get(resource, when.period);
  const running = sumOf(loads, ({ operation, capacityUse }) => capacityUse * regular.get(operation, when.index));
  const settingUp = sumOf(operations, (operation) => operation.setupTime * setups.get(operation, when.period));
  const setupTimes = operations.map(({ setupTime }) => setupTime).filter(isPositive);
  const unusable = Math.max(SPARE * available, setupTimes.length > 0 ? Math.min(...setupTimes) : 0);
  return {
    isFull: running > 0 && available < Infinity && available - running - settingUp <= unusable,
    regular: when.probability * during(capacity, when),
    lost: when.probability * settingUp,
  };
}
