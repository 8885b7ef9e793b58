import { scenarios } from '../chain/demand-tables.js';
import { capacities, itemKey, keyTo, leadDays, quantities } from '../chain/fields.js';
import { items, lanes } from '../chain/network-tables.js';
import { commitments } from '../chain/commitments.js';
import { routes } from '../chain/transport-tables.js';
import type { Table, Tables } from '../definition.js';
import { msg } from '../text.js';
import type { DatedRow } from './dated.js';
import { enteredBy } from './keepers.js';
import { omit } from './pick.js';

const member = keyTo('members', msg('Company'), msg('Your code in the chain.'));

const itemCodes = {
  label: msg('Your codes and units'),
  help: msg("Needed only where your code or unit differs from the chain's. No partner sees them."),
  owner: 'site',
  fields: {
    member,
    item: itemKey(msg("The chain's item.")),
    ownItem: {
      type: 'id',
      required: true,
      label: msg('Your code'),
      help: msg('The same item in your own tables.'),
    },
    factor: {
      type: 'number',
      unit: 'ratio',
      default: 1,
      label: msg('Your units in one'),
      help: msg("Your units in one of the chain's: 20 if it counts tonnes and you count 50 kg sacks."),
    },
  },
} as const satisfies Table;

const tradeLanes = {
  ...lanes,
  help: msg("The terms on which one member sells to another, in the chain's units. Only the two ends see them."),
  fields: {
    seller: keyTo('members', msg('Seller'), msg('Its code in the chain.')),
    from: omit(lanes.fields.from, 'refers'),
    buyer: keyTo('members', msg('Buyer'), msg('Its code in the chain.')),
    to: omit(lanes.fields.to, 'refers'),
    item: lanes.fields.item,
    mode: lanes.fields.mode,
    ...enteredBy(lanes.fields, 'definition'),
    daysBefore: {
      ...leadDays,
      label: msg('Days before dispatch'),
      help: msg(
        'The days that the goods take until they leave, if the seller cares to say. Rounding to whole periods and dates then go on from them.',
      ),
    },
    vendorManaged: {
      type: 'flag',
      default: false,
      label: msg('Vendor-managed'),
      help: msg("The seller sees the buyer's stock, and keeps it between the two levels."),
    },
    lowLevel: {
      ...quantities,
      label: msg('Low level'),
      help: msg('The least closing stock when it is vendor-managed.'),
    },
    highLevel: {
      ...capacities,
      label: msg('High level'),
      help: msg('The most closing stock when it is vendor-managed.'),
    },
  },
} as const satisfies Table;

const carriage = {
  label: msg('Carriage'),
  help: msg("The terms on which a member ships on another's route. Only those two see them."),
  owner: 'route',
  feature: 'transport',
  fields: {
    carrier: keyTo('members', msg('Carrier'), msg('Its code in the chain.')),
    route: { ...routes.fields.id, label: msg('Route'), help: msg("The carrier's code for it.") },
    shipper: keyTo('members', msg('Shipper'), msg('Its code in the chain.')),
    leg: {
      ...omit(lanes.fields.leg, 'needs'),
      key: true,
      help: msg('Such as out or back. Shippers on one leg share the room of a trip, and another leg has it again.'),
    },
    vehicleCapacity: { ...routes.fields.vehicleCapacity, required: true },
    measure: {
      type: 'text',
      label: msg('Measure'),
      help: msg(
        'What the capacity and the rate count: t, m³, pallets. The shipper gives its sizes on the route in it.',
      ),
    },
    rate: { ...routes.fields.rate, help: msg('Freight for each unit of the measure that is shipped.') },
    minimumCharge: routes.fields.minimumCharge,
  },
} as const satisfies Table;

const agreedVolumes = {
  ...commitments,
  fields: {
    seller: tradeLanes.fields.seller,
    buyer: tradeLanes.fields.buyer,
    ...omit(commitments.fields, 'seller', 'buyer'),
  },
} as const satisfies Table;

const shown = { type: 'flag', default: false } as const;

const disclosures = {
  label: msg('What you share'),
  help: msg('What a partner gets to see of your approved plan. Costs are never shared.'),
  owner: 'site',
  fields: {
    member,
    partner: keyTo('members', msg('Partner'), msg('Who gets to see it.')),
    forecasts: {
      ...shown,
      label: msg('Forecasts'),
      help: msg("Your customers' demand."),
    },
    stock: {
      ...shown,
      label: msg('Stock'),
      help: msg('Your planned closing stock.'),
    },
    capacity: {
      ...shown,
      label: msg('Capacity'),
      help: msg('The capacities of your resources and operations.'),
    },
  },
} as const satisfies Table;

/** What the members of a chain agree on. */
export const definitionTables = {
  items: {
    ...items,
    help: msg('What members trade with each other, and in which units.'),
    fields: {
      id: items.fields.id,
      ...enteredBy(items.fields, 'definition'),
      whole: {
        ...items.fields.whole,
        help: msg('Members order it from each other in whole units, where a lane gives no other lot size.'),
      },
    },
  },
  lanes: tradeLanes,
  itemCodes,
  disclosures,
  scenarios,
  carriage,
  commitments: agreedVolumes,
} as const satisfies Tables;

export type DefinitionTableName = keyof typeof definitionTables;
export type DefinitionData = { [Name in DefinitionTableName]: DatedRow<(typeof definitionTables)[Name]>[] };

/** The fields that name the members who see a row, and those who may change it. A table without an entry is everyone's. */
export const DEFINITION_PARTIES: Partial<Record<DefinitionTableName, { see: string[]; edit: string[] }>> = {
  lanes: { see: ['seller', 'buyer'], edit: ['seller', 'buyer'] },
  carriage: { see: ['carrier', 'shipper'], edit: ['carrier', 'shipper'] },
  commitments: { see: ['seller', 'buyer'], edit: ['seller', 'buyer'] },
  itemCodes: { see: ['member'], edit: ['member'] },
  disclosures: { see: ['member', 'partner'], edit: ['member'] },
};
