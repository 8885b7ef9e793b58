import { msg, type Table } from '@chainplan/tables';

export interface Sale {
  item: string;
  customer?: string;
  /** As 2027-03, 2027-W09, 2027-03-15, 2027-Q1 or 2027. Outside the app, also a number that counts periods. */
  period: string;
  /** Negative for returns. */
  quantity: number;
}

export const salesTable = {
  label: msg('Sales history'),
  help: msg('What you sold, by item and period. Forecasts are made from it.'),
  owner: 'market',
  fields: {
    item: {
      type: 'id',
      key: true,
      required: true,
      label: msg('Item'),
      help: msg('What was sold, by your code.'),
    },
    customer: {
      type: 'id',
      key: true,
      label: msg('Customer'),
      help: msg('Who bought it, or where.'),
    },
    period: {
      type: 'id',
      key: true,
      required: true,
      label: msg('Period'),
      help: msg('A month, week or day, as 2027-03, 2027-W09 or 2027-03-15.'),
    },
    quantity: {
      type: 'number',
      unit: 'quantity',
      required: true,
      label: msg('Quantity'),
      help: msg('Negative for returns.'),
    },
  },
} as const satisfies Table;
