export { TimeBudget } from '@chainplan/solver';
