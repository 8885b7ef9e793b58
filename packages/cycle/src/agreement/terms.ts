import { type Lookup, lookupBy } from '@chainplan/lists';
import type { DefinitionData } from '@chainplan/tables';
import type { Used } from './commitments.js';

export interface Member {
  /** Unique in the chain, and without "/" or "+". */
  code: string;
  name: string;
  weight: number;
}

/** A market that several members serve. Each calls the customer by this name in its own tables. */
export interface SharedMarket {
  id: string;
  customer: string;
  /** The chain's item; quantities and costs here are in its unit. */
  item: string;
  unmet: 'lost' | 'backorder' | 'forbidden';
  shortageCost: number;
  backlog: number;
  shares: { member: string; share: number }[];
}

/** A cycle's definition. */
export interface Terms {
  name: string;
  currency: string;
  periods: string[];
  firmPeriods: number;
  riskWeight?: number;
  minimumGain?: number;
  members: Member[];
  tables: DefinitionData;
  markets: SharedMarket[];
  /** By a commitment's key, what earlier orders have used of it. */
  used?: Record<string, Used>;
}

/** A market's demand in each scenario, by period. Without scenarios there is one entry, for `null`. */
export type Forecast = { scenario: string | null; quantities: number[] }[];

export function marketsOf({ markets }: Terms, code: string): SharedMarket[] {
  return markets.filter(({ shares }) => shares.some(({ member }) => member === code));
}

export function lanesOf({ tables }: Terms, code: string): DefinitionData['lanes'] {
  return tables.lanes.filter(({ seller, buyer }) => seller === code || buyer === code);
}

/** A member's part of a shared market, as a fraction. */
export function partOf({ shares }: SharedMarket, code: string): number {
  return (shares.find(({ member }) => member === code)?.share ?? 0) / shares.reduce((sum, { share }) => sum + share, 0);
}

export type AgreedItems = Lookup<string, DefinitionData['items'][number]>;

export function agreedItems({ tables }: Terms): AgreedItems {
  return lookupBy(tables.items, ({ id }) => id);
}
