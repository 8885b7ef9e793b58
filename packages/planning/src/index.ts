export { analyse, type Analysis, ANALYSIS_GAP, type AnalysisStep } from './analyse.js';
export { type Cause, describeCause, isAside, oneOfSeveral } from './explain/causes.js';
export { describeCapacity, type Expansions } from './explain/expansions.js';
export { describeMove, type Move, MOVE_KINDS } from './explain/gain-moves.js';
export type { Shortage } from './explain/shortages.js';
export { describeTerm, type Term } from './explain/terms.js';
export { Explainer, type Origin } from './explainer.js';
export type { Shock, Stress } from './uncertainty/stress.js';
export { type Breach, describeBreach, type Rule } from './breach.js';
export { UnboundedQuantity } from './model/ceilings.js';
export type { Limit } from './model/limits.js';
export { ORDER_STATUSES, type OrderPromise } from './orders/promises.js';
export { describeHindrance, type OrderTrace, OrderTracer, STEP_KINDS } from './orders/trace.js';
export { carryOn } from './baseline/carry.js';
export type { LoadLimit } from './baseline/load-limits.js';
export { planAlone } from './plan-alone.js';
export { type Floors, floorsInReach, withFloors } from './reservations/floors.js';
export type { ReservationTerms } from './reservations/parties.js';
export { type ReservationAdvice, suggestReservation } from './reservations/suggest.js';
export { DEFAULT_LIES, type Lies, tryLies } from './lies/try-lies.js';
export { sumOf, tidy, total } from './numbers.js';
export {
  type BaselinePlan,
  collaborate,
  type Collaboration,
  type CollaborationOptions,
  type CollaborationProgress,
  planBaseline,
} from './collaborate.js';
export type { StepOptions, Steps } from './steps/steps.js';
export { type CompanyProfit, evaluatePlan, type Evaluation } from './evaluator/evaluate.js';
export { freightFor } from './evaluator/hauling.js';
export { type Statement, STATEMENT_LINES, type StatementLine } from './evaluator/statements.js';
export type { Plan } from './plan/plan.js';
export { type TripUse, tripUseOf } from './plan/trip-use.js';
export { compensate, gainInCents, type Outcome, profitsInCents } from './sharing/compensation.js';
export { leastGain } from './sharing/gain-range.js';
export { mostRevenue } from './sharing/most-revenue.js';
export { SHORT_JOINT_PLAN } from './sharing/warnings.js';
export { changesBetween, type LaneChange, movedOn } from './smallest/changed-lanes.js';
export { type CurvePoint, gainCurve } from './smallest/curve.js';
export { shareSmallerDeal } from './smallest/shares.js';
export { nothingMoves, type Withheld, withholding } from './sharing/withholding.js';
export { apportion, type Cents, fromCents, roundTogether, sumCents, toCents } from './sharing/money.js';
export { SHARING_RULES, type SharingReport, type SharingRule } from './sharing/share-gain.js';
export { whyUnplanned } from './chain/customer-orders.js';
export { describeDeal } from './deals/describe.js';
export { type DealOptions, type SeparateDeal, separateDeals } from './deals/separate-deals.js';
export { withDeals } from './deals/together.js';
export { isNoPlan, NONE_IN_TIME, type NoPlan, type PlanOptions } from './find-plan.js';
export {
  type ChainOptions,
  type ChainSolution,
  DELAYS_ORDERS,
  KEEPS_GOODS,
  NEEDS_MORE_LANES,
  solveChain,
} from './solve-chain.js';
export type { LastPlan } from './steady/distance.js';
export { type ChangeAnswer, type ChangeQuestion, planChange } from './steady/plan-change.js';
export { partDueIn } from './chain/commitments.js';
export { fewestTrips } from './chain/transport.js';
export { paidPerUnit } from './chain/chain.js';
export { furthestOff, withLaneLeadTimes } from './days/lead-times.js';
export { resolveDays, withoutDays } from './days/resolve-days.js';
export { type Handover, stepKey, type StepTable, type Timing } from './days/steps.js';
export { type OrderDates, periodDates, Timetable, withDates } from './days/timetable.js';
export { closedPeriods } from './days/working-calendar.js';
export { exportModel } from './export-model.js';
export { type ChainShape, generateChain } from './generate-chain.js';
export { type GroupHelp, timeForGroup } from './sharing/chain-game.js';
export { groupValuer } from './sharing/group-worth.js';
export { nucleolus } from './sharing/nucleolus.js';
export { shapley } from './sharing/shapley.js';
export { survey } from './sharing/survey.js';
export { TimeBudget } from '@chainplan/solver';
// For private mode, where each company builds its own model and the coordinator keeps the order book.
export { sameToBuyer, withModesChosen } from './baseline/modes.js';
export { OrderBook } from './baseline/order-book.js';
export { planningOrder } from './baseline/planning-order.js';
export { promisesOf } from './baseline/promises.js';
export { buildChain } from './chain/build-chain.js';
export {
  arrivesInTime,
  type Chain,
  type Company,
  type DecisionPoint,
  demandAt,
  during,
  isLumpy,
  joinsCompanies,
  type Lane,
  type Market,
  type Moment,
  type Operation,
  type Purchase,
  type Stock,
} from './chain/chain.js';
export { evaluationOf, replayPlan } from './evaluator/evaluate.js';
export type { Replay } from './evaluator/replay.js';
export { keepingMore } from './model/rules/kept-goods.js';
export { formulate, takeDecisions } from './model/formulate.js';
export { limitedBy } from './model/limits.js';
export type { Range } from './model/scope.js';
export { whyNoPlan } from './explain/why-no-plan.js';
export { Decisions } from './plan/decisions.js';
export { rejected } from './find-plan.js';
export { readPlan } from './plan/plan.js';
// Two levels: months by family steer weeks by item.
export { type BandOptions, DEFAULT_BAND, type Shipped } from './levels/bands.js';
export { steer, type SteeredWeeks } from './levels/down.js';
export { estimateGain } from './levels/estimate.js';
export { fitBands, type Widening } from './levels/fit-bands.js';
export { type Month, monthsOf } from './levels/months.js';
export { type Reached, reachedCapacities } from './levels/reached.js';
export { type Steering, steeringOf, type Trade } from './levels/steering.js';
export { DEFAULT_WINDOW, planTwoLevels, type TwoLevels } from './levels/two-levels.js';
export { type MonthlyLevel, monthlyLevel } from './levels/up.js';
// For a shadow year, which carries plans out against actual demand.
export { longestLeadTime } from './levels/short-window.js';
export { carryOut } from './rolling/carry-out.js';
export { type Demand, drawDemands, meanDemands, withDemands } from './rolling/demand.js';
export { eased } from './rolling/eased.js';
export { joinPlans, planIn, windowOf, withEveryRow } from './rolling/window.js';
