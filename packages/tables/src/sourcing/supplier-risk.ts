import { unitCost } from '../chain/fields.js';
import type { Layout } from '../check-document.js';
import type { Table } from '../definition.js';
import { msg } from '../text.js';
import { about, type CaseOf, demand, failure, lossCost, step, supplierIdentity, whole } from './fields.js';

const suppliers = {
  label: msg('Suppliers'),
  help: msg('Who could take a share of the demand.'),
  owner: 'study',
  fields: {
    ...supplierIdentity,
    unitCost: {
      ...unitCost,
      label: msg('Unit cost'),
      help: msg('Its premium over the cheapest offer; with full prices, its price.'),
    },
    adminCost: {
      type: 'number',
      unit: 'money',
      default: 0,
      label: msg('Administration cost'),
      help: msg('For working with it at all.'),
    },
    ...failure,
  },
} as const satisfies Table;

export const riskLayout = {
  hasPeriods: false,
  header: {
    ...about,
    demand: { ...demand, help: msg('The units to buy.') },
    lossCost: { ...lossCost, help: msg('For each unit not received.') },
    emergencyCost: {
      ...unitCost,
      label: msg('Emergency cost'),
      help: msg('For each unit delivered beyond an allocation.'),
    },
    step,
    maxSuppliers: {
      type: 'number',
      unit: 'quantity',
      label: msg('Most suppliers'),
      help: msg('The most suppliers to work with.'),
    },
    fullPrices: {
      type: 'flag',
      default: false,
      label: msg('Full prices'),
      help: msg('Unit, emergency and loss costs are whole prices, not premiums over the cheapest offer.'),
    },
    whole,
  },
  tables: { suppliers },
} as const satisfies Layout;

export type RiskCase = CaseOf<'supplier-risk', typeof riskLayout>;
