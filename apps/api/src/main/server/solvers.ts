import type { Solvers } from '../../core/solves/task.js';
import { solveChange } from '../../stages/changes/pricing.js';
import { solveJoint } from '../../stages/exchange/joint-solve.js';
import { solveOutlook } from '../../stages/execution/outlook.js';
import { solveLocal } from '../../stages/local-plan/local-plan.js';
import { solveCounter } from '../../stages/negotiation/solve-counter.js';
import { solveSmallerDeals } from '../../stages/smaller-deals/run-search.js';
import { solveTrace } from '../../tools/customer-orders/trace.js';
import { solveAnalysis, solveStress } from '../../tools/explanations/questions.js';
import { solveReservation } from '../../tools/reservations/suggest.js';

export const SOLVERS: Solvers = {
  LOCAL: solveLocal,
  JOINT: solveJoint,
  TRIAL: solveCounter,
  COUNTER: solveCounter,
  OUTLOOK: solveOutlook,
  ANALYSIS: solveAnalysis,
  STRESS: solveStress,
  TRACE: solveTrace,
  RESERVATION: solveReservation,
  CHANGE: solveChange,
  SMALLER_DEALS: solveSmallerDeals,
};
