import { carriesOver, type Chain, during, type Operation, type Resource } from '../chain/chain.js';
import { isPositive, sumOf } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';

/** Of a shift: what a solver's noise may overrun a capacity by. */
const CRUMB = 1e-9;

/** A solver may leave a setup, a carry-over or a shift on for no reason, above all where it is free. This takes them off. */
export function dropIdle(chain: Chain, plan: Decisions): void {
  for (const operation of chain.operations) {
    // An idle setup may save a changeover.
    if (!operation.needsSetup || carriesOver(operation) || operation.changeoverCost.some(isPositive)) continue;
    for (const period of chain.periods.keys())
      if (!runs(chain, plan, operation, period)) plan.setups.set(operation, period, 0);
  }
  for (const resource of chain.resources) {
    for (const period of [...chain.periods.keys()].reverse()) {
      dropIdleCarryOvers(chain, plan, resource, period);
      // A shift that is paid for and idle was booked before, and has to stay.
      if (plan.shifts.get(resource, period) > 0 && resource.shiftCost[period] === 0)
        dropIdleShifts(chain, plan, resource, period);
    }
  }
}

function runs({ scenarios }: Chain, plan: Decisions, operation: Operation, period: number): boolean {
  return scenarios.some(({ moments }) => plan.started(operation, during(moments, { period }).index) > 0);
}

/** The later periods are settled already. */
function dropIdleCarryOvers(chain: Chain, plan: Decisions, resource: Resource, period: number): void {
  const { setups, carryOvers } = plan;
  const operations = resource.operations.filter(carriesOver);
  const isIn = (operation: Operation): boolean => carryOvers.get(operation, period) > 0;
  const isSetUp = (operation: Operation): boolean => setups.get(operation, period) > 0;
  const out = operations.find((each) => period + 1 < chain.periods.length && carryOvers.get(each, period + 1) > 0);
  const isUsed = (operation: Operation): boolean => operation === out || runs(chain, plan, operation, period);
  for (const operation of operations)
    if (operation !== out && (isIn(operation) || !isUsed(operation))) setups.set(operation, period, 0);
  if (out && isIn(out) && !operations.some((other) => other !== out && isSetUp(other))) setups.set(out, period, 0);
  for (const operation of operations)
    if (isSetUp(operation) || !isUsed(operation)) carryOvers.set(operation, period, 0);
}

function dropIdleShifts({ scenarios }: Chain, plan: Decisions, resource: Resource, period: number): void {
  const settingUp = sumOf(resource.operations, (operation) => operation.setupTime * plan.setups.get(operation, period));
  const running = scenarios.map(({ moments }) => {
    const { index } = during(moments, { period });
    return sumOf(resource.loads, ({ operation, capacityUse }) => capacityUse * plan.regular.get(operation, index));
  });
  const over = settingUp + Math.max(...running) - during(resource.capacity, { period });
  const needed = over > 0 ? Math.ceil(over / resource.shiftSize - CRUMB) : 0;
  plan.shifts.set(
    resource,
    period,
    Math.min(Math.max(during(resource.bookedShifts, { period }), needed), plan.shifts.get(resource, period)),
  );
}
