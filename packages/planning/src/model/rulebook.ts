import { msg } from '@chainplan/tables';
import type { CostLine } from './rule.js';
import { batches } from './rules/batches.js';
import { orderCosts, orderSteps, priceTiers, purchaseCosts, subcontractShare } from './rules/buying.js';
import { carryOver } from './rules/carry-over.js';
import { closingValue } from './rules/closing-value.js';
import { commitments } from './rules/commitments.js';
import { customerOrders } from './rules/customer-orders.js';
import { decisions } from './rules/decisions.js';
import { fewChanges } from './rules/few-changes.js';
import { freight } from './rules/freight.js';
import { keptGoods } from './rules/kept-goods.js';
import { laneCosts, laneFloor, laneMinimum, laneUse, lotSize } from './rules/lanes.js';
import {
  changeover,
  extraShifts,
  makingCosts,
  oneItemPerPeriod,
  operationCapacity,
  resourceTime,
  setupNeeded,
} from './rules/making.js';
import { ownStock } from './rules/own-stock.js';
import { agreedLimit, unconfirmedOrders } from './rules/scope-rules.js';
import { demand, sales } from './rules/selling.js';
import { shelfLife } from './rules/shelf-life.js';
import { safetyStock, siteCapacities, stockBalance, stockCapacity, stockCosts, stockFloor } from './rules/stock.js';
import { tripLimits, wholeVehicles } from './rules/trips.js';

/** Every rule. Their order is that of the model's rows, by which solvers break ties. */
export const RULES = [
  decisions,
  stockBalance,
  makingCosts,
  operationCapacity,
  resourceTime,
  setupNeeded,
  changeover,
  oneItemPerPeriod,
  carryOver,
  extraShifts,
  batches,
  purchaseCosts,
  orderSteps,
  orderCosts,
  priceTiers,
  subcontractShare,
  laneCosts,
  laneFloor,
  lotSize,
  laneMinimum,
  laneUse,
  wholeVehicles,
  tripLimits,
  freight,
  commitments,
  siteCapacities,
  stockCapacity,
  stockCosts,
  safetyStock,
  stockFloor,
  shelfLife,
  closingValue,
  sales,
  demand,
  customerOrders,
  agreedLimit,
  unconfirmedOrders,
  keptGoods,
  ownStock,
  fewChanges,
] as const;

type Merged<Each> = (Each extends unknown ? (each: Each) => void : never) extends (all: infer All) => void
  ? All
  : never;

function allOf<Part extends 'conditions' | 'lines'>(part: Part): Merged<(typeof RULES)[number][Part]> {
  const entries = RULES.flatMap((rule) => Object.entries(rule[part]));
  const twice = entries.find(([name], i) => entries.findIndex(([other]) => other === name) < i);
  if (twice) throw new Error(`Two rules have ${part} called ${twice[0]}.`);
  return Object.fromEntries(entries) as never;
}

export const CONDITIONS = allOf('conditions');
export type Conditions = typeof CONDITIONS;
/** The names of the conditions that are of this kind. */
export type ConditionsLike<Kind> = {
  [Name in keyof Conditions]: Conditions[Name] extends Kind ? Name : never;
}[keyof Conditions];

export const COST_LINES = {
  ...allOf('lines'),
  /** All that the server knows of a private member's profit. */
  statedChange: {
    label: msg('Change against the baseline'),
    kind: 'cost',
    place: Infinity,
    move: 'sell',
  } satisfies CostLine,
};
