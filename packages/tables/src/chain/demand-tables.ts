import type { Table } from '../definition.js';
import { text } from '../text.js';
import { itemKey, ownId, quantity, siteKey, unitCost, unitCosts } from './fields.js';

const customer = {
  type: 'id',
  key: true,
  required: true,
  label: text('Customer', 'Cliente'),
  help: text('A customer or region outside the chain.', 'Un cliente o una región fuera de la cadena.'),
} as const;
const item = itemKey(text('What is sold.', 'Lo que se vende.'));

export const scenarios = {
  label: text('Scenarios', 'Escenarios'),
  help: text(
    'The ways demand may turn out. Without rows there is one.',
    'Las formas en que puede resultar la demanda. Sin filas hay una sola.',
  ),
  owner: 'chain',
  fields: {
    id: ownId(text('A short name for the scenario.', 'Un nombre corto para el escenario.')),
    probability: {
      enteredBy: 'definition',
      type: 'number',
      unit: 'fraction',
      required: true,
      label: text('Probability', 'Probabilidad'),
      help: text('Together they sum to 1, within 0.001.', 'En total suman 1, con un margen de 0.001.'),
    },
  },
} as const satisfies Table;

export const markets = {
  label: text('Markets', 'Mercados'),
  help: text(
    "What happens to a customer's demand that is not met.",
    'Qué pasa con la demanda no atendida de un cliente.',
  ),
  owner: 'market',
  fields: {
    customer,
    item,
    unmet: {
      seenBy: 'partners',
      type: 'choice',
      choices: ['lost', 'backorder', 'forbidden'],
      default: 'lost',
      label: text('Unmet demand', 'Demanda no atendida'),
      help: text('It is lost, stays wanted, or may not happen.', 'Se pierde, queda pendiente o no se permite.'),
    },
    backlog: {
      ...quantity,
      seenBy: 'partners',
      label: text('Open backorders', 'Pedidos pendientes'),
      help: text(
        'Wanted from before the first period, on top of its demand.',
        'Lo que se quiere desde antes del primer periodo, además de su demanda.',
      ),
    },
    shortageCost: {
      ...unitCost,
      seenBy: 'partners',
      label: text('Shortage cost', 'Costo de faltante'),
      help: text(
        'Once for a lost unit; in each open period for a backorder.',
        'Una vez por unidad perdida; en cada periodo abierto por una pendiente.',
      ),
    },
  },
} as const satisfies Table;

export const demands = {
  label: text('Demand', 'Demanda'),
  help: text('What customers want.', 'Lo que quieren los clientes.'),
  owner: 'market',
  fields: {
    customer,
    item,
    scenario: {
      type: 'id',
      key: true,
      refers: 'scenarios',
      label: text('Scenario', 'Escenario'),
      help: text(
        'A row without one serves each scenario that has none of its own.',
        'Una fila sin escenario vale para cada escenario que no tenga la suya.',
      ),
    },
    quantity: {
      seenBy: 'partners',
      type: 'series',
      unit: 'quantity',
      flow: true,
      required: true,
      label: text('Quantity', 'Cantidad'),
      help: text('Wanted in the period.', 'Lo que se quiere en el periodo.'),
    },
  },
} as const satisfies Table;

export const outlets = {
  label: text('Outlets', 'Puntos de venta'),
  help: text('The sites that can serve a customer.', 'Las sedes que pueden atender a un cliente.'),
  owner: 'site',
  fields: {
    site: siteKey(text('Where deliveries leave.', 'De dónde salen las entregas.')),
    customer,
    item,
    price: { ...unitCosts, label: text('Price', 'Precio'), help: text('Earned on delivery.', 'Se gana al entregar.') },
    deliveryCost: {
      ...unitCosts,
      label: text('Delivery cost', 'Costo de entrega'),
      help: text('For each unit delivered.', 'Por cada unidad entregada.'),
    },
    share: {
      seenBy: 'partners',
      type: 'number',
      unit: 'ratio',
      default: 1,
      label: text('Share', 'Participación'),
      help: text(
        "A weight among the market's outlets: its part of the shortage cost, and of the demand when planning alone.",
        'Un peso entre los puntos de venta del mercado: su parte del costo de faltante, y de la demanda al planear a solas.',
      ),
    },
  },
} as const satisfies Table;
