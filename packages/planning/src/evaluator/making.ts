import { arrivesInTime, during, type Moment, type Operation, type Resource } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import type { Grid } from '../plan/decisions.js';
import type { Replay } from './replay.js';
import { checkSteps } from './steps.js';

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
    checkSteps(replay, subject, when, started, { lot: 'batchLot', minimum: 'batchMinimum' });
    if (!arrivesInTime(chain, subject, when)) replay.within(started, 0, { rule: 'horizon', subject, when });
    if (!subject.resource?.overtimeCapacity[period] && !(subject.resource && subject.capacityUse > 0)) {
      // With a resource that it takes time of, the resource's own check reports this.
      replay.within(overtime, 0, { rule: 'overtime', subject, when });
    }
    statements.pay(company, 'production', subject, when, regular * during(subject.unitCost, when));
    statements.pay(company, 'overtime', subject, when, overtime * during(subject.overtimeUnitCost, when));
    statements.pay(company, 'disposal', subject, when, started * subject.defectRate * subject.disposalCost);

    if (!subject.resource)
      replay.within(decisions.carryOvers.get(subject, period), 0, { rule: 'carryOver', subject, when });
    if (decisions.setups.get(subject, period)) {
      const kept = period > 0 ? decisions.setups.get(subject, period - 1) : subject.running;
      statements.pay(company, 'setups', subject, when, during(subject.setupCost, when));
      if (!kept) statements.pay(company, 'changeovers', subject, when, during(subject.changeoverCost, when));
    } else if (subject.needsSetup && !decisions.carryOvers.get(subject, period)) {
      replay.within(started, 0, { rule: 'setupNeeded', subject, when });
    }
  }
}

export function replayResources(replay: Replay, when: Moment): void {
  const { regular, overtime, setups, shifts } = replay.decisions;
  const { index, period } = when;
  for (const subject of replay.chain.resources) {
    const { operations, loads } = subject;
    const running = sumOf(loads, ({ operation, capacityUse }) => capacityUse * regular.get(operation, index));
    const settingUp = sumOf(operations, (operation) => operation.setupTime * setups.get(operation, period));
    const extra = sumOf(loads, ({ operation, capacityUse }) => capacityUse * overtime.get(operation, index));
    const booked = shifts.get(subject, period);
    const most = during(subject.shifts, when);
    replay.within(booked, most, { rule: 'extraShifts', subject, when });
    replay.within(during(subject.bookedShifts, when), Math.max(0, booked), { rule: 'bookedShifts', subject, when });
    if (booked < most)
      replay.within(Math.abs(booked - Math.max(0, Math.round(booked))), 0, { rule: 'extraShifts', subject, when });
    replay.statements.pay(subject.site.company, 'shifts', subject, when, booked * during(subject.shiftCost, when));
    checkCarryOvers(replay, subject, when);
    replay.within(running + settingUp, during(subject.capacity, when) + booked * subject.shiftSize, {
      rule: 'regularTime',
      subject,
      when,
    });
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

/** What is carried in is the one thing that the resource was left set up for. */
function checkCarryOvers(replay: Replay, subject: Resource, when: Moment): void {
  const { setups, carryOvers } = replay.decisions;
  const having = (grid: Grid<Operation>, period: number): Operation[] =>
    subject.operations.filter((operation) => grid.get(operation, period) > 0);
  const carried = having(carryOvers, when.period);
  if (carried.length === 0) return;
  const setUp = when.period > 0 ? having(setups, when.period - 1) : subject.operations.filter(({ running }) => running);
  const left = setUp.length === 0 && when.period > 0 ? having(carryOvers, when.period - 1) : setUp;
  const rightly = subject.carriesSetup && carried.some((operation) => left.includes(operation));
  replay.within(carried.length, Number(rightly), { rule: 'carryOver', subject, when });
}
