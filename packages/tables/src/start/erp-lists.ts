import type { Row, Tables, Unit } from '../definition.js';
import { msg, type Text } from '../text.js';

// These fields are only ever chosen by their labels, so each label is also its help.
const code = (label: Text) => ({ type: 'id', label, help: label }) as const;
const key = (label: Text) => ({ ...code(label), key: true, required: true }) as const;
const words = (label: Text) => ({ type: 'text', label, help: label }) as const;
const figure = (label: Text, unit: Unit) => ({ type: 'number', unit, label, help: label }) as const;
const list = (label: Text) => ({ label, help: label, owner: 'site' }) as const;

const item = key(msg('Item'));
const site = { ...code(msg('Site')), key: true } as const;
const name = words(msg('Name'));
const unit = words(msg('Unit'));
const currency = words(msg('Currency'));
const cost = figure(msg('Unit cost'), 'moneyPerUnit');
const price = figure(msg('Price'), 'moneyPerUnit');
const per = figure(msg('Units that a price is for'), 'quantity');
const stock = figure(msg('Quantity in stock'), 'quantity');
const capacity = figure(msg('Units in a period, at most'), 'quantity');
const quantity = figure(msg('Quantity'), 'quantity');
const lotSize = figure(msg('Lot size'), 'quantity');
const holdingCost = figure(msg('Holding cost'), 'moneyPerUnit');

/** What an ERP exports, from which a company's tables are proposed. A key may stand in many lines. */
export const erpLists = {
  sales: {
    ...list(msg('Invoices or sales')),
    fields: {
      item,
      name,
      customer: code(msg('Customer')),
      period: code(msg('Period')),
      quantity,
      unit,
      price,
      amount: figure(msg('Amount'), 'money'),
      site,
      currency,
    },
  },
  items: {
    ...list(msg('Items and their costs')),
    fields: { item, name, unit, cost, price, per, holdingCost, stock, site, currency },
  },
  stock: {
    ...list(msg('Stock by warehouse')),
    fields: { item, name, site, stock, unit, cost, holdingCost, currency },
  },
  bom: {
    ...list(msg('Bills of material')),
    fields: {
      item,
      component: key(msg('Component')),
      quantity,
      unit,
      batch: figure(msg('Units that the bill is for'), 'quantity'),
      scrap: figure(msg('Share that is wasted on top'), 'fraction'),
    },
  },
  supplierPrices: {
    ...list(msg('Supplier prices')),
    fields: {
      item,
      name,
      supplier: { ...code(msg('Supplier')), key: true },
      site,
      cost,
      per,
      minimum: figure(msg('Smallest order at this price'), 'quantity'),
      lotSize,
      days: figure(msg('Days until it arrives'), 'time'),
      orderCost: figure(msg('Order cost'), 'money'),
      unit,
      capacity,
      currency,
    },
  },
  production: {
    ...list(msg('Production rates')),
    fields: {
      item,
      site,
      resource: code(msg('Resource')),
      cost,
      rate: figure(msg('Units per hour'), 'quantity'),
      time: figure(msg('Hours per unit'), 'time'),
      hours: figure(msg('Hours in a period'), 'time'),
      capacity,
      setupCost: figure(msg('Setup cost'), 'money'),
      lotSize,
      minimum: figure(msg('Smallest batch'), 'quantity'),
      scrap: figure(msg('Defect rate'), 'fraction'),
      unit,
      currency,
    },
  },
  customers: { ...list(msg('Customers')), fields: { customer: key(msg('Customer')), name, site } },
  freight: {
    ...list(msg('Freight')),
    fields: {
      from: key(msg('From')),
      to: key(msg('To')),
      item: code(msg('Item')),
      cost,
      unit,
      days: figure(msg('Days on the way'), 'time'),
      currency,
    },
  },
} as const satisfies Tables;

export type ErpListName = keyof typeof erpLists;

/** Where a line stands. Its `row` counts as the sheet does. */
export interface InSheet {
  sheet: string;
  row: number;
}

/** A line of sales has its `amount` wherever it has a price. */
export type ErpLists = { [Name in ErpListName]: (Row<(typeof erpLists)[Name]> & InSheet)[] };
