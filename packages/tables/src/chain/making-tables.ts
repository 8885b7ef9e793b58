import type { Table } from '../definition.js';
import { msg } from '../text.js';
import {
  calendar,
  capacities,
  fixedCosts,
  fraction,
  itemKey,
  keyTo,
  leadDays,
  leadTime,
  ownId,
  quantity,
  siteKey,
  unitCost,
  unitCosts,
} from './fields.js';

const recipe = { type: 'id', key: true, feature: 'recipes', label: msg('Recipe') } as const;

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
    recipe: { ...recipe, extendsKey: true, help: msg('The recipe that the row belongs to, if the item has several.') },
    quantity: {
      type: 'number',
      unit: 'ratio',
      required: true,
      label: msg('Quantity'),
      help: msg('Units of the component for each unit started.'),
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
    calendar: { ...calendar, help: msg('Its hours are the regular time, in place of a capacity.') },
    howMany: {
      type: 'number',
      unit: 'ratio',
      default: 1,
      needs: 'calendar',
      feature: 'days',
      label: msg('Machines or people'),
      help: msg("How many work the calendar's hours side by side."),
    },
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
    carriesSetup: {
      type: 'flag',
      default: false,
      feature: 'batches',
      label: msg('Keeps its setup'),
      help: msg('The last operation set up in a period runs on in the next without a new setup.'),
    },
    shifts: {
      type: 'series',
      unit: 'ratio',
      isCount: true,
      default: 0,
      needs: 'shiftSize',
      feature: 'crews',
      label: msg('Extra shifts'),
      help: msg('The most extra shifts that can be booked in a period.'),
    },
    shiftSize: {
      type: 'number',
      unit: 'time',
      default: 0,
      feature: 'crews',
      label: msg('Time of an extra shift'),
      help: msg('The regular time that one extra shift adds.'),
    },
    shiftCost: {
      ...fixedCosts,
      feature: 'crews',
      label: msg('Cost of an extra shift'),
      help: msg('For each extra shift booked, however much of it is used.'),
    },
    bookedShifts: {
      enteredBy: 'platform',
      type: 'series',
      unit: 'ratio',
      isCount: true,
      default: 0,
      needs: 'shifts',
      feature: 'crews',
      label: msg('Booked shifts'),
      help: msg('The extra shifts that are booked already, as by a monthly plan.'),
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
    recipe: { ...recipe, extendsKey: true, help: msg('Which bill of material it uses, if the item has several.') },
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
    lotSize: {
      ...quantity,
      feature: 'batches',
      label: msg('Lot size'),
      help: msg('What is started in a period is a multiple of this; 0 allows any quantity.'),
    },
    minimum: {
      ...quantity,
      feature: 'batches',
      label: msg('Minimum'),
      help: msg('What is started in a period is nothing, or at least this.'),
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
      since: 2,
      type: 'flag',
      default: false,
      label: msg('Running'),
      help: msg(
        'It is set up when the first period opens, so it pays no changeover there, nor a setup on a resource that keeps one. Filled in when a cycle ends.',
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
    leadDays: { ...leadDays, help: msg('The lead time in calendar days, as for drying, in place of periods.') },
    leadWorkDays: {
      ...leadDays,
      label: msg('Lead time in working days'),
      help: msg("The lead time in working days of the resource's calendar, or else the site's, in place of periods."),
    },
  },
} as const satisfies Table;

export const byProducts = {
  label: msg('By-products'),
  help: msg('What else comes out when an item is made.'),
  owner: 'maker',
  feature: 'recipes',
  fields: {
    item: bom.fields.item,
    product: keyTo('items', msg('By-product'), msg('What comes out beside it.')),
    site: {
      ...bom.fields.site,
      help: msg("Rows with a site are all that site's by-products of the item; rows without serve all other sites."),
    },
    recipe: { ...recipe, help: bom.fields.recipe.help },
    quantity: { ...bom.fields.quantity, help: msg('Units of the by-product for each unit started.') },
  },
} as const satisfies Table;

export const loads = {
  label: msg('Further resources'),
  help: msg('A crew, a tool or a second machine that an operation needs beside its own resource.'),
  owner: 'site',
  feature: 'crews',
  fields: {
    site: operations.fields.site,
    item: operations.fields.item,
    resource: { ...operations.fields.resource, help: msg("The operation's own resource, if it has one.") },
    recipe: { ...recipe, help: msg("The operation's recipe, if it has one.") },
    uses: { ...keyTo('resources', msg('Also uses'), msg('Another resource of the site.')), within: 'site' },
    capacityUse: { ...operations.fields.capacityUse, help: msg('The time of that resource that one unit takes.') },
  },
} as const satisfies Table;
