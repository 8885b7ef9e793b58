import {
  capacities,
  fixedCosts,
  fraction,
  itemKey,
  keyTo,
  leadTime,
  quantities,
  quantity,
  unitCost,
} from '../chain/fields.js';
import { items as chainItems } from '../chain/network-tables.js';
import { stocks } from '../chain/supply-tables.js';
import type { Layout } from '../check-document.js';
import type { Table } from '../definition.js';
import { pick } from '../member/pick.js';
import { text } from '../text.js';
import { about, type CaseOf, supplierIdentity } from './fields.js';

const optionalCost = { type: 'number', unit: 'moneyPerUnit' } as const;
const supplierKey = keyTo('suppliers', text('Supplier', 'Proveedor'), text('Who offers it.', 'Quién lo ofrece.'));

const items = {
  label: text('Items', 'Artículos'),
  help: text(
    'What is needed, and the limits on its stock and quality.',
    'Lo que se necesita, y los límites de su inventario y calidad.',
  ),
  owner: 'study',
  fields: {
    ...pick(chainItems.fields, 'id', 'name', 'unit'),
    demand: {
      ...quantities,
      flow: true,
      label: text('Demand', 'Demanda'),
      help: text('Units needed in a period.', 'Unidades que se necesitan en un periodo.'),
    },
    ...pick(stocks.fields, 'initial', 'receipts'),
    holdingCost: { ...unitCost, ...pick(stocks.fields.holdingCost, 'label', 'help') },
    maxStock: { ...stocks.fields.capacity, label: text('Maximum stock', 'Inventario máximo') },
    safetyStock: {
      ...stocks.fields.safetyStock,
      help: text('The least closing stock.', 'El mínimo de inventario final.'),
    },
    backorderCost: {
      ...optionalCost,
      label: text('Backorder cost', 'Costo de pendientes'),
      help: text(
        'For each unit in each period it is owed. Without it, all demand is met on time.',
        'Por cada unidad en cada periodo en que se debe. Sin él, toda la demanda se atiende a tiempo.',
      ),
    },
    maxDefectRate: {
      ...fraction,
      default: 1,
      label: text('Defect limit', 'Límite de defectos'),
      help: text(
        "The highest mean defect rate of a period's orders.",
        'La mayor tasa media de defectos de los pedidos de un periodo.',
      ),
    },
    defectPenalty: {
      ...optionalCost,
      label: text('Defect penalty', 'Penalización por defectos'),
      help: text(
        'For each defective unit beyond the limit. Without it, the limit is hard.',
        'Por cada unidad defectuosa sobre el límite. Sin ella, el límite es obligatorio.',
      ),
    },
    minOnTimeRate: {
      ...fraction,
      label: text('Least on-time rate', 'Puntualidad mínima'),
      help: text(
        "The lowest mean on-time rate of a period's orders.",
        'La menor puntualidad media de los pedidos de un periodo.',
      ),
    },
    latePenalty: {
      ...optionalCost,
      label: text('Late penalty', 'Penalización por retraso'),
      help: text(
        'For each late unit beyond the limit. Without it, the limit is hard.',
        'Por cada unidad tardía sobre el límite. Sin ella, el límite es obligatorio.',
      ),
    },
  },
} as const satisfies Table;

const suppliers = {
  label: text('Suppliers', 'Proveedores'),
  help: text('Who takes part in the tender.', 'Quiénes participan en la licitación.'),
  owner: 'study',
  fields: {
    ...supplierIdentity,
    orderCost: {
      ...fixedCosts,
      label: text('Order cost', 'Costo de pedido'),
      help: text('For each period with any order.', 'Por cada periodo con algún pedido.'),
    },
    capacity: {
      ...capacities,
      unit: 'time',
      help: text('What all its offers share in a period.', 'Lo que comparten todas sus ofertas en un periodo.'),
    },
  },
} as const satisfies Table;

const offers = {
  label: text('Offers', 'Ofertas'),
  help: text(
    'What each supplier sells, at a price per unit or per lot.',
    'Lo que vende cada proveedor, con precio por unidad o por lote.',
  ),
  owner: 'study',
  fields: {
    supplier: supplierKey,
    item: itemKey(text('What is offered.', 'Lo que se ofrece.')),
    price: {
      type: 'series',
      unit: 'moneyPerUnit',
      label: text('Price', 'Precio'),
      help: text('The list price of a unit.', 'El precio de lista de una unidad.'),
    },
    lotPrice: {
      type: 'series',
      unit: 'money',
      label: text('Lot price', 'Precio del lote'),
      help: text(
        'The list price of a lot, in place of a price.',
        'El precio de lista de un lote, en lugar del precio.',
      ),
    },
    lotSize: {
      ...quantity,
      label: text('Lot size', 'Tamaño de lote'),
      help: text('Orders are whole lots of this size.', 'Los pedidos son lotes enteros de este tamaño.'),
    },
    capacity: { ...capacities, help: text('The most units in a period.', 'El máximo de unidades en un periodo.') },
    capacityUse: {
      type: 'number',
      unit: 'time',
      default: 1,
      label: text('Capacity use', 'Uso de capacidad'),
      help: text(
        "The supplier's capacity that a lot takes, or a unit if there are no lots.",
        'La capacidad del proveedor que ocupa un lote, o una unidad si no hay lotes.',
      ),
    },
    leadTime: { ...leadTime, help: text('From the order until it arrives.', 'Desde el pedido hasta que llega.') },
    defectRate: {
      ...fraction,
      label: text('Defect rate', 'Tasa de defectos'),
      help: text('The part of the units that is defective.', 'La parte de las unidades que es defectuosa.'),
    },
    onTimeRate: {
      ...fraction,
      default: 1,
      label: text('On-time rate', 'Puntualidad'),
      help: text('The part of the units that comes on time.', 'La parte de las unidades que llega a tiempo.'),
    },
  },
} as const satisfies Table;

const discounts = {
  label: text('Discounts', 'Descuentos'),
  help: text(
    "Tiers on a period's money spent with a supplier, or on its units of an item.",
    'Tramos sobre lo gastado con un proveedor en un periodo, o sobre las unidades de un artículo.',
  ),
  owner: 'study',
  fields: {
    supplier: supplierKey,
    item: {
      type: 'id',
      key: true,
      refers: 'items',
      label: text('Item', 'Artículo'),
      help: text(
        'With an item, the tier counts its units. Without, it counts money at list prices.',
        'Con artículo, el tramo cuenta sus unidades. Sin él, cuenta dinero a precios de lista.',
      ),
    },
    from: {
      type: 'number',
      unit: 'quantity',
      key: true,
      required: true,
      label: text('From', 'Desde'),
      help: text(
        'The units or money at which the tier starts, inclusive.',
        'Las unidades o el dinero en que empieza el tramo, inclusive.',
      ),
    },
    rate: {
      type: 'number',
      unit: 'fraction',
      required: true,
      label: text('Rate', 'Tasa'),
      help: text('The part of the list price taken off.', 'La parte del precio de lista que se descuenta.'),
    },
    type: {
      type: 'choice',
      choices: ['all-units', 'incremental'],
      default: 'all-units',
      label: text('Type', 'Tipo'),
      help: text(
        'The rate is on everything, or only on the part inside the tier.',
        'La tasa se aplica a todo, o solo a la parte dentro del tramo.',
      ),
    },
  },
} as const satisfies Table;

const goals = {
  label: text('Goals', 'Objetivos'),
  help: text(
    'How cost, defects and lateness are traded, when the trade-off is by weights or by priority.',
    'Cómo se equilibran costo, defectos y retrasos, cuando se decide por pesos o por prioridad.',
  ),
  owner: 'study',
  fields: {
    goal: {
      type: 'choice',
      choices: ['cost', 'defects', 'lateness'],
      default: 'cost',
      key: true,
      required: true,
      label: text('Goal', 'Objetivo'),
      help: text('Total cost, defective units or late units.', 'Costo total, unidades defectuosas o unidades tardías.'),
    },
    weight: {
      type: 'number',
      unit: 'ratio',
      default: 0,
      label: text('Weight', 'Peso'),
      help: text('Its importance beside the other weights.', 'Su importancia frente a los otros pesos.'),
    },
    priority: {
      type: 'number',
      unit: 'ratio',
      label: text('Priority', 'Prioridad'),
      help: text('The goal with the lowest number comes first.', 'El objetivo con el número más bajo va primero.'),
    },
    tolerance: {
      type: 'number',
      unit: 'ratio',
      default: 0,
      label: text('Tolerance', 'Tolerancia'),
      help: text(
        'What later goals may add to its best value: 0.02 is 2%.',
        'Lo que los objetivos siguientes pueden añadir a su mejor valor: 0.02 es un 2 %.',
      ),
    },
  },
} as const satisfies Table;

export const procurementLayout = {
  hasPeriods: true,
  header: {
    ...about,
    tradeOff: {
      type: 'choice',
      choices: ['cost', 'weights', 'priority'],
      default: 'cost',
      label: text('Decide by', 'Decidir por'),
      help: text(
        'Least cost, or the weights or priorities of the goals.',
        'El menor costo, o los pesos o las prioridades de los objetivos.',
      ),
    },
  },
  tables: { items, suppliers, offers, discounts, goals },
} as const satisfies Layout;

export type ProcurementCase = CaseOf<'procurement', typeof procurementLayout> & { periods: string[] };
