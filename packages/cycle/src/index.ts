export { checkFit } from './agreement/check-fit.js';
export { forecastOf, meanForecast, partsOfMarkets, sameForecast } from './agreement/consensus.js';
export { ownedBy, ownerOf } from './agreement/ids.js';
export { jointSnapshot, localSnapshot, type ManagedLane, type Snapshot } from './agreement/snapshot.js';
export { outlineOf } from './agreement/outline.js';
export { splitCase } from './agreement/split-case.js';
export { type Forecast, marketsOf, partOf, type SharedMarket, type Terms } from './agreement/terms.js';
export {
  type Actual,
  type Consignment,
  type Happenings,
  type Position,
  RECORDED_KINDS,
  replayActuals,
  type Replayed,
} from './execution/actuals.js';
export { type Bullwhip, bullwhip, type TierFlows, tierFlows } from './execution/bullwhip.js';
export { type Score, scoreForecasts } from './execution/forecast-scores.js';
export { type Indicator, type IndicatorName, INDICATORS, indicatorsOf } from './execution/indicators.js';
export { type OrderKind, OrderWriter, type PlannedOrder } from './execution/orders.js';
export { backlogOf, restOfHorizon, rollData } from './execution/roll.js';
export { ORDER_TOLERANCE, settle } from './execution/settlement.js';
export { type Money, readMoney, writeMoney } from './money.js';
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
export {
  backorderedLines,
  type CaseLine,
  describeLine,
  type Line,
  LINE_KINDS,
  lineKey,
  type LineKind,
  linesOf,
} from './views/lines.js';
export { type OwnReasons, reasonsFor } from './views/no-plan.js';
export { PUBLICATION_KINDS, publish, type PublishedLine } from './views/publications.js';
export {
  explainTo,
  firstPeriods,
  type PlanLine,
  type PlanView,
  profitInFirst,
  type ResourceLoad,
  viewsOf,
} from './views/view.js';
export { carriedForward, CarriedUnknown, plannedPosition } from './execution/carried.js';
