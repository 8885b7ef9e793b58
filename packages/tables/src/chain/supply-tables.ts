import type { Table } from '../definition.js';
import { msg } from '../text.js';
import {
  capacities,
  fixedCosts,
  fraction,
  itemKey,
  keyTo,
  leadTime,
  ownId,
  quantities,
  quantity,
  siteKey,
  unitCost,
  unitCosts,
} from './fields.js';

export const bom = {
  label: msg('Bills of material'),
  help: msg('What goes into an item, to any depth.'),
  owner: 'maker',
  fields: {
    item: itemKey(msg('What is made.')),
    component: keyTo('items', msg('Component'), msg('What goes into it.')),
    site: {
      enteredBy: 'platform',
      type: 'id',
      key: true,
      refers: 'sites',
      label: msg('Site'),
      help: msg("Rows with a site are that site's whole bill for the item; rows without serve all other sites."),
    },
    quantity: {
      type: 'number',
      unit: 'ratio',
      required: true,
      label: msg('Quantity'),
      help: msg('Units of the component for each unit started.'),
    },
  },
} as const satisfies Table;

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
    closingValue: {
      ...unitCost,
      needs: 'closingLimit',
      label: msg('Closing value'),
      help: msg('What each unit left after the last period is worth, up to the closing limit. Nobody is paid it.'),
    },
    closingLimit: {
      ...quantity,
      label: msg('Closing limit'),
      help: msg('The most units that have the closing value.'),
    },
  },
} as const satisfies Table;

export const resources = {
  label: msg('Resources'),
  help: msg('Lines and machines that operations share.'),
  owner: 'site',
  fields: {
    site: siteKey(msg('Where it stands.')),
    id: ownId(msg('A code, unique within the site.')),
    capacity: { ...capacities, unit: 'time', help: msg('Regular time in a period.') },
    overtimeCapacity: {
      type: 'series',
      unit: 'time',
      default: 0,
      label: msg('Overtime capacity'),
      help: msg('Overtime in a period.'),
    },
    oneItemPerPeriod: {
      type: 'flag',
      default: false,
      label: msg('One item per period'),
      help: msg('It is set up for at most one item in a period.'),
    },
  },
} as const satisfies Table;

export const operations = {
  label: msg('Operations'),
  help: msg('The ways a site can make an item.'),
  owner: 'site',
  fields: {
    site: siteKey(msg('Where it is made.')),
    item: itemKey(msg('What is made.')),
    resource: {
      type: 'id',
      key: true,
      refers: 'resources',
      within: 'site',
      label: msg('Resource'),
      help: msg('The line or machine it takes, if any.'),
    },
    unitCost: {
      ...unitCosts,
      label: msg('Unit cost'),
      help: msg('For each unit started in regular time, components apart.'),
    },
    overtimeUnitCost: {
      type: 'series',
      unit: 'moneyPerUnit',
      sameAs: 'unitCost',
      label: msg('Overtime unit cost'),
      help: msg('The whole cost of a unit started in overtime.'),
    },
    capacity: {
      ...capacities,
      help: msg('The most units started in a period.'),
    },
    capacityUse: {
      perUnit: true,
      type: 'number',
      unit: 'time',
      default: 1,
      label: msg('Capacity use'),
      help: msg("The resource's time that one unit takes."),
    },
    setupCost: {
      ...fixedCosts,
      label: msg('Setup cost'),
      help: msg('For each period set up.'),
    },
    setupTime: {
      type: 'number',
      unit: 'time',
      default: 0,
      label: msg('Setup time'),
      help: msg("The resource's regular time taken in each period set up."),
    },
    changeoverCost: {
      ...fixedCosts,
      label: msg('Changeover cost'),
      help: msg('For a setup with none in the period before.'),
    },
    running: {
      type: 'flag',
      default: false,
      label: msg('Running'),
      help: msg(
        'It is set up when the first period opens, so it pays no changeover there. Filled in when a cycle ends.',
      ),
    },
    defectRate: {
      ...fraction,
      label: msg('Defect rate'),
      help: msg('The part of the units started that never reaches stock.'),
    },
    disposalCost: {
      ...unitCost,
      label: msg('Disposal cost'),
      help: msg('For each defective unit.'),
    },
    leadTime: {
      ...leadTime,
      help: msg('From the start until the units reach stock.'),
    },
  },
} as const satisfies Table;

export const purchases = {
  label: msg('Purchases'),
  help: msg('Goods from outside the chain, subcontracting included.'),
  owner: 'site',
  fields: {
    site: siteKey(msg('Where they arrive, at once.')),
    item: itemKey(msg('What is bought.')),
    unitCost: {
      ...unitCosts,
      label: msg('Unit cost'),
      help: msg('For each unit bought.'),
    },
    capacity: {
      ...capacities,
      help: msg('The most that can be bought in a period.'),
    },
    maxShare: {
      type: 'number',
      unit: 'ratio',
      label: msg('Subcontracting limit'),
      help: msg('The most units bought for each unit that the site starts itself in that period.'),
    },
  },
} as const satisfies Table;
