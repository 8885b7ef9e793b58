import { calendars, holidays } from '../chain/calendar-tables.js';
import { customerOrders } from '../chain/customer-orders.js';
import { demands, markets, outlets } from '../chain/demand-tables.js';
import { itemKey, keyTo, quantities, siteKey } from '../chain/fields.js';
import { items, lanes, sites } from '../chain/network-tables.js';
import { purchases, purchaseTiers } from '../chain/buying-tables.js';
import { bom, byProducts, loads, operations, resources } from '../chain/making-tables.js';
import { stocks } from '../chain/stock-table.js';
import { fleets, routes, tariffs } from '../chain/transport-tables.js';
import type { Table, Tables } from '../definition.js';
import { msg } from '../text.js';
import type { DatedRow } from './dated.js';
import { entered, enteredBy, withinOneCompany } from './keepers.js';
import { omit } from './pick.js';

const laneKey = {
  site: siteKey(msg('Your end of the lane.')),
  item: itemKey(msg('What is shipped, by your code.')),
  partner: {
    type: 'id',
    key: true,
    required: true,
    label: msg('Partner'),
    help: msg("The partner's code in the chain."),
  },
  partnerSite: {
    type: 'id',
    key: true,
    required: true,
    label: msg("Partner's site"),
    help: msg('The other end, as the definition names it.'),
  },
  mode: lanes.fields.mode,
} as const;

/** A lane's route is the company's own, or one that the definition gives it on a carrier. */
const carriage = {
  carrier: {
    feature: 'transport',
    type: 'id',
    needs: 'route',
    label: msg('Carrier'),
    help: msg('The member that runs the route. Leave it empty for one of your own routes.'),
  },
  route: omit(lanes.fields.route, 'refers'),
  leg: lanes.fields.leg,
  size: {
    ...lanes.fields.size,
    help: msg(
      "What one of your units takes of a vehicle and pays freight on, in the route's measure: 0.05 for a sack of 50 kg where it counts tonnes. Without it, the item's size counts.",
    ),
  },
} as const;

const outbound = {
  label: msg('Sales to partners'),
  help: msg('Your forecast and costs on the lanes on which you sell.'),
  owner: 'lane',
  fields: {
    ...laneKey,
    forecast: {
      ...quantities,
      flow: true,
      label: msg('Forecast'),
      help: msg('What you expect the partner to order. Your local plan sells at most this.'),
    },
    ...omit(enteredBy(lanes.fields, 'owner'), 'route', 'leg', 'size'),
    ...carriage,
  },
} as const satisfies Table;

const inbound = {
  label: msg('Purchases from partners'),
  help: msg('Your costs on the lanes on which you buy.'),
  owner: 'lane',
  fields: { ...laneKey, ...enteredBy(lanes.fields, 'buyer') },
} as const satisfies Table;

const transfers = {
  label: msg('Transfers'),
  help: msg('Lanes between your own sites.'),
  owner: 'site',
  fields: {
    from: keyTo('sites', lanes.fields.from.label, msg('Where it leaves.')),
    to: keyTo('sites', lanes.fields.to.label, msg('Where it arrives.')),
    ...omit(withinOneCompany(entered(lanes.fields)), 'from', 'to', 'route', 'leg', 'size'),
    ...carriage,
  },
} as const satisfies Table;

const inTransit = {
  ...quantities,
  flow: true,
  label: msg('In transit'),
  help: msg('Shipped or started in an earlier cycle, by period of arrival. Filled in when a cycle ends.'),
} as const;

const ownRoutes = {
  ...routes,
  help: msg('Where your own vehicles run, and the outside hauliers that you hire.'),
  fields: {
    ...entered(routes.fields),
    vehicleCapacity: {
      ...routes.fields.vehicleCapacity,
      help: msg('The size that one trip carries on each leg. Leave it empty where the definition gives it.'),
    },
    fleet: omit(routes.fields.fleet, 'within'),
    rate: { ...routes.fields.rate, help: msg('What you pay the haulier for each unit of size.') },
    minimumCharge: {
      ...routes.fields.minimumCharge,
      help: msg('The least that you pay the haulier in a period in which you ship.'),
    },
  },
} as const satisfies Table;

function asEntered<T extends Table>(table: T): Omit<T, 'fields'> & { fields: ReturnType<typeof entered<T['fields']>> } {
  return { ...table, fields: entered<T['fields']>(table.fields) };
}

/** What a member keeps to itself, in its own codes and units. */
export const companyTables = {
  items: {
    ...items,
    fields: {
      ...entered(items.fields),
      whole: {
        ...items.fields.whole,
        help: msg('You start, buy and transfer it in whole units of your own, where no other lot size is given.'),
      },
    },
  },
  sites: asEntered(sites),
  bom: asEntered(bom),
  byProducts: asEntered(byProducts),
  stocks: { ...stocks, fields: { ...entered(stocks.fields), inTransit } },
  resources: asEntered(resources),
  operations: asEntered(operations),
  loads: asEntered(loads),
  purchases: asEntered(purchases),
  purchaseTiers: asEntered(purchaseTiers),
  transfers,
  outbound,
  inbound,
  markets: asEntered(markets),
  // The scenarios belong to the definition, so the two are compared only when the data is planned with.
  demands: { ...demands, fields: { ...entered(demands.fields), scenario: omit(demands.fields.scenario, 'refers') } },
  outlets: asEntered(outlets),
  calendars,
  holidays,
  customerOrders: asEntered(customerOrders),
  routes: ownRoutes,
  fleets: asEntered(fleets),
  tariffs: asEntered(tariffs),
} as const satisfies Tables;

export type CompanyTableName = keyof typeof companyTables;
export type CompanyData = { [Name in CompanyTableName]: DatedRow<(typeof companyTables)[Name]>[] };

export function noCompanyData(): CompanyData {
  return Object.fromEntries(Object.keys(companyTables).map((name) => [name, []])) as unknown as CompanyData;
}
