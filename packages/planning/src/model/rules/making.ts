import { sum } from '@chainplan/solver';
import type { Formulation } from '../formulation.js';

/** Each unit started has its cost, and each defective one is paid to be rid of. */
export function makingCosts({ chain, model, regular, overtime }: Formulation): void {
  for (const operation of chain.operations) {
    const disposal = operation.defectRate * operation.disposalCost;
    for (const when of chain.decisionPoints) {
      model.spend(regular(operation, when).times((operation.unitCost[when.period]! + disposal) * when.probability));
      model.spend(
        overtime(operation, when).times((operation.overtimeUnitCost[when.period]! + disposal) * when.probability),
      );
    }
  }
}

/** Units started stay within the operation's capacity. */
export function operationCapacity({ chain, model, started }: Formulation): void {
  for (const operation of chain.operations) {
    for (const when of chain.decisionPoints) {
      model.atMost(started(operation, when), operation.capacity[when.period]!, {
        rule: 'operationCapacity',
        subject: operation,
        when,
      });
    }
  }
}

/** Regular units and setups share a resource's regular time; overtime has a capacity of its own. */
export function resourceTime({ chain, model, regular, overtime, setUp }: Formulation): void {
  for (const resource of chain.resources) {
    const { operations } = resource;
    for (const when of chain.decisionPoints) {
      const running = sum(operations.map((operation) => regular(operation, when).times(operation.capacityUse)));
      const settingUp = sum(operations.map((operation) => setUp(operation, when.period).times(operation.setupTime)));
      const extra = sum(operations.map((operation) => overtime(operation, when).times(operation.capacityUse)));
      model.atMost(running.plus(settingUp), resource.capacity[when.period]!, {
        rule: 'regularTime',
        subject: resource,
        when,
      });
      model.atMost(extra, resource.overtimeCapacity[when.period]!, { rule: 'overtime', subject: resource, when });
    }
  }
}

/** An operation that needs a setup makes nothing without one, and pays for each period set up. */
export function setupNeeded({ chain, model, onlyIf, ceilings, started, setUp }: Formulation): void {
  for (const operation of chain.operations.filter(({ needsSetup }) => needsSetup)) {
    operation.setupCost.forEach((cost, period) => model.spend(setUp(operation, period).times(cost)));
    for (const when of chain.decisionPoints) {
      const ceiling = ceilings.started(operation, when);
      onlyIf(setUp(operation, when.period), started(operation, when), ceiling, {
        rule: 'setupNeeded',
        subject: operation,
        when,
      });
    }
  }
}

/** A setup with none in the period before costs a changeover. So it may pay to keep one through an idle period. */
export function changeover({ chain, model, setUp }: Formulation): void {
  for (const operation of chain.operations) {
    operation.changeoverCost.forEach((cost, period) => {
      if (cost === 0) return;
      const changed = model.variable();
      const kept = period > 0 ? setUp(operation, period - 1) : 0;
      model.atLeast(changed, setUp(operation, period).minus(kept), {
        rule: 'changeover',
        subject: operation,
        when: { period },
      });
      model.spend(changed.times(cost));
    });
  }
}

/** Such a resource has at most one setup a period. */
export function oneItemPerPeriod({ chain, model, setUp }: Formulation): void {
  for (const resource of chain.resources.filter((resource) => resource.oneItemPerPeriod)) {
    for (const period of chain.periods.keys()) {
      const setups = sum(resource.operations.map((operation) => setUp(operation, period)));
      model.atMost(setups, 1, { rule: 'oneItemPerPeriod', subject: resource, when: { period } });
    }
  }
}
