import { sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { carriesOver, during } from '../../chain/chain.js';
import { rule } from '../rule.js';

/** Each unit started has its cost, and each defective one is paid to be rid of. */
export const makingCosts = rule({
  rows({ chain, model, regular, overtime }): void {
    for (const operation of chain.operations) {
      const disposal = operation.defectRate * operation.disposalCost;
      for (const when of chain.decisionPoints) {
        model.spend(regular(operation, when).times((during(operation.unitCost, when) + disposal) * when.probability));
        model.spend(
          overtime(operation, when).times((during(operation.overtimeUnitCost, when) + disposal) * when.probability),
        );
      }
    }
  },
  conditions: {},
  lines: {
    production: { label: msg('Production'), kind: 'cost', place: 50, move: 'make' },
    overtime: {
      label: msg('Production in overtime'),
      kind: 'cost',
      place: 60,
      move: 'make',
    },
    disposal: { label: msg('Disposal of defects'), kind: 'cost', place: 70, move: 'make' },
  },
});

/** Units started stay within the operation's capacity. */
export const operationCapacity = rule({
  rows({ chain, model, started }): void {
    for (const operation of chain.operations) {
      for (const when of chain.decisionPoints) {
        model.atMost(started(operation, when), during(operation.capacity, when), {
          rule: 'operationCapacity',
          subject: operation,
          when,
        });
      }
    }
  },
  conditions: {
    operationCapacity: {
      missed: msg("# more are started than the operation's capacity"),
      capacity: {
        table: 'operations',
        field: 'capacity',
        name: msg('production capacity'),
      },
    },
  },
  lines: {},
});

/** Regular units and setups share a resource's regular time, with that of its extra shifts; overtime has a capacity of its own. */
export const resourceTime = rule({
  rows({ chain, model, regular, overtime, setUp, shifts }): void {
    for (const resource of chain.resources) {
      const { operations, loads } = resource;
      for (const when of chain.decisionPoints) {
        const running = sum(loads.map(({ operation, capacityUse }) => regular(operation, when).times(capacityUse)));
        const settingUp = sum(operations.map((operation) => setUp(operation, when.period).times(operation.setupTime)));
        const extra = sum(loads.map(({ operation, capacityUse }) => overtime(operation, when).times(capacityUse)));
        const booked = shifts(resource, when.period).times(resource.shiftSize);
        model.atMost(running.plus(settingUp).minus(booked), during(resource.capacity, when), {
          rule: 'regularTime',
          subject: resource,
          when,
        });
        model.atMost(extra, during(resource.overtimeCapacity, when), { rule: 'overtime', subject: resource, when });
      }
    }
  },
  conditions: {
    regularTime: {
      missed: msg('regular time is exceeded by #'),
      capacity: { table: 'resources', field: 'capacity', name: msg('regular time') },
    },
    overtime: {
      missed: msg('overtime is exceeded by #'),
      capacity: { table: 'resources', field: 'overtimeCapacity', name: msg('overtime') },
    },
  },
  lines: {},
});

/** An operation that needs a setup makes nothing without one, and pays for each period set up. */
export const setupNeeded = rule({
  rows({ chain, model, onlyIf, ceilings, started, setUp, carried, mayRun }): void {
    for (const operation of chain.operations.filter(({ needsSetup }) => needsSetup)) {
      operation.setupCost.forEach((cost, period) => model.spend(setUp(operation, period).times(cost)));
      for (const when of chain.decisionPoints) {
        const [gate, tag] = [mayRun(operation, when), { rule: 'setupNeeded', subject: operation, when } as const];
        onlyIf(gate, started(operation, when), ceilings.started(operation, when), tag);
        if (carriesOver(operation))
          model.atMost(gate, setUp(operation, when.period).plus(carried(operation, when.period)), tag);
      }
    }
  },
  conditions: {
    setupNeeded: {
      missed: msg('# are made without a setup'),
      isLaw: true,
    },
  },
  lines: { setups: { label: msg('Setups'), kind: 'cost', place: 80, move: 'make' } },
});

/** A setup with none in the period before costs a changeover, unless it is running from the start. So it may pay to keep one through an idle period. */
export const changeover = rule({
  rows({ chain, model, setUp }): void {
    for (const operation of chain.operations) {
      operation.changeoverCost.forEach((cost, period) => {
        if (cost === 0) return;
        const changed = model.variable();
        const kept = period > 0 ? setUp(operation, period - 1) : Number(operation.running);
        model.atLeast(changed, setUp(operation, period).minus(kept), {
          rule: 'changeover',
          subject: operation,
          when: { period },
        });
        model.spend(changed.times(cost));
      });
    }
  },
  conditions: {
    changeover: {
      missed: msg('a changeover is not counted'),
      isLaw: true,
    },
  },
  lines: { changeovers: { label: msg('Changeovers'), kind: 'cost', place: 90, move: 'make' } },
});

/** Whole shifts are booked before demand is known, and paid in full. */
export const extraShifts = rule({
  rows({ chain, model, shifts }): void {
    for (const subject of chain.resources) {
      subject.shiftCost.forEach((cost, period) => model.spend(shifts(subject, period).times(cost)));
      subject.bookedShifts.forEach((least, period) => {
        if (least > 0)
          model.atLeast(shifts(subject, period), least, { rule: 'bookedShifts', subject, when: { period } });
      });
    }
  },
  conditions: {
    bookedShifts: {
      missed: msg('# of the booked shifts are left out'),
      asks: msg('the booked shifts are #'),
    },
    extraShifts: {
      missed: msg('the extra shifts are # off a whole number that can be booked'),
      capacity: { table: 'resources', field: 'shifts', name: msg('the number of extra shifts') },
    },
  },
  lines: { shifts: { label: msg('Extra shifts'), kind: 'cost', place: 65, move: 'make' } },
});

/** Such a resource has at most one setup a period. */
export const oneItemPerPeriod = rule({
  rows({ chain, model, setUp }): void {
    for (const resource of chain.resources.filter((resource) => resource.oneItemPerPeriod)) {
      for (const period of chain.periods.keys()) {
        const setups = sum(resource.operations.map((operation) => setUp(operation, period)));
        model.atMost(setups, 1, { rule: 'oneItemPerPeriod', subject: resource, when: { period } });
      }
    }
  },
  conditions: {
    oneItemPerPeriod: {
      missed: msg('more than one item is set up'),
      asks: msg('only one item can be set up'),
    },
  },
  lines: {},
});
