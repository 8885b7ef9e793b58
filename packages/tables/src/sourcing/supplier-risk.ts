import { unitCost } from '../chain/fields.js';
import type { Layout } from '../check-document.js';
import type { Table } from '../definition.js';
import { text } from '../text.js';
import { about, type CaseOf, demand, failure, lossCost, step, supplierIdentity } from './fields.js';

const suppliers = {
  label: text('Suppliers', 'Proveedores'),
  help: text('Who could take a share of the demand.', 'Quiénes podrían tomar una parte de la demanda.'),
  owner: 'study',
  fields: {
    ...supplierIdentity,
    unitCost: {
      ...unitCost,
      label: text('Unit cost', 'Costo unitario'),
      help: text(
        'Its premium over the cheapest offer; with full prices, its price.',
        'Su sobreprecio frente a la oferta más barata; con precios completos, su precio.',
      ),
    },
    adminCost: {
      type: 'number',
      unit: 'money',
      default: 0,
      label: text('Administration cost', 'Costo de administración'),
      help: text('For working with it at all.', 'Por el hecho de trabajar con él.'),
    },
    ...failure,
  },
} as const satisfies Table;

export const riskLayout = {
  hasPeriods: false,
  header: {
    ...about,
    demand: { ...demand, help: text('The units to buy.', 'Las unidades por comprar.') },
    lossCost: { ...lossCost, help: text('For each unit not received.', 'Por cada unidad no recibida.') },
    emergencyCost: {
      ...unitCost,
      label: text('Emergency cost', 'Costo de emergencia'),
      help: text(
        'For each unit delivered beyond an allocation.',
        'Por cada unidad entregada por encima de una asignación.',
      ),
    },
    step,
    maxSuppliers: {
      type: 'number',
      unit: 'quantity',
      label: text('Most suppliers', 'Máximo de proveedores'),
      help: text('The most suppliers to work with.', 'El mayor número de proveedores con que trabajar.'),
    },
    fullPrices: {
      type: 'flag',
      default: false,
      label: text('Full prices', 'Precios completos'),
      help: text(
        'Unit, emergency and loss costs are whole prices, not premiums over the cheapest offer.',
        'Los costos unitario, de emergencia y de pérdida son precios completos, no sobreprecios frente a la oferta más barata.',
      ),
    },
  },
  tables: { suppliers },
} as const satisfies Layout;

export type RiskCase = CaseOf<'supplier-risk', typeof riskLayout>;
