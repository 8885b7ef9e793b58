import type { CompanyData, Text } from '@chainplan/tables';
import type { Span } from './span.js';
import type { PriceTier, Supply } from './supplies.js';

/** A supplier's terms as a study has them. What it does not give stays as it is in the data. */
export interface OfferedTerms {
  unitCost?: number[];
  capacity?: number[];
  orderCost?: number[];
  leadTime?: number;
  lotSize?: number;
  minimum?: number;
  tiers?: PriceTier[];
}

/** What an answer gives one outside supplier of an item. Lists are by the period of the order. */
export interface Deal {
  /** Its code in the study. */
  id: string;
  /** The purchases of the data that it stands for; none if it is new. */
  ways: Supply[];
  terms: OfferedTerms;
  units: number[];
  /** What its orders cost, where the terms cannot say it. */
  paid?: Pick<OfferedTerms, 'unitCost' | 'orderCost'>;
}

/** The outside purchases of one item. */
export interface ItemAward {
  item: string;
  deals: Deal[];
  /** All deals as one: the units that arrive in each period, and what each costs with every fee. */
  blend: { units: number[]; prices: (number | undefined)[] };
  /** The units take the place of a subcontracting limit. */
  replacesLimit?: boolean;
  /** The study needs none of it, so its answer says nothing of how much to buy. */
  isIdle?: boolean;
}

/** A study's answer in the terms of planning data. */
export interface Award {
  span: Span;
  items: ItemAward[];
  /** Those that get a limit. */
  operations: CompanyData['operations'];
  /** What the plan cannot say as the study does. */
  notes: Text[];
}

/** `AWARDS` also limits each source to what the answer gives it. With `TERMS`, the plan chooses by itself. */
export type AdoptionForm = 'AWARDS' | 'TERMS';
