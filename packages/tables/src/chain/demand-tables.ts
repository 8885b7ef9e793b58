import type { Table } from '../definition.js';
import { msg } from '../text.js';
import { itemKey, ownId, quantity, siteKey, unitCost, unitCosts } from './fields.js';

const customer = {
  type: 'id',
  key: true,
  required: true,
  label: msg('Customer'),
  help: msg('A customer or region outside the chain.'),
} as const;
const item = itemKey(msg('What is sold.'));

export const scenarios = {
  label: msg('Scenarios'),
  help: msg('The ways demand may turn out. Without rows there is one.'),
  owner: 'chain',
  fields: {
    id: ownId(msg('A short name for the scenario.')),
    probability: {
      enteredBy: 'definition',
      type: 'number',
      unit: 'fraction',
      required: true,
      label: msg('Probability'),
      help: msg('Together they sum to 1, within 0.001.'),
    },
  },
} as const satisfies Table;

export const markets = {
  label: msg('Markets'),
  help: msg("What happens to a customer's demand that is not met."),
  owner: 'market',
  fields: {
    customer,
    item,
    unmet: {
      seenBy: 'partners',
      type: 'choice',
      choices: ['lost', 'backorder', 'forbidden'],
      default: 'lost',
      label: msg('Unmet demand'),
      help: msg('It is lost, stays wanted, or may not happen.'),
    },
    backlog: {
      ...quantity,
      seenBy: 'partners',
      label: msg('Open backorders'),
      help: msg('Wanted from before the first period, on top of its demand.'),
    },
    shortageCost: {
      ...unitCost,
      seenBy: 'partners',
      label: msg('Shortage cost'),
      help: msg('Once for a lost unit; in each open period for a backorder.'),
    },
  },
} as const satisfies Table;

export const demands = {
  label: msg('Demand'),
  help: msg('What customers want.'),
  owner: 'market',
  fields: {
    customer,
    item,
    scenario: {
      type: 'id',
      key: true,
      refers: 'scenarios',
      label: msg('Scenario'),
      help: msg('A row without one serves each scenario that has none of its own.'),
    },
    quantity: {
      seenBy: 'partners',
      type: 'series',
      unit: 'quantity',
      flow: true,
      required: true,
      label: msg('Quantity'),
      help: msg('Wanted in the period.'),
    },
  },
} as const satisfies Table;

export const outlets = {
  label: msg('Outlets'),
  help: msg('The sites that can serve a customer.'),
  owner: 'site',
  fields: {
    site: siteKey(msg('Where deliveries leave.')),
    customer,
    item,
    price: { ...unitCosts, isIncome: true, label: msg('Price'), help: msg('Earned on delivery.') },
    deliveryCost: {
      ...unitCosts,
      label: msg('Delivery cost'),
      help: msg('For each unit delivered.'),
    },
    share: {
      seenBy: 'partners',
      type: 'number',
      unit: 'ratio',
      default: 1,
      label: msg('Share'),
      help: msg(
        "A weight among the market's outlets: its part of the shortage cost, and of the demand when planning alone.",
      ),
    },
  },
} as const satisfies Table;
