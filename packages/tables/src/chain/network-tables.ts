import type { Table } from '../definition.js';
import { msg } from '../text.js';
import {
  calendar,
  capacities,
  fixedCosts,
  fraction,
  itemKey,
  keyTo,
  leadDays,
  leadTime,
  nameField,
  ownId,
  quantities,
  quantity,
  unitCost,
  unitCosts,
} from './fields.js';

export const companies = {
  label: msg('Companies'),
  help: msg('The members of the chain.'),
  owner: 'chain',
  fields: {
    id: ownId(msg('A short code for the company.')),
    name: { ...nameField, enteredBy: 'definition' },
    role: {
      enteredBy: 'definition',
      type: 'text',
      label: msg('Role'),
      help: msg('Supplier, plant, distributor, retailer or carrier. A label, not a rule.'),
    },
    weight: {
      enteredBy: 'definition',
      type: 'number',
      unit: 'ratio',
      default: 1,
      label: msg('Weight'),
      help: msg('Its part of the gain when that is shared by agreed weights.'),
    },
  },
} as const satisfies Table;

export const items = {
  label: msg('Items'),
  help: msg('Materials, parts and products.'),
  owner: 'chain',
  fields: {
    id: ownId(msg('A short code for the item.')),
    name: { ...nameField, enteredBy: 'definition' },
    unit: {
      enteredBy: 'definition',
      type: 'text',
      label: msg('Unit'),
      help: msg('What its quantities count: t, sack, piece.'),
    },
    family: {
      feature: 'families',
      enteredBy: 'definition',
      type: 'id',
      label: msg('Family'),
      help: msg('Items of one family are planned together by the month, and a commitment can cover them all.'),
    },
    whole: {
      since: 2,
      enteredBy: 'definition',
      type: 'flag',
      default: false,
      label: msg('Whole units'),
      help: msg('It is started, bought and shipped in whole units, where no other lot size is given.'),
    },
    size: {
      perUnit: true,
      type: 'number',
      unit: 'room',
      default: 1,
      label: msg('Size'),
      help: msg("The room one unit takes in a site's three capacities."),
    },
  },
} as const satisfies Table;

const room = { ...capacities, unit: 'room' } as const;

export const sites = {
  label: msg('Sites'),
  help: msg('Places that make, store, ship or sell.'),
  owner: 'site',
  fields: {
    id: ownId(msg('A short code for the site.')),
    company: {
      enteredBy: 'platform',
      seenBy: 'partners',
      type: 'id',
      required: true,
      refers: 'companies',
      label: msg('Company'),
      help: msg('Its owner.'),
    },
    calendar: { ...calendar, help: msg('Nothing is shipped, delivered or received on the days that it closes.') },
    storageCapacity: {
      ...room,
      label: msg('Storage capacity'),
      help: msg('Room for closing stock of all items.'),
    },
    inboundCapacity: {
      ...room,
      label: msg('Inbound capacity'),
      help: msg('What may arrive by lane in a period.'),
    },
    outboundCapacity: {
      ...room,
      label: msg('Outbound capacity'),
      help: msg('What may leave by lane or be delivered in a period.'),
    },
  },
} as const satisfies Table;

export const lanes = {
  label: msg('Lanes'),
  help: msg('The ways an item can move from one site to another.'),
  owner: 'lane',
  fields: {
    from: keyTo('sites', msg('From'), msg("The seller's site.")),
    to: keyTo('sites', msg('To'), msg("The buyer's site.")),
    item: itemKey(msg('What is shipped.')),
    mode: {
      feature: 'transport',
      type: 'id',
      key: true,
      extendsKey: true,
      label: msg('Mode'),
      help: msg('Tells apart several lanes for one item between the same sites: rail, express.'),
    },
    price: {
      ...unitCosts,
      enteredBy: 'definition',
      betweenCompanies: true,
      label: msg('Price'),
      help: msg('What the buyer pays the seller, in the period of departure.'),
    },
    capacity: {
      ...capacities,
      enteredBy: 'definition',
      help: msg('The most that may leave in a period.'),
    },
    floor: {
      since: 2,
      ...quantities,
      enteredBy: 'platform',
      label: msg('Floor'),
      help: msg("The least that must leave in a period. In a cycle, it is the low end of the chain's band."),
    },
    leadTime: {
      ...leadTime,
      enteredBy: 'definition',
      help: msg('From departure to arrival.'),
    },
    leadDays: {
      ...leadDays,
      enteredBy: 'definition',
      help: msg('The lead time in calendar days, in place of periods.'),
    },
    lotSize: {
      ...quantity,
      enteredBy: 'definition',
      label: msg('Lot size'),
      help: msg('A shipment is a multiple of this; 0 allows any quantity.'),
    },
    minimum: {
      ...quantity,
      enteredBy: 'definition',
      label: msg('Minimum'),
      help: msg('A shipment is nothing, or at least this.'),
    },
    defectiveShare: {
      ...fraction,
      enteredBy: 'definition',
      betweenCompanies: true,
      label: msg('Defective share'),
      help: msg('The part of a shipment that arrives in need of rework.'),
    },
    defectivePrice: {
      enteredBy: 'definition',
      betweenCompanies: true,
      type: 'series',
      unit: 'moneyPerUnit',
      sameAs: 'price',
      label: msg('Defective price'),
      help: msg('Paid for a defective unit instead of the price.'),
    },
    transportCost: {
      ...unitCosts,
      label: msg('Transport cost'),
      help: msg("The seller's cost for each unit shipped."),
    },
    fixedCost: {
      ...fixedCosts,
      label: msg('Fixed cost'),
      help: msg("The seller's cost in each period that the lane is used."),
    },
    route: {
      feature: 'transport',
      type: 'id',
      refers: 'routes',
      label: msg('Route'),
      help: msg('Whose vehicles carry it.'),
    },
    leg: {
      feature: 'transport',
      type: 'id',
      needs: 'route',
      label: msg('Leg'),
      help: msg('Lanes on one leg share the room of a trip. Another leg has it again, as a return load does.'),
    },
    size: {
      feature: 'transport',
      perUnit: true,
      type: 'number',
      unit: 'room',
      needs: 'route',
      label: msg('Size on the route'),
      help: msg("What one unit takes of a vehicle, and pays freight on, where that is not the item's size."),
    },
    reworkCost: {
      ...unitCost,
      enteredBy: 'buyer',
      betweenCompanies: true,
      label: msg('Rework cost'),
      help: msg("The buyer's cost for each defective unit."),
    },
  },
} as const satisfies Table;
