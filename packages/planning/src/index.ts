export { type Breach, describeBreach, type Rule } from './breach.js';
export type { Limit } from './model/limits.js';
export { planAlone } from './plan-alone.js';
export { sumOf, tidy, total } from './numbers.js';
export {
  collaborate,
  type Collaboration,
  type CollaborationOptions,
  type CollaborationProgress,
  planBaseline,
} from './collaborate.js';
export { type CompanyProfit, evaluatePlan, type Evaluation } from './evaluator/evaluate.js';
export { type Statement, STATEMENT_LINES, type StatementLine } from './evaluator/ledger.js';
export type { Plan } from './plan/plan.js';
export { compensate, gainInCents, type Outcome, profitsInCents } from './sharing/compensation.js';
export { apportion, type Cents, fromCents, roundTogether, sumCents, toCents } from './sharing/money.js';
export { SHARING_RULES, type SharingReport, type SharingRule } from './sharing/share-gain.js';
export { type ChainSolution, isNoPlan, type NoPlan, type PlanOptions, solveChain } from './solve-chain.js';
export { paidPerUnit } from './chain/chain.js';
