import { fraction, keyTo, nameField, ownId, unitCost } from '../chain/fields.js';
import type { Layout } from '../check-document.js';
import type { Table } from '../definition.js';
import { text } from '../text.js';
import { about, type CaseOf, demand, failure, lossCost, step } from './fields.js';

const stages = {
  label: text('Stages', 'Etapas'),
  help: text('The steps of production, in order.', 'Los pasos de la producción, en orden.'),
  owner: 'study',
  fields: {
    id: ownId(text('A short code for the stage.', 'Un código corto para la etapa.')),
    name: nameField,
    minInternalShare: {
      ...fraction,
      label: text('Least in-house share', 'Participación interna mínima'),
      help: text('The part of the stage that must stay in-house.', 'La parte de la etapa que debe quedarse en casa.'),
    },
  },
} as const satisfies Table;

const sources = {
  label: text('Sources', 'Fuentes'),
  help: text(
    'Who could do each stage: your own lines, and contractors.',
    'Quién podría hacer cada etapa: sus propias líneas y los contratistas.',
  ),
  owner: 'study',
  fields: {
    stage: keyTo('stages', text('Stage', 'Etapa'), text('The stage it does.', 'La etapa que hace.')),
    id: ownId(text('A code, unique within the stage.', 'Un código, único dentro de la etapa.')),
    name: nameField,
    internal: {
      type: 'flag',
      default: false,
      label: text('In-house', 'Interna'),
      help: text('It is your own.', 'Es propia.'),
    },
    unitCost: {
      ...unitCost,
      label: text('Unit cost', 'Costo unitario'),
      help: text('For each unit it works.', 'Por cada unidad que procesa.'),
    },
    fixedCost: {
      type: 'number',
      unit: 'money',
      default: 0,
      label: text('Fixed cost', 'Costo fijo'),
      help: text('Paid if it has any share.', 'Se paga si tiene alguna participación.'),
    },
    emergencyCost: {
      ...unitCost,
      label: text('Emergency cost', 'Costo de emergencia'),
      help: text(
        'On top of the unit cost, for each unit beyond its allocation.',
        'Además del costo unitario, por cada unidad por encima de su asignación.',
      ),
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
      help: text('The units that enter the first stage.', 'Las unidades que entran a la primera etapa.'),
    },
    lossCost: {
      ...lossCost,
      help: text(
        'For each unit that does not leave the last stage.',
        'Por cada unidad que no sale de la última etapa.',
      ),
    },
    step: { ...step, default: 0.1 },
  },
  tables: { stages, sources },
} as const satisfies Layout;

export type MakeOrBuyCase = CaseOf<'make-or-buy', typeof makeOrBuyLayout>;
