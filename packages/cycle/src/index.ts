export { checkFit } from './agreement/check-fit.js';
export { type Commitment, commitmentsOf, lanesUnder } from './agreement/commitments.js';
export { closedAt } from './agreement/days.js';
export { forecastOf, forecastsOf, meanForecast, partsOfMarkets, sameForecast } from './agreement/consensus.js';
export { localPart, marketKey, ownedBy, ownerOf } from './agreement/ids.js';
export { jointSnapshot, localSnapshot, type ManagedLane, type Snapshot } from './agreement/snapshot.js';
export { snapshotOver } from './agreement/snapshot-over.js';
export { outlineOf } from './agreement/outline.js';
export { splitCase } from './agreement/split-case.js';
export { type Forecast, marketsOf, partOf, type SharedMarket, type Terms } from './agreement/terms.js';
export { withinBand, withoutBands } from './agreement/bands.js';
export { CLOSING_KINDS, closingMovements, Figures, type OwnActual, type Records } from './books/closing.js';
export {
  Balances,
  balancesAt,
  type Count,
  countDifferences,
  difference,
  type Movement,
  type Slot,
  withoutNoise,
} from './books/movement.js';
export {
  EMPTY_OPENING,
  onOrdersIn,
  type Opening,
  openingMovements,
  openingOf,
  positionMovements,
  withOpening,
} from './books/opening.js';
export { flowOf, movementsOfStep, type Side, siteAt } from './books/order-movements.js';
export { type Assumed, provisionalActuals, unrecorded } from './books/unrecorded.js';
export { type Move, movesOf, priceOf, withMoves } from './changes/moves.js';
export { lastPlanOf } from './changes/plan-of-lines.js';
export { runningCase, type RunningMember, withOpeningOf } from './changes/running-case.js';
export { type OwnUse, ownUseOf } from './commitments/own-use.js';
export { adviceFor, type OwnAdvice, type ReservationQuestion } from './commitments/question.js';
export { leastsAfter, refusalsIn, type RefusedPart } from './commitments/refusals.js';
export { type Shortfall, shortfallOf, shortfallsPutOff, withShortfalls } from './commitments/shortfalls.js';
export { uptakeOf, usedBeside } from './commitments/uptake.js';
export type { Doubt } from './doubts/doubt.js';
export { doubtsAboutCase, doubtsAboutData } from './doubts/doubts.js';
export {
  type Actual,
  type Books,
  RECORDED_KINDS,
  replayBooks,
  type Replayed,
  type Trade,
} from './execution/actuals.js';
export { overAge, withLateAges } from './execution/ages.js';
export {
  dueIfSentIn,
  type LaneOrder,
  moved,
  ORDER_TOLERANCE,
  type OrderState,
  type OrderStep,
  parcelsOf,
  standingSteps,
  stateOf,
  underWayFrom,
} from './execution/order-state.js';
export { lessOpenRests, type OrderKind, OrderWriter, type PlannedOrder } from './execution/orders.js';
export { plannedPosition, type Position } from './execution/position.js';
export { type Happenings, replayActuals } from './execution/replay-actuals.js';
export { backlogOf, restOfHorizon, rollBooks, rollCorrection, rollData } from './execution/roll.js';
export { type Bullwhip, bullwhip, type TierFlows, tierFlows } from './performance/bullwhip.js';
export { carriedByDeals, carriedForward, CarriedUnknown } from './performance/carried.js';
export { describeDealTo } from './deals/sentence.js';
export { deliveriesOwed, levelOf } from './performance/deliveries.js';
export { type Score, scoreForecasts } from './performance/forecast-scores.js';
export { type Indicator, type IndicatorName, INDICATORS, indicatorsOf } from './performance/indicators.js';
export { type Consignment, consignmentOf, missedPart, onTimeInFull } from './performance/punctuality.js';
export {
  type Carried,
  chargeFor,
  counterparts,
  type Delivery,
  netPayments,
  settle,
  withheldOf,
} from './performance/settlement.js';
export { unplannedStock } from './performance/unplanned-stock.js';
export { type Money, readMoney, writeMoney } from './money.js';
export { payable, payableParts, toPayable, writeInvoiced } from './payable.js';
export { type OwnPromise, type OwnTrace, traceFor } from './views/customer-orders.js';
export { plannedDays, withPlannedDays } from './views/days.js';
export { type LaneForecast, laneForecasts } from './views/lane-forecasts.js';
export {
  expansionsFor,
  type Explanation,
  explanationsOf,
  type OwnMove,
  type OwnShortage,
  stressFor,
} from './views/explanations.js';
export { type Gap, gapOf, gapsBetween } from './views/gaps.js';
export { type CaseLine, describeLine, type Line, LINE_KINDS, lineKey, type LineKind } from './views/line.js';
export { backorderedLines, linesOf } from './views/lines.js';
export {
  type AnsweredLoad,
  answerRequests,
  type CarrierPlan,
  type LoadRequest,
  roomAskedOf,
} from './views/load-requests.js';
export type { ResourceLoad } from './views/loads.js';
export { type OwnReasons, reasonsFor } from './views/no-plan.js';
export { PUBLICATION_KINDS, publish, type PublishedLine, publishedLoads } from './views/publications.js';
export { salesIn } from './views/sales.js';
export { runnersOf } from './views/transport-lines.js';
export { tripsOfCarriers } from './views/transport.js';
export { explainTo, firstPeriods, type PlanLine, type PlanView, profitInFirst, SETUPS, viewsOf } from './views/view.js';
export { roomsFor, withLoadsMoved } from './trips/cuts.js';
export { carriedBy, type Freight, freightOf } from './trips/freight.js';
export { type Haul, haulsOf, type Load, type Room, tripsFor, tripsOf } from './trips/hauls.js';
export { accountsOf, repaymentsOf, totalOfAccount, type Balance, type MonthlyAccount } from './months/account.js';
export { type Lead, type Revaluation, revalue } from './months/built-ahead.js';
export {
  BREAKS_BAND,
  type Followed,
  followInCounter,
  followInOutlook,
  type Following,
  followMonths,
} from './months/follow.js';
export { farDemandWarning, longSnapshot, weeksOfMonths } from './months/long-horizon.js';
export { type MonthlyPlan, type NewMonthlyPlan, planMonths } from './months/monthly-plan.js';
export { shippedBy, weeksByFamily } from './months/weeks.js';
export { type FamilyLine, unitOf } from './months/year.js';
export type { Demands, Service, ShadowCompany, ShadowOptions, ShadowYear, Ways } from './shadow/shadow-year.js';
export { simulate } from './shadow/simulate.js';
export { type ShadowView, shadowViewsOf } from './views/shadow.js';
