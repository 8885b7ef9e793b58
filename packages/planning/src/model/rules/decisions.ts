import { text } from '@chainplan/tables';
import { rule } from '../rule.js';

/** What can be decided at all. It needs no rows, because `Formulation` has no variable for anything else. */
export const decisions = rule({
  rows: () => undefined,
  conditions: {
    notNegative: {
      missed: text('the quantity is # below zero', 'la cantidad está # por debajo de cero'),
      isLaw: true,
    },
    horizon: {
      missed: text('# would arrive after the last period', '# llegarían después del último periodo'),
      isLaw: true,
    },
    firmPeriod: {
      missed: text(
        'a firm decision differs by # between scenarios',
        'una decisión en firme difiere en # entre escenarios',
      ),
      isLaw: true,
    },
  },
  lines: {},
});
