import { arrivesInTime, during, type Moment } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import type { Replay } from './replay.js';

export function replayOperations(replay: Replay, when: Moment): void {
  const { chain, decisions, statements } = replay;
  const { index, period } = when;
  for (const subject of chain.operations) {
    const { company } = subject.site;
    const regular = decisions.regular.get(subject, index);
    const overtime = decisions.overtime.get(subject, index);
    const started = regular + overtime;
    replay.within(-Math.min(regular, overtime), 0, { rule: 'notNegative', subject, when });
    replay.within(started, during(subject.capacity, when), { rule: 'operationCapacity', subject, when });
    if (!arrivesInTime(chain, subject, when)) replay.within(started, 0, { rule: 'horizon', subject, when });
    if (!subject.resource?.overtimeCapacity[period] && !(subject.resource && subject.capacityUse > 0)) {
      // With a resource that it takes time of, the resource's own check reports this.
      replay.within(overtime, 0, { rule: 'overtime', subject, when });
    }
    statements.pay(company, 'production', subject, when, regular * during(subject.unitCost, when));
    statements.pay(company, 'overtime', subject, when, overtime * during(subject.overtimeUnitCost, when));
    statements.pay(company, 'disposal', subject, when, started * subject.defectRate * subject.disposalCost);

    if (decisions.setups.get(subject, period)) {
      const kept = period > 0 ? decisions.setups.get(subject, period - 1) : subject.running;
      statements.pay(company, 'setups', subject, when, during(subject.setupCost, when));
      if (!kept) statements.pay(company, 'changeovers', subject, when, during(subject.changeoverCost, when));
    } else if (subject.needsSetup) {
      replay.within(started, 0, { rule: 'setupNeeded', subject, when });
    }
  }
}

export function replayResources(replay: Replay, when: Moment): void {
  const { regular, overtime, setups } = replay.decisions;
  const { index, period } = when;
  for (const subject of replay.chain.resources) {
    const { operations } = subject;
    const running = sumOf(operations, (operation) => operation.capacityUse * regular.get(operation, index));
    const settingUp = sumOf(operations, (operation) => operation.setupTime * setups.get(operation, period));
    const extra = sumOf(operations, (operation) => operation.capacityUse * overtime.get(operation, index));
    replay.within(running + settingUp, during(subject.capacity, when), { rule: 'regularTime', subject, when });
    replay.within(extra, during(subject.overtimeCapacity, when), { rule: 'overtime', subject, when });
    if (subject.oneItemPerPeriod) {
      replay.within(
        sumOf(operations, (operation) => setups.get(operation, period)),
        1,
        { rule: 'oneItemPerPeriod', subject, when },
      );
    }
  }
}

export function replayPurchases(replay: Replay, when: Moment): void {
  const { chain, decisions, statements } = replay;
  for (const subject of chain.purchases) {
    const bought = decisions.purchases.get(subject, when.index);
    replay.within(-bought, 0, { rule: 'notNegative', subject, when });
    replay.within(bought, during(subject.capacity, when), { rule: 'purchaseCapacity', subject, when });
    if (subject.maxShare !== undefined) {
      const made = sumOf(subject.stock.makers, (operation) => decisions.started(operation, when.index));
      replay.within(bought, subject.maxShare * made, { rule: 'subcontractShare', subject, when });
    }
    statements.pay(subject.site.company, 'purchases', subject, when, bought * during(subject.unitCost, when));
  }
}
