import type { Breach, Demand, Evaluation, PlanOptions, SharingRule } from '@chainplan/planning';
import type { ChainCase, Text } from '@chainplan/tables';

/** Rows without a scenario, whose quantities are lists over all periods of the case. */
export type Demands = ChainCase['demands'];

/** `timeLimit` is for all runs together. `signal` cancels: the promise then rejects with its reason. */
export interface ShadowOptions extends Pick<PlanOptions, 'solver' | 'gap' | 'signal' | 'timeLimit'> {
  /** How many periods each cycle plans. */
  window: number;
  /** Default `shapley`. */
  rule?: SharingRule;
  /** Demand as it turned out, for one run. A market without a row turns out as the case forecasts. */
  actuals?: Demands;
  /** Or demand is drawn, with this standard deviation as a part of its forecast. Without either, forecasts are right. */
  error?: number;
  /** Default 20 where demand is drawn. Otherwise there is one. */
  runs?: number;
  seed?: number;
  /** The forecasts that are made just before the period of this index. A market without a row keeps the case's. */
  forecastAt?: (period: number) => Demands | Promise<Demands>;
  /** Each cycle's proposal changes at most so many lanes. */
  changes?: number;
  onProgress?: (progress: { done: number; of: number }) => void;
}

/** Over the runs: the mean, the worst and the best. */
export interface Spread {
  mean: number;
  low: number;
  high: number;
}

export interface Ways<Figure> {
  alone: Figure;
  together: Figure;
}

/** Means over the runs. */
export interface Service {
  /** Value delivered to customers ÷ value wanted. Null without customers. */
  fillRate: number | null;
  /** Its value at its owner's prices, as a mean over the periods. */
  stock: number;
  closingStock: number;
}

/** What one way has carried out. */
export interface Carried extends Evaluation {
  closingStock: { site: string; item: string; quantity: number }[];
  /** The hard rules that demand made impossible to keep. */
  breaches: Breach[];
}

export interface ShadowRun {
  demands: Demand[];
  alone: Carried;
  together: Carried & { compensations: { id: string; amount: number }[] };
}

export interface ShadowCompany {
  id: string;
  name: string;
  /** Its share of the promised gain. */
  promised: number;
  /** Mean profits. `together` is before compensation, and `final` after it. */
  alone: number;
  together: number;
  compensation: number;
  final: number;
  gain: Spread;
  /** The part of the runs in which it ends below going alone. */
  chanceBelowAlone: number;
  /** Cumulative. */
  gainByPeriod: Spread[];
  service: Ways<Service>;
}

export interface ShadowYear {
  /** `optimal` when every solve behind it is proven within the gap. */
  status: 'optimal' | 'feasible';
  /** Time ended a solve, or left runs undone. */
  isCutShort?: true;
  /** They name no company and no amount. */
  warnings: Text[];
  window: number;
  periods: string[];
  rule: SharingRule;
  /** The gain of one plan for the whole stretch on the case's forecasts, and the total of its baseline. */
  promised: number;
  promisedBaseline: number;
  /** The same of the first cycle's plan. */
  firstCycle: { gain: number; baseline: number };
  /** What together earns more than alone. */
  gain: Spread;
  /** The chain's mean profit alone. */
  alone: number;
  /** The part of the runs in which the chain ends below going alone. */
  chanceOfLoss: number;
  /** Cumulative. */
  gainByPeriod: Spread[];
  service: Ways<Service>;
  /** How much more each tier's orders vary than the customers' demand. Tier 1 is nearest the customers. */
  bullwhip: ({ tier: number } & Ways<number | null>)[];
  companies: ShadowCompany[];
  runs: ShadowRun[];
}
