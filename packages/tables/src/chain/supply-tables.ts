import type { Table } from '../definition.js';
import { text } from '../text.js';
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
  label: text('Bills of material', 'Listas de materiales'),
  help: text('What goes into an item, to any depth.', 'Lo que lleva un artículo, a cualquier profundidad.'),
  owner: 'maker',
  fields: {
    item: itemKey(text('What is made.', 'Lo que se fabrica.')),
    component: keyTo('items', text('Component', 'Componente'), text('What goes into it.', 'Lo que lleva.')),
    site: {
      enteredBy: 'platform',
      type: 'id',
      key: true,
      refers: 'sites',
      label: text('Site', 'Sede'),
      help: text(
        "Rows with a site are that site's whole bill for the item; rows without serve all other sites.",
        'Las filas con sede son la lista completa del artículo en esa sede; las demás valen para las otras sedes.',
      ),
    },
    quantity: {
      type: 'number',
      unit: 'ratio',
      required: true,
      label: text('Quantity', 'Cantidad'),
      help: text('Units of the component for each unit started.', 'Unidades del componente por cada unidad iniciada.'),
    },
  },
} as const satisfies Table;

export const stocks = {
  label: text('Stocks', 'Inventarios'),
  help: text(
    'An item at a site: what is there, and what keeping it costs. Without a row, none is there and keeping it is free.',
    'Un artículo en una sede: cuánto hay y cuánto cuesta guardarlo. Sin fila, no hay nada y guardarlo es gratis.',
  ),
  owner: 'site',
  fields: {
    site: siteKey(text('Where it is kept.', 'Dónde se guarda.')),
    item: itemKey(text('What is kept.', 'Lo que se guarda.')),
    initial: {
      ...quantity,
      label: text('Opening stock', 'Inventario inicial'),
      help: text('On hand before the first period.', 'Disponible antes del primer periodo.'),
    },
    receipts: {
      ...quantities,
      flow: true,
      label: text('Receipts', 'Recepciones'),
      help: text(
        'Goods already on their way, by period of arrival.',
        'Mercancía ya en camino, por periodo de llegada.',
      ),
    },
    capacity: { ...capacities, help: text('The most closing stock.', 'El máximo de inventario final.') },
    floor: {
      ...quantities,
      enteredBy: 'platform',
      label: text('Floor', 'Piso'),
      help: text(
        'The least closing stock allowed, whatever the safety stock.',
        'El mínimo de inventario final permitido, sea cual sea el de seguridad.',
      ),
    },
    size: {
      enteredBy: 'platform',
      type: 'number',
      unit: 'room',
      label: text('Size', 'Tamaño'),
      help: text(
        "The room one unit takes here, if not the item's own size.",
        'El espacio que ocupa aquí una unidad, si no es el tamaño del artículo.',
      ),
    },
    holdingCost: {
      ...unitCosts,
      label: text('Holding cost', 'Costo de mantener'),
      help: text('For each unit of closing stock.', 'Por cada unidad de inventario final.'),
    },
    handlingCost: {
      ...unitCost,
      label: text('Handling cost', 'Costo de manejo'),
      help: text(
        'For each unit that arrives by lane, leaves by lane or is delivered.',
        'Por cada unidad que llega por ruta, sale por ruta o se entrega.',
      ),
    },
    safetyStock: {
      ...quantities,
      label: text('Safety stock', 'Inventario de seguridad'),
      help: text('The least closing stock wanted.', 'El mínimo de inventario final deseado.'),
    },
    safetyStockCost: {
      type: 'number',
      unit: 'moneyPerUnit',
      label: text('Safety stock cost', 'Costo bajo el inventario de seguridad'),
      help: text(
        'For each unit under the safety stock. Without it, that level is a hard floor.',
        'Por cada unidad bajo el inventario de seguridad. Sin él, ese nivel es un piso obligatorio.',
      ),
    },
    shortageCost: {
      ...unitCost,
      label: text('Shortage cost', 'Costo de faltante'),
      help: text(
        'Reckoned, when planning alone, for each ordered unit not confirmed. Never part of a profit.',
        'Se estima, al planear a solas, por cada unidad pedida y no confirmada. Nunca forma parte de la utilidad.',
      ),
    },
    closingValue: {
      ...unitCost,
      needs: 'closingLimit',
      label: text('Closing value', 'Valor final'),
      help: text(
        'What each unit left after the last period is worth, up to the closing limit. Nobody is paid it.',
        'Lo que vale cada unidad que queda tras el último periodo, hasta el límite final. A nadie se le paga.',
      ),
    },
    closingLimit: {
      ...quantity,
      label: text('Closing limit', 'Límite final'),
      help: text('The most units that have the closing value.', 'El máximo de unidades que tienen el valor final.'),
    },
  },
} as const satisfies Table;

export const resources = {
  label: text('Resources', 'Recursos'),
  help: text('Lines and machines that operations share.', 'Líneas y máquinas que comparten las operaciones.'),
  owner: 'site',
  fields: {
    site: siteKey(text('Where it stands.', 'Dónde está.')),
    id: ownId(text('A code, unique within the site.', 'Un código, único dentro de la sede.')),
    capacity: { ...capacities, unit: 'time', help: text('Regular time in a period.', 'Tiempo normal en un periodo.') },
    overtimeCapacity: {
      type: 'series',
      unit: 'time',
      default: 0,
      label: text('Overtime capacity', 'Capacidad en horas extra'),
      help: text('Overtime in a period.', 'Tiempo extra en un periodo.'),
    },
    oneItemPerPeriod: {
      type: 'flag',
      default: false,
      label: text('One item per period', 'Un artículo por periodo'),
      help: text(
        'It is set up for at most one item in a period.',
        'Se prepara como máximo para un artículo por periodo.',
      ),
    },
  },
} as const satisfies Table;

export const operations = {
  label: text('Operations', 'Operaciones'),
  help: text('The ways a site can make an item.', 'Las formas en que una sede puede fabricar un artículo.'),
  owner: 'site',
  fields: {
    site: siteKey(text('Where it is made.', 'Dónde se fabrica.')),
    item: itemKey(text('What is made.', 'Lo que se fabrica.')),
    resource: {
      type: 'id',
      key: true,
      refers: 'resources',
      within: 'site',
      label: text('Resource', 'Recurso'),
      help: text('The line or machine it takes, if any.', 'La línea o máquina que ocupa, si la hay.'),
    },
    unitCost: {
      ...unitCosts,
      label: text('Unit cost', 'Costo unitario'),
      help: text(
        'For each unit started in regular time, components apart.',
        'Por cada unidad iniciada en tiempo normal, sin componentes.',
      ),
    },
    overtimeUnitCost: {
      type: 'series',
      unit: 'moneyPerUnit',
      sameAs: 'unitCost',
      label: text('Overtime unit cost', 'Costo unitario en horas extra'),
      help: text(
        'The whole cost of a unit started in overtime.',
        'El costo completo de una unidad iniciada en horas extra.',
      ),
    },
    capacity: {
      ...capacities,
      help: text('The most units started in a period.', 'El máximo de unidades iniciadas en un periodo.'),
    },
    capacityUse: {
      perUnit: true,
      type: 'number',
      unit: 'time',
      default: 1,
      label: text('Capacity use', 'Uso de capacidad'),
      help: text("The resource's time that one unit takes.", 'El tiempo del recurso que ocupa una unidad.'),
    },
    setupCost: {
      ...fixedCosts,
      label: text('Setup cost', 'Costo de preparación'),
      help: text('For each period set up.', 'Por cada periodo preparado.'),
    },
    setupTime: {
      type: 'number',
      unit: 'time',
      default: 0,
      label: text('Setup time', 'Tiempo de preparación'),
      help: text(
        "The resource's regular time taken in each period set up.",
        'El tiempo normal del recurso que se ocupa en cada periodo preparado.',
      ),
    },
    changeoverCost: {
      ...fixedCosts,
      label: text('Changeover cost', 'Costo de cambio'),
      help: text('For a setup with none in the period before.', 'Por una preparación sin otra en el periodo anterior.'),
    },
    defectRate: {
      ...fraction,
      label: text('Defect rate', 'Tasa de defectos'),
      help: text(
        'The part of the units started that never reaches stock.',
        'La parte de las unidades iniciadas que nunca llega al inventario.',
      ),
    },
    disposalCost: {
      ...unitCost,
      label: text('Disposal cost', 'Costo de desecho'),
      help: text('For each defective unit.', 'Por cada unidad defectuosa.'),
    },
    leadTime: {
      ...leadTime,
      help: text(
        'From the start until the units reach stock.',
        'Desde el inicio hasta que las unidades llegan al inventario.',
      ),
    },
  },
} as const satisfies Table;

export const purchases = {
  label: text('Purchases', 'Compras'),
  help: text(
    'Goods from outside the chain, subcontracting included.',
    'Bienes de fuera de la cadena, incluida la subcontratación.',
  ),
  owner: 'site',
  fields: {
    site: siteKey(text('Where they arrive, at once.', 'Adónde llegan, de inmediato.')),
    item: itemKey(text('What is bought.', 'Lo que se compra.')),
    unitCost: {
      ...unitCosts,
      label: text('Unit cost', 'Costo unitario'),
      help: text('For each unit bought.', 'Por cada unidad comprada.'),
    },
    capacity: {
      ...capacities,
      help: text('The most that can be bought in a period.', 'Lo máximo que se puede comprar en un periodo.'),
    },
    maxShare: {
      type: 'number',
      unit: 'ratio',
      label: text('Subcontracting limit', 'Límite de subcontratación'),
      help: text(
        'The most units bought for each unit that the site starts itself in that period.',
        'El máximo de unidades compradas por cada unidad que la sede inicia en ese periodo.',
      ),
    },
  },
} as const satisfies Table;
