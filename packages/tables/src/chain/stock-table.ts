import type { Table } from '../definition.js';
import { msg } from '../text.js';
import { capacities, itemKey, quantities, quantity, siteKey, unitCost, unitCosts } from './fields.js';

export const stocks = {
  label: msg('Stocks'),
  help: msg(
    'An item at a site: what is there, and what keeping it costs. Without a row, none is there and keeping it is free.',
  ),
  owner: 'site',
  fields: {
    site: siteKey(msg('Where it is kept.')),
    item: itemKey(msg('What is kept.')),
    initial: {
      ...quantity,
      label: msg('Opening stock'),
      help: msg('On hand before the first period.'),
    },
    receipts: {
      ...quantities,
      flow: true,
      label: msg('Receipts'),
      help: msg('Goods already on their way, by period of arrival.'),
    },
    capacity: { ...capacities, help: msg('The most closing stock.') },
    floor: {
      ...quantities,
      enteredBy: 'platform',
      label: msg('Floor'),
      help: msg('The least closing stock allowed, whatever the safety stock.'),
    },
    size: {
      enteredBy: 'platform',
      type: 'number',
      unit: 'room',
      label: msg('Size'),
      help: msg("The room one unit takes here, if not the item's own size."),
    },
    wholeUnit: {
      enteredBy: 'platform',
      since: 2,
      type: 'number',
      unit: 'quantity',
      label: msg('One whole unit'),
      help: msg(
        'What its company starts, buys and transfers here in multiples of, whatever the item says; 0 allows any quantity.',
      ),
    },
    holdingCost: {
      ...unitCosts,
      label: msg('Holding cost'),
      help: msg('For each unit of closing stock.'),
    },
    handlingCost: {
      ...unitCost,
      label: msg('Handling cost'),
      help: msg('For each unit that arrives by lane, leaves by lane or is delivered.'),
    },
    safetyStock: {
      ...quantities,
      label: msg('Safety stock'),
      help: msg('The least closing stock wanted.'),
    },
    safetyStockCost: {
      type: 'number',
      unit: 'moneyPerUnit',
      label: msg('Safety stock cost'),
      help: msg('For each unit under the safety stock. Without it, that level is a hard floor.'),
    },
    shortageCost: {
      ...unitCost,
      label: msg('Shortage cost'),
      help: msg('Reckoned, when planning alone, for each ordered unit not confirmed. Never part of a profit.'),
    },
    maxAge: {
      type: 'number',
      unit: 'periods',
      feature: 'shelfLife',
      label: msg('Shelf life'),
      help: msg('Closing stock is at most what came in during this many periods, the present one included.'),
    },
    expiring: {
      ...quantities,
      flow: true,
      feature: 'shelfLife',
      label: msg('Expiring'),
      help: msg(
        'The part of the opening stock that must be gone by the end of the period. The rest counts as new. Filled in when a cycle ends.',
      ),
    },
    scrapCost: {
      type: 'number',
      unit: 'moneyPerUnit',
      feature: 'shelfLife',
      label: msg('Scrap cost'),
      help: msg('For each unit thrown away. Without this or a shelf life, nothing is.'),
    },
    closingValue: {
      ...unitCost,
      isIncome: true,
      since: 2,
      needs: 'closingLimit',
      label: msg('Closing value'),
      help: msg('What each unit left after the last period is worth, up to the closing limit. Nobody is paid it.'),
    },
    closingLimit: {
      ...quantity,
      since: 2,
      label: msg('Closing limit'),
      help: msg('The most units that have the closing value.'),
    },
  },
} as const satisfies Table;
