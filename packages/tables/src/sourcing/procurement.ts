import { purchases } from '../chain/buying-tables.js';
import {
  capacities,
  fixedCosts,
  fraction,
  itemKey,
  keyTo,
  leadTime,
  quantities,
  quantity,
  unitCost,
} from '../chain/fields.js';
import { items as chainItems } from '../chain/network-tables.js';
import { stocks } from '../chain/stock-table.js';
import type { Layout } from '../check-document.js';
import type { Table } from '../definition.js';
import { pick } from '../member/pick.js';
import { msg } from '../text.js';
import { about, type CaseOf, supplierIdentity, whole } from './fields.js';

const optionalCost = { type: 'number', unit: 'moneyPerUnit' } as const;
const supplierKey = keyTo('suppliers', msg('Supplier'), msg('Who offers it.'));

const items = {
  label: msg('Items'),
  help: msg('What is needed, and the limits on its stock and quality.'),
  owner: 'study',
  fields: {
    ...pick(chainItems.fields, 'id', 'name', 'unit'),
    demand: {
      ...quantities,
      flow: true,
      label: msg('Demand'),
      help: msg('Units needed in a period.'),
    },
    ...pick(stocks.fields, 'initial', 'receipts'),
    holdingCost: { ...unitCost, ...pick(stocks.fields.holdingCost, 'label', 'help') },
    maxStock: { ...stocks.fields.capacity, label: msg('Maximum stock') },
    safetyStock: {
      ...stocks.fields.safetyStock,
      help: msg('The least closing stock.'),
    },
    backorderCost: {
      ...optionalCost,
      label: msg('Backorder cost'),
      help: msg('For each unit in each period it is owed. Without it, all demand is met on time.'),
    },
    maxDefectRate: {
      ...fraction,
      default: 1,
      label: msg('Defect limit'),
      help: msg("The highest mean defect rate of a period's orders."),
    },
    defectPenalty: {
      ...optionalCost,
      label: msg('Defect penalty'),
      help: msg('For each defective unit beyond the limit. Without it, the limit is hard.'),
    },
    minOnTimeRate: {
      ...fraction,
      label: msg('Least on-time rate'),
      help: msg("The lowest mean on-time rate of a period's orders."),
    },
    latePenalty: {
      ...optionalCost,
      label: msg('Late penalty'),
      help: msg('For each late unit beyond the limit. Without it, the limit is hard.'),
    },
    whole: { ...whole, help: msg('It is ordered in whole units.') },
  },
} as const satisfies Table;

const suppliers = {
  label: msg('Suppliers'),
  help: msg('Who takes part in the tender.'),
  owner: 'study',
  fields: {
    ...supplierIdentity,
    orderCost: {
      ...fixedCosts,
      label: msg('Order cost'),
      help: msg('For each period with any order.'),
    },
    capacity: {
      ...capacities,
      unit: 'time',
      help: msg('What all its offers share in a period.'),
    },
  },
} as const satisfies Table;

const offers = {
  label: msg('Offers'),
  help: msg('What each supplier sells, at a price per unit or per lot.'),
  owner: 'study',
  fields: {
    supplier: supplierKey,
    item: itemKey(msg('What is offered.')),
    price: {
      type: 'series',
      unit: 'moneyPerUnit',
      label: msg('Price'),
      help: msg('The list price of a unit.'),
    },
    lotPrice: {
      type: 'series',
      unit: 'money',
      label: msg('Lot price'),
      help: msg('The list price of a lot, in place of a price.'),
    },
    lotSize: {
      ...quantity,
      label: msg('Lot size'),
      help: msg('Orders are whole lots of this size.'),
    },
    capacity: { ...capacities, help: msg('The most units in a period.') },
    capacityUse: {
      type: 'number',
      unit: 'time',
      default: 1,
      label: msg('Capacity use'),
      help: msg("The supplier's capacity that a lot takes, or a unit if there are no lots."),
    },
    leadTime: { ...leadTime, help: msg('From the order until it arrives.') },
    defectRate: {
      ...fraction,
      label: msg('Defect rate'),
      help: msg('The part of the units that is defective.'),
    },
    onTimeRate: {
      ...fraction,
      default: 1,
      label: msg('On-time rate'),
      help: msg('The part of the units that comes on time.'),
    },
    minimum: { ...quantity, since: 2, ...pick(purchases.fields.minimum, 'label', 'help') },
    orderCost: {
      ...fixedCosts,
      since: 2,
      label: msg('Order cost'),
      help: msg("For each period with an order of this item, beside the supplier's own order cost."),
    },
  },
} as const satisfies Table;

const discounts = {
  label: msg('Discounts'),
  help: msg("Tiers on a period's money spent with a supplier, or on its units of an item."),
  owner: 'study',
  fields: {
    supplier: supplierKey,
    item: {
      type: 'id',
      key: true,
      refers: 'items',
      label: msg('Item'),
      help: msg('With an item, the tier counts its units. Without, it counts money at list prices.'),
    },
    from: {
      type: 'number',
      unit: 'quantity',
      key: true,
      required: true,
      label: msg('From##procurement'),
      help: msg('The units or money at which the tier starts, inclusive.'),
    },
    rate: {
      type: 'number',
      unit: 'fraction',
      label: msg('Rate'),
      help: msg('The part of the list price taken off.'),
    },
    type: {
      type: 'choice',
      choices: ['all-units', 'incremental'],
      default: 'all-units',
      label: msg('Type'),
      help: msg('The rate is on everything, or only on the part inside the tier.'),
    },
    price: {
      ...optionalCost,
      since: 2,
      label: msg('Price'),
      help: msg('The price of every unit of the item, in place of a rate. It holds where it is the cheapest reached.'),
    },
  },
} as const satisfies Table;

const goals = {
  label: msg('Goals'),
  help: msg('How cost, defects and lateness are traded, when the trade-off is by weights or by priority.'),
  owner: 'study',
  fields: {
    goal: {
      type: 'choice',
      choices: ['cost', 'defects', 'lateness'],
      default: 'cost',
      key: true,
      required: true,
      label: msg('Goal'),
      help: msg('Total cost, defective units or late units.'),
    },
    weight: {
      type: 'number',
      unit: 'ratio',
      default: 0,
      label: msg('Weight'),
      help: msg('Its importance beside the other weights.'),
    },
    priority: {
      type: 'number',
      unit: 'ratio',
      label: msg('Priority'),
      help: msg('The goal with the lowest number comes first.'),
    },
    tolerance: {
      type: 'number',
      unit: 'ratio',
      default: 0,
      label: msg('Tolerance'),
      help: msg('What later goals may add to its best value: 0.02 is 2%.'),
    },
  },
} as const satisfies Table;

export const procurementLayout = {
  hasPeriods: true,
  header: {
    ...about,
    tradeOff: {
      type: 'choice',
      choices: ['cost', 'weights', 'priority'],
      default: 'cost',
      label: msg('Decide by'),
      help: msg('Least cost, or the weights or priorities of the goals.'),
    },
  },
  tables: { items, suppliers, offers, discounts, goals },
} as const satisfies Layout;

export type ProcurementCase = CaseOf<'procurement', typeof procurementLayout> & { periods: string[] };
