import type { Feature, Fields, Row, Tables } from '../definition.js';
import { msg } from '../text.js';
import { calendars, holidays } from './calendar-tables.js';
import { customerOrders } from './customer-orders.js';
import { demands, markets, outlets, scenarios } from './demand-tables.js';
import { companies, items, lanes, sites } from './network-tables.js';
import { purchases, purchaseTiers } from './buying-tables.js';
import { bom, byProducts, loads, operations, resources } from './making-tables.js';
import { commitments } from './commitments.js';
import { fleets, routes, tariffs } from './transport-tables.js';
import { stocks } from './stock-table.js';

export const chainTables = {
  scenarios,
  companies,
  items,
  bom,
  byProducts,
  sites,
  stocks,
  resources,
  operations,
  loads,
  purchases,
  purchaseTiers,
  lanes,
  markets,
  demands,
  outlets,
  calendars,
  holidays,
  customerOrders,
  fleets,
  routes,
  tariffs,
  commitments,
} as const satisfies Tables;

/** The single values at the top of a case, beside `kind` and `periods`. */
export const chainHeader = {
  name: {
    type: 'text',
    label: msg('Name'),
    help: msg('What the case is called.'),
  },
  source: {
    type: 'text',
    label: msg('Source'),
    help: msg('Where its figures come from.'),
  },
  currency: {
    type: 'text',
    label: msg('Currency'),
    help: msg('The currency of all its money.'),
  },
  firmPeriods: {
    type: 'number',
    unit: 'periods',
    default: 1,
    label: msg('Firm periods'),
    help: msg('The first periods, which are ordered before demand is known.'),
  },
  riskWeight: {
    type: 'number',
    unit: 'fraction',
    default: 0,
    label: msg('Weight on the worst outcomes'),
    help: msg('How much the worst tenth of the scenarios counts against expected profit.'),
  },
  minimumGain: {
    since: 2,
    type: 'number',
    unit: 'money',
    default: 0,
    label: msg('Minimum gain'),
    help: msg('Money moves only when the gain that is certain is above this.'),
  },
} as const satisfies Fields;

export type ChainTables = typeof chainTables;
export type ChainTableName = keyof ChainTables;
export type ChainRow<Name extends ChainTableName> = Row<ChainTables[Name]>;

type OfFeatures = {
  [Name in ChainTableName]: ChainTables[Name] extends { feature: Feature } ? Name : never;
}[ChainTableName];

/** A checked case, as it was written: absent fields stay absent. So do a feature's tables, which `rowsIn` reads. */
export type ChainCase = {
  kind: 'chain';
  name?: string;
  source?: string;
  currency?: string;
  periods: string[];
  firmPeriods?: number;
  riskWeight?: number;
  minimumGain?: number;
} & { [Name in Exclude<ChainTableName, OfFeatures>]: ChainRow<Name>[] } & { [Name in OfFeatures]?: ChainRow<Name>[] };

/** Rows from which unsound values have been dropped, so that checks between rows run beside all others. */
export type PartialTables = { [Name in ChainTableName]: Partial<ChainRow<Name>>[] };
