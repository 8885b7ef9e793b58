import { msg, type Text } from '../text.js';

export const ownId = (help: Text) => ({ type: 'id', key: true, required: true, label: msg('Code'), help }) as const;

export const keyTo = (refers: string, label: Text, help: Text) =>
  ({ type: 'id', key: true, required: true, refers, label, help }) as const;

export const siteKey = (help: Text): ReturnType<typeof keyTo> => keyTo('sites', msg('Site'), help);

export const itemKey = (help: Text): ReturnType<typeof keyTo> => keyTo('items', msg('Item'), help);

export const nameField = {
  type: 'text',
  label: msg('Name'),
  help: msg('Shown in place of the code.'),
} as const;

/** Shapes that many fields share. An absent cost is 0, and an absent capacity is unlimited. */
export const unitCost = { type: 'number', unit: 'moneyPerUnit', default: 0 } as const;
export const unitCosts = { type: 'series', unit: 'moneyPerUnit', default: 0 } as const;
export const fixedCosts = { type: 'series', unit: 'money', default: 0 } as const;
export const quantity = { type: 'number', unit: 'quantity', default: 0 } as const;
export const quantities = { type: 'series', unit: 'quantity', default: 0 } as const;
export const fraction = { type: 'number', unit: 'fraction', default: 0 } as const;
export const capacities = {
  type: 'series',
  unit: 'quantity',
  default: Infinity,
  label: msg('Capacity'),
} as const;
export const leadTime = { type: 'number', unit: 'periods', default: 0, label: msg('Lead time') } as const;
export const leadDays = { type: 'number', unit: 'days', feature: 'days', label: msg('Lead time in days') } as const;
export const calendar = { type: 'id', refers: 'calendars', feature: 'days', label: msg('Calendar') } as const;
