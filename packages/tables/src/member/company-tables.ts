import { demands, markets, outlets } from '../chain/demand-tables.js';
import { itemKey, keyTo, quantities, siteKey } from '../chain/fields.js';
import { items, lanes, sites } from '../chain/network-tables.js';
import { bom, operations, purchases, resources, stocks } from '../chain/supply-tables.js';
import type { Table, Tables } from '../definition.js';
import { text } from '../text.js';
import type { DatedRow } from './dated.js';
import { entered, enteredBy, withinOneCompany } from './keepers.js';
import { omit } from './pick.js';

const laneKey = {
  site: siteKey(text('Your end of the lane.', 'Su extremo de la ruta.')),
  item: itemKey(text('What is shipped, by your code.', 'Lo que se envía, con su código.')),
  partner: {
    type: 'id',
    key: true,
    required: true,
    label: text('Partner', 'Socio'),
    help: text("The partner's code in the chain.", 'El código del socio en la cadena.'),
  },
  partnerSite: {
    type: 'id',
    key: true,
    required: true,
    label: text("Partner's site", 'Sede del socio'),
    help: text('The other end, as the definition names it.', 'El otro extremo, como lo nombra la definición.'),
  },
} as const;

const outbound = {
  label: text('Sales to partners', 'Ventas a socios'),
  help: text(
    'Your forecast and costs on the lanes on which you sell.',
    'Su pronóstico y sus costos en las rutas en las que vende.',
  ),
  owner: 'lane',
  fields: {
    ...laneKey,
    forecast: {
      ...quantities,
      flow: true,
      label: text('Forecast', 'Pronóstico'),
      help: text(
        'What you expect the partner to order. Your local plan sells at most this.',
        'Lo que espera que pida el socio. Su plan local vende como máximo esto.',
      ),
    },
    ...enteredBy(lanes.fields, 'owner'),
  },
} as const satisfies Table;

const inbound = {
  label: text('Purchases from partners', 'Compras a socios'),
  help: text('Your costs on the lanes on which you buy.', 'Sus costos en las rutas en las que compra.'),
  owner: 'lane',
  fields: { ...laneKey, ...enteredBy(lanes.fields, 'buyer') },
} as const satisfies Table;

const transfers = {
  label: text('Transfers', 'Traslados'),
  help: text('Lanes between your own sites.', 'Rutas entre sus propias sedes.'),
  owner: 'site',
  fields: {
    from: keyTo('sites', lanes.fields.from.label, text('Where it leaves.', 'De dónde sale.')),
    to: keyTo('sites', lanes.fields.to.label, text('Where it arrives.', 'Adónde llega.')),
    ...omit(withinOneCompany(entered(lanes.fields)), 'from', 'to'),
  },
} as const satisfies Table;

const inTransit = {
  ...quantities,
  flow: true,
  label: text('In transit', 'En tránsito'),
  help: text(
    'Shipped or started in an earlier cycle, by period of arrival. Filled in when a cycle ends.',
    'Enviado o iniciado en un ciclo anterior, por periodo de llegada. Se llena al terminar un ciclo.',
  ),
} as const;

function asEntered<T extends Table>(table: T): Omit<T, 'fields'> & { fields: ReturnType<typeof entered<T['fields']>> } {
  return { ...table, fields: entered<T['fields']>(table.fields) };
}

/** What a member keeps to itself, in its own codes and units. */
export const companyTables = {
  items: asEntered(items),
  sites: asEntered(sites),
  bom: asEntered(bom),
  stocks: { ...stocks, fields: { ...entered(stocks.fields), inTransit } },
  resources: asEntered(resources),
  operations: asEntered(operations),
  purchases: asEntered(purchases),
  transfers,
  outbound,
  inbound,
  markets: asEntered(markets),
  // The scenarios belong to the definition, so the two are compared only when the data is planned with.
  demands: { ...demands, fields: { ...entered(demands.fields), scenario: omit(demands.fields.scenario, 'refers') } },
  outlets: asEntered(outlets),
} as const satisfies Tables;

export type CompanyTableName = keyof typeof companyTables;
export type CompanyData = { [Name in CompanyTableName]: DatedRow<(typeof companyTables)[Name]>[] };
