import { sum } from '@chainplan/solver';
import { text } from '@chainplan/tables';
import { rule } from '../rule.js';

/** Each unit started has its cost, and each defective one is paid to be rid of. */
export const makingCosts = rule({
  rows({ chain, model, regular, overtime }): void {
    for (const operation of chain.operations) {
      const disposal = operation.defectRate * operation.disposalCost;
      for (const when of chain.decisionPoints) {
        model.spend(regular(operation, when).times((operation.unitCost[when.period]! + disposal) * when.probability));
        model.spend(
          overtime(operation, when).times((operation.overtimeUnitCost[when.period]! + disposal) * when.probability),
        );
      }
    }
  },
  conditions: {},
  lines: {
    production: { label: text('Production', 'Producción'), kind: 'cost', place: 50, move: 'make' },
    overtime: {
      label: text('Production in overtime', 'Producción en horas extra'),
      kind: 'cost',
      place: 60,
      move: 'make',
    },
    disposal: { label: text('Disposal of defects', 'Desecho de defectuosos'), kind: 'cost', place: 70, move: 'make' },
  },
});

/** Units started stay within the operation's capacity. */
export const operationCapacity = rule({
  rows({ chain, model, started }): void {
    for (const operation of chain.operations) {
      for (const when of chain.decisionPoints) {
        model.atMost(started(operation, when), operation.capacity[when.period]!, {
          rule: 'operationCapacity',
          subject: operation,
          when,
        });
      }
    }
  },
  conditions: {
    operationCapacity: {
      missed: text(
        "# more are started than the operation's capacity",
        'se inician # más que la capacidad de la operación',
      ),
      capacity: {
        table: 'operations',
        field: 'capacity',
        name: text('production capacity', 'capacidad de producción'),
      },
    },
  },
  lines: {},
});

/** Regular units and setups share a resource's regular time; overtime has a capacity of its own. */
export const resourceTime = rule({
  rows({ chain, model, regular, overtime, setUp }): void {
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
  },
  conditions: {
    regularTime: {
      missed: text('regular time is exceeded by #', 'el tiempo normal se excede en #'),
      capacity: { table: 'resources', field: 'capacity', name: text('regular time', 'tiempo normal') },
    },
    overtime: {
      missed: text('overtime is exceeded by #', 'el tiempo extra se excede en #'),
      capacity: { table: 'resources', field: 'overtimeCapacity', name: text('overtime', 'tiempo extra') },
    },
  },
  lines: {},
});

/** An operation that needs a setup makes nothing without one, and pays for each period set up. */
export const setupNeeded = rule({
  rows({ chain, model, onlyIf, ceilings, started, setUp }): void {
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
  },
  conditions: {
    setupNeeded: {
      missed: text('# are made without a setup', 'se fabrican # sin preparación'),
      isLaw: true,
    },
  },
  lines: { setups: { label: text('Setups', 'Preparaciones'), kind: 'cost', place: 80, move: 'make' } },
});

/** A setup with none in the period before costs a changeover. So it may pay to keep one through an idle period. */
export const changeover = rule({
  rows({ chain, model, setUp }): void {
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
  },
  conditions: {
    changeover: {
      missed: text('a changeover is not counted', 'no se cuenta un cambio'),
      isLaw: true,
    },
  },
  lines: { changeovers: { label: text('Changeovers', 'Cambios'), kind: 'cost', place: 90, move: 'make' } },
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
      missed: text('more than one item is set up', 'se prepara más de un artículo'),
      asks: text('only one item can be set up', 'solo se puede preparar un artículo'),
    },
  },
  lines: {},
});
