import { fraction, keyTo, nameField, ownId, unitCost } from '../chain/fields.js';
import type { Layout } from '../check-document.js';
import type { Table } from '../definition.js';
import { msg } from '../text.js';
import { about, type CaseOf, demand, failure, lossCost, step, whole } from './fields.js';

const stages = {
  label: msg('Stages'),
  help: msg('The steps of production, in order.'),
  owner: 'study',
  fields: {
    id: ownId(msg('A short code for the stage.')),
    name: nameField,
    minInternalShare: {
      ...fraction,
      label: msg('Least in-house share'),
      help: msg('The part of the stage that must stay in-house.'),
    },
  },
} as const satisfies Table;

const sources = {
  label: msg('Sources'),
  help: msg('Who could do each stage: your own lines, and contractors.'),
  owner: 'study',
  fields: {
    stage: keyTo('stages', msg('Stage'), msg('The stage it does.')),
    id: ownId(msg('A code, unique within the stage.')),
    name: nameField,
    internal: {
      type: 'flag',
      default: false,
      label: msg('In-house'),
      help: msg('It is your own.'),
    },
    unitCost: {
      ...unitCost,
      label: msg('Unit cost'),
      help: msg('For each unit it works.'),
    },
    fixedCost: {
      type: 'number',
      unit: 'money',
      default: 0,
      label: msg('Fixed cost'),
      help: msg('Paid if it has any share.'),
    },
    emergencyCost: {
      ...unitCost,
      label: msg('Emergency cost'),
      help: msg('On top of the unit cost, for each unit beyond its allocation.'),
    },
    ...failure,
  },
} as const satisfies Table;

export const makeOrBuyLayout = {
  hasPeriods: false,
  header: {
    ...about,
    demand: {
      ...demand,
      help: msg('The units that enter the first stage.'),
    },
    lossCost: {
      ...lossCost,
      help: msg('For each unit that does not leave the last stage.'),
    },
    step: { ...step, default: 0.1 },
    whole,
  },
  tables: { stages, sources },
} as const satisfies Layout;

export type MakeOrBuyCase = CaseOf<'make-or-buy', typeof makeOrBuyLayout>;
