import { scenarios } from '../chain/demand-tables.js';
import { capacities, itemKey, keyTo, quantities } from '../chain/fields.js';
import { items, lanes } from '../chain/network-tables.js';
import type { Table, Tables } from '../definition.js';
import { text } from '../text.js';
import type { DatedRow } from './dated.js';
import { enteredBy } from './keepers.js';
import { omit } from './pick.js';

const member = keyTo('members', text('Company', 'Empresa'), text('Your code in the chain.', 'Su código en la cadena.'));

const itemCodes = {
  label: text('Your codes and units', 'Sus códigos y unidades'),
  help: text(
    "Needed only where your code or unit differs from the chain's. No partner sees them.",
    'Solo hacen falta si su código o unidad difiere de los de la cadena. Ningún socio los ve.',
  ),
  owner: 'site',
  fields: {
    member,
    item: itemKey(text("The chain's item.", 'El artículo de la cadena.')),
    ownItem: {
      type: 'id',
      required: true,
      label: text('Your code', 'Su código'),
      help: text('The same item in your own tables.', 'El mismo artículo en sus propias tablas.'),
    },
    factor: {
      type: 'number',
      unit: 'ratio',
      default: 1,
      label: text('Your units in one', 'Sus unidades por una'),
      help: text(
        "Your units in one of the chain's: 20 if it counts tonnes and you count 50 kg sacks.",
        'Sus unidades por una de la cadena: 20 si ella cuenta toneladas y usted sacos de 50 kg.',
      ),
    },
  },
} as const satisfies Table;

const tradeLanes = {
  ...lanes,
  help: text(
    "The terms on which one member sells to another, in the chain's units. Only the two ends see them.",
    'Las condiciones en que un miembro vende a otro, en unidades de la cadena. Solo las ven los dos extremos.',
  ),
  fields: {
    seller: keyTo('members', text('Seller', 'Vendedor'), text('Its code in the chain.', 'Su código en la cadena.')),
    from: omit(lanes.fields.from, 'refers'),
    buyer: keyTo('members', text('Buyer', 'Comprador'), text('Its code in the chain.', 'Su código en la cadena.')),
    to: omit(lanes.fields.to, 'refers'),
    item: lanes.fields.item,
    ...enteredBy(lanes.fields, 'definition'),
    vendorManaged: {
      type: 'flag',
      default: false,
      label: text('Vendor-managed', 'Gestionado por el vendedor'),
      help: text(
        "The seller sees the buyer's stock, and keeps it between the two levels.",
        'El vendedor ve el inventario del comprador y lo mantiene entre los dos niveles.',
      ),
    },
    lowLevel: {
      ...quantities,
      label: text('Low level', 'Nivel bajo'),
      help: text(
        'The least closing stock when it is vendor-managed.',
        'El mínimo de inventario final si lo gestiona el vendedor.',
      ),
    },
    highLevel: {
      ...capacities,
      label: text('High level', 'Nivel alto'),
      help: text(
        'The most closing stock when it is vendor-managed.',
        'El máximo de inventario final si lo gestiona el vendedor.',
      ),
    },
  },
} as const satisfies Table;

const shown = { type: 'flag', default: false } as const;

const disclosures = {
  label: text('What you share', 'Lo que comparte'),
  help: text(
    'What a partner gets to see of your approved plan. Costs are never shared.',
    'Lo que un socio llega a ver de su plan aprobado. Los costos nunca se comparten.',
  ),
  owner: 'site',
  fields: {
    member,
    partner: keyTo('members', text('Partner', 'Socio'), text('Who gets to see it.', 'Quién llega a verlo.')),
    forecasts: {
      ...shown,
      label: text('Forecasts', 'Pronósticos'),
      help: text("Your customers' demand.", 'La demanda de sus clientes.'),
    },
    stock: {
      ...shown,
      label: text('Stock', 'Inventario'),
      help: text('Your planned closing stock.', 'Su inventario final planeado.'),
    },
    capacity: {
      ...shown,
      label: text('Capacity', 'Capacidad'),
      help: text('The capacities of your resources and operations.', 'Las capacidades de sus recursos y operaciones.'),
    },
  },
} as const satisfies Table;

/** What the members of a chain agree on. */
export const definitionTables = {
  items: {
    ...items,
    help: text(
      'What members trade with each other, and in which units.',
      'Lo que los miembros comercian entre sí, y en qué unidades.',
    ),
    fields: { id: items.fields.id, ...enteredBy(items.fields, 'definition') },
  },
  lanes: tradeLanes,
  itemCodes,
  disclosures,
  scenarios,
} as const satisfies Tables;

export type DefinitionTableName = keyof typeof definitionTables;
export type DefinitionData = { [Name in DefinitionTableName]: DatedRow<(typeof definitionTables)[Name]>[] };

/** The fields that name the members who see a row, and those who may change it. A table without an entry is everyone's. */
export const DEFINITION_PARTIES: Partial<Record<DefinitionTableName, { see: string[]; edit: string[] }>> = {
  lanes: { see: ['seller', 'buyer'], edit: ['seller', 'buyer'] },
  itemCodes: { see: ['member'], edit: ['member'] },
  disclosures: { see: ['member', 'partner'], edit: ['member'] },
};
