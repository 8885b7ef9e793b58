import { type Text, text } from '../text.js';

export const ownId = (help: Text) =>
  ({ type: 'id', key: true, required: true, label: text('Code', 'Código'), help }) as const;

export const keyTo = (refers: string, label: Text, help: Text) =>
  ({ type: 'id', key: true, required: true, refers, label, help }) as const;

export const siteKey = (help: Text): ReturnType<typeof keyTo> => keyTo('sites', text('Site', 'Sede'), help);

export const itemKey = (help: Text): ReturnType<typeof keyTo> => keyTo('items', text('Item', 'Artículo'), help);

export const nameField = {
  type: 'text',
  label: text('Name', 'Nombre'),
  help: text('Shown in place of the code.', 'Se muestra en lugar del código.'),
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
  label: text('Capacity', 'Capacidad'),
} as const;
export const leadTime = { type: 'number', unit: 'periods', default: 0, label: text('Lead time', 'Plazo') } as const;
