import type { Table } from '../definition.js';
import { msg } from '../text.js';
import { capacities, fixedCosts, itemKey, leadDays, leadTime, quantity, siteKey, unitCosts } from './fields.js';

const supplier = {
  type: 'id',
  key: true,
  feature: 'suppliers',
  label: msg('Supplier'),
  help: msg('Who sells it, from outside the chain.'),
} as const;

export const purchases = {
  label: msg('Purchases'),
  help: msg('Goods from outside the chain, subcontracting included.'),
  owner: 'site',
  fields: {
    site: siteKey(msg('Where they arrive.')),
    item: itemKey(msg('What is bought.')),
    supplier: { ...supplier, extendsKey: true },
    unitCost: {
      ...unitCosts,
      label: msg('Unit cost'),
      help: msg('For each unit bought.'),
    },
    capacity: {
      ...capacities,
      help: msg('The most that can be bought in a period.'),
    },
    leadTime: { ...leadTime, feature: 'suppliers', help: msg('From the order until the goods reach stock.') },
    leadDays: { ...leadDays, help: msg('The lead time in calendar days, in place of periods.') },
    lotSize: {
      ...quantity,
      feature: 'suppliers',
      label: msg('Lot size'),
      help: msg('An order is a multiple of this; 0 allows any quantity.'),
    },
    minimum: {
      ...quantity,
      feature: 'suppliers',
      label: msg('Minimum'),
      help: msg('An order is nothing, or at least this.'),
    },
    orderCost: {
      ...fixedCosts,
      feature: 'suppliers',
      label: msg('Order cost'),
      help: msg('For each period with an order.'),
    },
    maxShare: {
      type: 'number',
      unit: 'ratio',
      label: msg('Subcontracting limit'),
      help: msg('The most units bought for each unit that the site starts itself in that period.'),
    },
  },
} as const satisfies Table;

export const purchaseTiers = {
  label: msg('Price tiers'),
  help: msg('Lower prices for larger orders. The cheapest that an order reaches holds for all its units.'),
  owner: 'site',
  feature: 'suppliers',
  fields: {
    site: purchases.fields.site,
    item: purchases.fields.item,
    supplier,
    from: {
      type: 'number',
      unit: 'quantity',
      key: true,
      required: true,
      label: msg('From quantity'),
      help: msg('The least order that gets this price.'),
    },
    unitCost: {
      type: 'number',
      unit: 'moneyPerUnit',
      required: true,
      label: msg('Unit cost'),
      help: msg('For each unit of such an order.'),
    },
  },
} as const satisfies Table;
