import type { Table } from '../definition.js';
import { text } from '../text.js';
import {
  capacities,
  fixedCosts,
  fraction,
  itemKey,
  keyTo,
  leadTime,
  nameField,
  ownId,
  quantity,
  unitCost,
  unitCosts,
} from './fields.js';

export const companies = {
  label: text('Companies', 'Empresas'),
  help: text('The members of the chain.', 'Los miembros de la cadena.'),
  owner: 'chain',
  fields: {
    id: ownId(text('A short code for the company.', 'Un código corto para la empresa.')),
    name: { ...nameField, enteredBy: 'definition' },
    role: {
      enteredBy: 'definition',
      type: 'text',
      label: text('Role', 'Función'),
      help: text(
        'Supplier, plant, distributor or retailer. A label, not a rule.',
        'Proveedor, planta, distribuidor o minorista. Es una etiqueta, no una regla.',
      ),
    },
    weight: {
      enteredBy: 'definition',
      type: 'number',
      unit: 'ratio',
      default: 1,
      label: text('Weight', 'Peso'),
      help: text(
        'Its part of the gain when that is shared by agreed weights.',
        'Su parte de la ganancia cuando se reparte por pesos acordados.',
      ),
    },
  },
} as const satisfies Table;

export const items = {
  label: text('Items', 'Artículos'),
  help: text('Materials, parts and products.', 'Materiales, piezas y productos.'),
  owner: 'chain',
  fields: {
    id: ownId(text('A short code for the item.', 'Un código corto para el artículo.')),
    name: { ...nameField, enteredBy: 'definition' },
    unit: {
      enteredBy: 'definition',
      type: 'text',
      label: text('Unit', 'Unidad'),
      help: text('What its quantities count: t, sack, piece.', 'En qué se cuentan sus cantidades: t, saco, pieza.'),
    },
    size: {
      perUnit: true,
      type: 'number',
      unit: 'room',
      default: 1,
      label: text('Size', 'Tamaño'),
      help: text(
        "The room one unit takes in a site's three capacities.",
        'El espacio que ocupa una unidad en las tres capacidades de una sede.',
      ),
    },
  },
} as const satisfies Table;

const room = { ...capacities, unit: 'room' } as const;

export const sites = {
  label: text('Sites', 'Sedes'),
  help: text('Places that make, store, ship or sell.', 'Lugares que fabrican, almacenan, envían o venden.'),
  owner: 'site',
  fields: {
    id: ownId(text('A short code for the site.', 'Un código corto para la sede.')),
    company: {
      enteredBy: 'platform',
      seenBy: 'partners',
      type: 'id',
      required: true,
      refers: 'companies',
      label: text('Company', 'Empresa'),
      help: text('Its owner.', 'Su propietaria.'),
    },
    storageCapacity: {
      ...room,
      label: text('Storage capacity', 'Capacidad de almacenamiento'),
      help: text('Room for closing stock of all items.', 'Espacio para el inventario final de todos los artículos.'),
    },
    inboundCapacity: {
      ...room,
      label: text('Inbound capacity', 'Capacidad de entrada'),
      help: text('What may arrive by lane in a period.', 'Lo que puede llegar por ruta en un periodo.'),
    },
    outboundCapacity: {
      ...room,
      label: text('Outbound capacity', 'Capacidad de salida'),
      help: text(
        'What may leave by lane or be delivered in a period.',
        'Lo que puede salir por ruta o entregarse en un periodo.',
      ),
    },
  },
} as const satisfies Table;

export const lanes = {
  label: text('Lanes', 'Rutas'),
  help: text(
    'The ways an item can move from one site to another.',
    'Las formas en que un artículo puede ir de una sede a otra.',
  ),
  owner: 'lane',
  fields: {
    from: keyTo('sites', text('From', 'Origen'), text("The seller's site.", 'La sede del vendedor.')),
    to: keyTo('sites', text('To', 'Destino'), text("The buyer's site.", 'La sede del comprador.')),
    item: itemKey(text('What is shipped.', 'Lo que se envía.')),
    price: {
      ...unitCosts,
      enteredBy: 'definition',
      betweenCompanies: true,
      label: text('Price', 'Precio'),
      help: text(
        'What the buyer pays the seller, in the period of departure.',
        'Lo que el comprador paga al vendedor, en el periodo de salida.',
      ),
    },
    capacity: {
      ...capacities,
      enteredBy: 'definition',
      help: text('The most that may leave in a period.', 'Lo máximo que puede salir en un periodo.'),
    },
    leadTime: {
      ...leadTime,
      enteredBy: 'definition',
      help: text('From departure to arrival.', 'Desde la salida hasta la llegada.'),
    },
    lotSize: {
      ...quantity,
      enteredBy: 'definition',
      label: text('Lot size', 'Tamaño de lote'),
      help: text(
        'A shipment is a multiple of this; 0 allows any quantity.',
        'Un envío es múltiplo de esto; 0 permite cualquier cantidad.',
      ),
    },
    minimum: {
      ...quantity,
      enteredBy: 'definition',
      label: text('Minimum', 'Mínimo'),
      help: text('A shipment is nothing, or at least this.', 'Un envío es nulo, o de al menos esta cantidad.'),
    },
    defectiveShare: {
      ...fraction,
      enteredBy: 'definition',
      betweenCompanies: true,
      label: text('Defective share', 'Proporción defectuosa'),
      help: text(
        'The part of a shipment that arrives in need of rework.',
        'La parte de un envío que llega para reprocesar.',
      ),
    },
    defectivePrice: {
      enteredBy: 'definition',
      betweenCompanies: true,
      type: 'series',
      unit: 'moneyPerUnit',
      sameAs: 'price',
      label: text('Defective price', 'Precio de defectuosos'),
      help: text(
        'Paid for a defective unit instead of the price.',
        'Se paga por una unidad defectuosa en lugar del precio.',
      ),
    },
    transportCost: {
      ...unitCosts,
      label: text('Transport cost', 'Costo de transporte'),
      help: text("The seller's cost for each unit shipped.", 'El costo del vendedor por unidad enviada.'),
    },
    fixedCost: {
      ...fixedCosts,
      label: text('Fixed cost', 'Costo fijo'),
      help: text(
        "The seller's cost in each period that the lane is used.",
        'El costo del vendedor en cada periodo en que se usa la ruta.',
      ),
    },
    reworkCost: {
      ...unitCost,
      enteredBy: 'buyer',
      betweenCompanies: true,
      label: text('Rework cost', 'Costo de reproceso'),
      help: text("The buyer's cost for each defective unit.", 'El costo del comprador por unidad defectuosa.'),
    },
  },
} as const satisfies Table;
