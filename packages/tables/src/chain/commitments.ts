import type { Table } from '../definition.js';
import { msg, type Text } from '../text.js';
import { ownId, quantity } from './fields.js';

const agreed = { enteredBy: 'definition' } as const;

const party = (label: Text, help: Text) =>
  ({ ...agreed, type: 'id', required: true, refers: 'companies', label, help }) as const;

const period = (label: Text, help: Text) =>
  ({ ...agreed, type: 'id', required: true, holds: 'dateOrPeriod', label, help }) as const;

export const commitments = {
  label: msg('Commitments'),
  help: msg('Volumes that a buyer and a seller agree over a span of periods.'),
  owner: 'lane',
  feature: 'commitments',
  fields: {
    id: ownId(msg('A short code for the commitment.')),
    seller: party(msg('Seller'), msg('Who keeps the capacity free.')),
    buyer: party(msg('Buyer'), msg('Who takes the goods.')),
    item: {
      ...agreed,
      type: 'id',
      refers: 'items',
      label: msg('Item'),
      help: msg('What counts. Without an item or a family, all that the seller ships to the buyer does.'),
    },
    family: { ...agreed, type: 'id', label: msg('Family'), help: msg('All items of this family count.') },
    first: period(msg('First period'), msg('The first in which departures count.')),
    last: period(msg('Last period'), msg('The last in which departures count.')),
    least: { ...quantity, ...agreed, label: msg('Least'), help: msg('What the buyer promises to take in all.') },
    most: {
      ...agreed,
      type: 'number',
      unit: 'quantity',
      label: msg('Most'),
      help: msg('The most that may leave in all.'),
    },
    shortfallPrice: {
      ...agreed,
      type: 'number',
      unit: 'moneyPerUnit',
      label: msg('Shortfall price'),
      help: msg('The buyer pays it for each unit under the least. Without it, the least has to be shipped.'),
    },
  },
} as const satisfies Table;
