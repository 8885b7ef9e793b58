import { msg } from '@chainplan/tables';
import { rule } from '../rule.js';

/** What can be decided at all. It needs no rows, because `Formulation` has no variable for anything else. */
export const decisions = rule({
  rows: () => undefined,
  conditions: {
    notNegative: {
      missed: msg('the quantity is # below zero'),
      isLaw: true,
    },
    horizon: {
      missed: msg('# would arrive after the last period'),
      isLaw: true,
    },
    firmPeriod: {
      missed: msg('a firm decision differs by # between scenarios'),
      isLaw: true,
    },
  },
  lines: {},
});
