import { fold, plain } from '../spelling/words.js';
import type { Meaning } from './meanings.js';

/**
 * The field that a column of each meaning fills, in the tables that have it.
 * With "a|b" it may be either, which is asked. With "a b" it is the first that no likelier column fills.
 */
type Fills = Partial<Record<Meaning, string>>;

const EVERYWHERE: Fills = {
  item: 'item',
  itemName: 'item',
  unit: 'unit',
  priceUnit: 'per',
  customer: 'customer',
  supplier: 'supplier',
  site: 'site',
  origin: 'from',
  destination: 'to',
  date: 'period',
  quantity: 'quantity',
  unitPrice: 'price',
  cost: 'unitCost',
  freight: 'transportCost',
  holdingCost: 'holdingCost',
  safetyStock: 'safetyStock',
  inTransit: 'inTransit',
  leadTime: 'leadTime',
  leadDays: 'leadTime',
  capacity: 'capacity',
  lotSize: 'lotSize',
  minimum: 'minimum',
  resource: 'resource',
  capacityUse: 'capacityUse',
  setupCost: 'setupCost',
  setupTime: 'setupTime',
  scrap: 'defectRate',
  orderCost: 'orderCost',
  recipe: 'recipe',
  shelfLife: 'maxAge',
  shelfDays: 'maxAge',
  extraShifts: 'shifts',
  crew: 'uses',
  route: 'route',
  carrier: 'carrier',
  minimumCharge: 'minimumCharge',
  vehicleCapacity: 'vehicleCapacity',
};

const LANE: Fills = { site: 'from|to', cost: 'transportCost|fixedCost' };

const FREIGHT: Fills = { freight: 'rate', capacity: 'vehicleCapacity' };

const IN_TABLE: Record<string, Fills> = {
  items: { code: 'id', item: 'id name', itemName: 'name', name: 'name' },
  sites: {
    code: 'id',
    site: 'id',
    name: 'id',
    storageCapacity: 'storageCapacity',
    capacity: 'storageCapacity|inboundCapacity|outboundCapacity',
  },
  bom: {
    parent: 'item',
    item: 'item component',
    component: 'component',
    componentQuantity: 'quantity',
    quantity: 'quantity per',
    baseQuantity: 'per',
  },
  byProducts: { parent: 'item', byProduct: 'product', quantity: 'quantity', baseQuantity: 'per' },
  stocks: {
    code: 'item',
    stock: 'initial',
    quantity: 'initial',
    maximumStock: 'capacity',
    storageCapacity: 'capacity',
  },
  resources: { resource: 'id', code: 'id', name: 'id' },
  operations: { productionCost: 'unitCost' },
  purchases: { code: 'item', purchasePrice: 'unitCost', unitPrice: 'unitCost' },
  purchaseTiers: {
    code: 'item',
    priceBreak: 'from',
    minimum: 'from',
    quantity: 'from',
    purchasePrice: 'unitCost',
    unitPrice: 'unitCost',
  },
  transfers: LANE,
  lanes: { ...LANE, supplier: 'seller', customer: 'buyer' },
  outbound: {
    customer: 'partner',
    origin: 'site',
    destination: 'partnerSite',
    forecast: 'forecast',
    quantity: 'forecast',
  },
  inbound: { supplier: 'partner', origin: 'partnerSite', destination: 'site' },
  demands: { code: 'customer|item', forecast: 'quantity', destination: 'customer' },
  customerOrders: {
    document: 'id',
    dueDate: 'due',
    priority: 'priority',
    delivered: 'delivered',
    partialDelivery: 'maySplit',
    lateDelivery: 'mayBeLate',
    destination: 'customer',
  },
  outlets: { origin: 'site', destination: 'customer', freight: 'deliveryCost', cost: 'deliveryCost|price' },
  routes: { ...FREIGHT, route: 'id', code: 'id', carrier: 'haulier', trips: 'trips', tripCost: 'tripCost' },
  fleets: { fleet: 'id', code: 'id' },
  tariffs: { ...FREIGHT, weightBreak: 'from', priceBreak: 'from' },
  carriage: FREIGHT,
  itemCodes: { code: 'ownItem' },
  suppliers: { supplier: 'id', code: 'id' },
  offers: { purchasePrice: 'price', cost: 'price' },
};

export function fieldsFor(table: string, meaning: Meaning): string | undefined {
  return IN_TABLE[table]?.[meaning] ?? EVERYWHERE[meaning];
}

/** Words in the usual names of sheets and exports, with the tables that such a sheet may hold. The first that fits counts. */
const SHEETS: [words: string, tables: string][] = [
  ['subproducto subproductos coproducto coproductos byproduct byproducts coproduct coproducts', 'byProducts'],
  ['escalas tramos breaks tiers scales konm', 'purchaseTiers'],
  ['bom boms ldm receta recetas formula formulas escandallo escandallos estructura stpo cs11 cs12', 'bom'],
  [
    'flete fletes freight transporte transportes transport ruta rutas route routes lanes portes envios',
    'transfers outlets lanes',
  ],
  ['existencias stock inventario inventory saldos quant mb52 mard mmbe', 'stocks'],
  ['compras compra purchase purchasing proveedores suppliers vendors supplierinfo eine me1m', 'purchases inbound'],
  ['precios prices pricelist tarifas', 'outlets transfers purchases lanes'],
  ['pedidos pedido ordenes orders order demanda demand pronostico prevision forecast va05 vbap', 'demands'],
  ['produccion production fabricacion routing routings plpo', 'operations resources'],
  ['maquinas machines lineas workcenter workcenters workstation workstations capacidades crhd', 'resources operations'],
  ['clientes customers clients kna1', 'demands outlets markets'],
  [
    'plantas plants fabricas factories bodegas almacenes warehouse warehouses centros depositos cedis locations ubicaciones t001w',
    'sites operations stocks',
  ],
  [
    'productos producto products product materiales materials referencias skus catalogo articulos item items mara makt mm60',
    'items stocks bom',
  ],
];

/** The tables that a sheet such as "Fletes 2027" or "stock.quant" may hold. Empty if its name does not tell. */
export function tablesSuggestedBy(name: string): string[] {
  const words = plain(name)
    .replace(/\b(co|by)[- ](?=product)/, '$1')
    .split(/[^a-z\d]+/)
    .map(fold);
  return SHEETS.find(([usual]) => usual.split(' ').some((word) => words.includes(word)))?.[1].split(' ') ?? [];
}
