/**
 * The usual headings, by what their column holds: in English and Spanish, and as SAP, Odoo and ERPNext export them.
 * Commas part names that are equally likely. Those after a semicolon give way to those before it.
 * A name that stands under two meanings can have either.
 */
export const HEADINGS = {
  code: 'code, código, cod, clave, referencia, ref; id',
  name: 'name, nombre; description, descripción, denominación, display name, nombre mostrado',
  item: `item code, item number, item no, item id, sku, product code, product id, material number, material code, part number,
    código artículo, cod artículo, código producto, cod producto, código material, número material, código ítem, MATNR,
    internal reference, referencia interna, default_code, product/internal reference, producto/referencia interna;
    item, artículo, product, producto, products, productos, material, product_id, product variant, variante de producto,
    referencia, ref;
    item code (items), reference, article, part`,
  itemName: `item name, product name, material description, item description, product description, nombre artículo,
    nombre producto, descripción artículo, descripción producto, descripción material, texto breve de material, MAKTX,
    ARKTX, product/name, producto/nombre`,
  unit: `unit, unidad, uom, um, udm, und, unit of measure, unidad de medida, unidad medida base, base unit of measure,
    base unit, BUn, UMB, MEINS, stock uom, default unit of measure, uom_id, product_uom, product_uom_id,
    sales unit, unidad de venta, VRKME, component unit, product unit of measure,
    order unit, unidad de pedido, base uom, um base, unidad base;
    product/unit of measure`,
  customer: `customer code, customer id, customer number, customer no, código cliente, cod cliente, id cliente, KUNNR, KUNAG,
    sold-to party, solicitante;
    customer, cliente, client, deudor, partner_id;
    customer name, nombre cliente, razón social, ship-to party, destinatario, destinatario de mercancías, KUNWE`,
  supplier: `supplier code, vendor code, código proveedor, LIFNR; supplier, vendor, proveedor, acreedor;
    supplier name, vendor name, nombre proveedor`,
  site: `site, sede, plant, planta, plnt, centro, WERKS, warehouse, bodega, warehouse code, plant code, código bodega,
    código planta, código almacén, warehouse_id, fábrica, factory, depot, depósito, centro de distribución, cedi, cedis,
    distribution center, distribution centre, dc, facility;
    almacén, location, ubicación, location_id, sucursal, branch, storage location, sloc, LGORT`,
  origin: `from, origen, origin, desde, source, ship from, from site, from warehouse, source warehouse, source location,
    planta origen, bodega origen, almacén origen, centro origen, ciudad origen, ubicación origen, supplying plant,
    centro suministrador, RESWK, s_warehouse`,
  destination: `to, destino, destination, hasta, hacia, ship to, to site, to warehouse, target warehouse, destination location,
    planta destino, bodega destino, almacén destino, centro destino, ciudad destino, ubicación destino, receiving plant,
    centro receptor, UMWRK, location_dest_id, t_warehouse`,
  date: `date, fecha, delivery date, fecha entrega, requested delivery date, fecha requerida, required by, EDATU, VDATU, LFDAT,
    commitment_date, invoice date, fecha factura, billing date, FKDAT, posting date, fecha contabilización, BUDAT,
    invoice/bill date, fecha venta;
    order date, fecha pedido, f pedido, fecha orden, date_order, document date, fecha documento, AUDAT, transaction date;
    created on, creado el, ERDAT`,
  document: `order, pedido, order number, order no, order reference, referencia del pedido, número pedido, no pedido, nro pedido,
    sales order, orden, invoice, factura, invoice number, invoice no, número factura, no factura, sales document,
    documento de ventas, billing document, VBELN, voucher no, documento, albarán, remisión`,
  dueDate: `due date, fecha de vencimiento, vencimiento, delivery date, fecha entrega, requested delivery date, requested date,
    fecha requerida, fecha solicitada, fecha preferente de entrega, required by, required date, need date, EDATU, VDATU,
    commitment_date, fecha compromiso, fecha límite, f entrega;
    ship date, fecha despacho, expected date, fecha prevista, LFDAT`,
  priority: 'priority, prioridad, delivery priority, prioridad de entrega, LPRIO',
  delivered: `delivered quantity, delivered qty, qty delivered, cantidad entregada, shipped quantity, qty shipped,
    cant entregada, cant despachada, cantidad despachada, cantidad remisionada; delivered, entregado, despachado`,
  partialDelivery: `partial delivery, partial deliveries, allow partial delivery, partial delivery allowed, allow partial,
    entrega parcial, entregas parciales, permite entrega parcial, acepta parciales`,
  lateDelivery:
    'allow late, late delivery allowed, allow backorder, backorder allowed, acepta retraso, permite retraso, admite retraso',
  batch: 'batch, lote, batch no, lot, lot/serial number, lote/número de serie, lot_id, CHARG',
  quantity: `quantity, cantidad, qty, cant, order quantity, ordered quantity, qty ordered, cantidad pedida, cantidad pedido,
    cant pedida,
    billed quantity, invoiced quantity, cantidad facturada, cantidad vendida, KWMENG, FKIMG, MENGE, product_uom_qty,
    product_qty, demand, demanda;
    units, unidades, uds, stock qty, volume, volumen, toneladas, tonnes, tons, kilos, cajas`,
  forecast: 'forecast, pronóstico, previsión, forecast quantity, planned quantity, cantidad planificada, PLNMG',
  unitPrice: `price, precio, unit price, precio unitario, sales price, selling price, precio de venta, net price, precio neto,
    NETPR, rate, valor unitario, vr unitario, vlr unitario, valor unit, vr unit, vlr unit, precio unit, p unitario;
    list price, precio de lista, pvp, price list rate, standard selling rate, lst_price`,
  amount: `amount, importe, monto, net value, valor neto, NETWR, net amount, valor total, importe total, price_subtotal,
    untaxed amount, base imponible, balance value, stock value, valor inventario`,
  cost: `cost, costo, coste, unit cost, costo unitario, coste unitario, costo variable, coste variable, variable cost;
    standard cost, costo estándar, coste estándar, standard price, precio estándar, STPRS, valuation rate;
    moving average price, precio medio variable, VERPR, costo promedio, coste medio`,
  purchasePrice: 'purchase price, precio de compra, costo de compra, coste de compra, vendor price; last purchase rate',
  productionCost:
    'production cost, costo de producción, coste de producción, costo de fabricación, coste de fabricación',
  /** Of a price that is for several units. */
  priceUnit: 'price unit, unidad de precio, PEINH, KPEIN',
  freight: `freight, flete, freight cost, freight rate, costo flete, coste flete, valor flete, tarifa flete, flete unitario,
    transport cost, costo de transporte, coste de transporte, shipping cost, costo de envío, coste de envío, porte, portes,
    delivery cost, costo de entrega, coste de entrega;
    transport, transporte, tarifa`,
  route: 'route, recorrido, route code, código recorrido; ruta',
  fleet: 'fleet, flota',
  carrier: 'carrier, transportador, transportadora, transportista',
  trips: 'trips, viajes, max trips, maximum trips, viajes máximos, número de viajes',
  vehicleCapacity: `truck capacity, truck size, vehicle size, payload, capacidad del camión, capacidad de camión,
    capacidad de carga, carga útil`,
  tripCost: 'cost per trip, costo por viaje, coste por viaje',
  minimumCharge: `min charge, minimum cost, minimum freight, flete mínimo, tarifa mínima, cargo mínimo, cobro mínimo;
    minimum, mínimo`,
  weightBreak: 'min weight, minimum weight, from weight, weight break, peso mínimo, peso desde',
  holdingCost: `holding cost, carrying cost, storage cost, costo de almacenamiento, coste de almacenamiento, costo de almacenaje,
    coste de almacenaje, costo de mantener, costo de inventario, coste de posesión, costo de bodegaje`,
  stock: `stock, existencias, existencia, inventario, inventory, on hand, quantity on hand, on hand quantity, cantidad a mano,
    cantidad en mano, stock actual, inventario actual, stock inicial, existencias iniciales, unrestricted,
    unrestricted-use stock, libre utilización, LABST, qty_available, balance qty, bal_qty, actual qty;
    saldo, saldo final, inventario final, existencia final, closing stock, disponible, available, available quantity, cantidad disponible`,
  safetyStock: `safety stock, stock de seguridad, existencias de seguridad, EISBE;
    minimum stock, min stock, stock mínimo, inventario mínimo, existencia mínima, product_min_qty`,
  maximumStock:
    'maximum stock, max stock, stock máximo, inventario máximo, maximum stock level, MABST, product_max_qty',
  inTransit: 'in transit, en tránsito, stock in transit, stock en tránsito, TRAME',
  leadTime: `lead time, plazo, plazo de entrega, tiempo de entrega, tiempo de tránsito, transit time, tiempo de viaje,
    plazo de fabricación, supplier lead time, vendor lead time, purchase lead time, plazo del proveedor,
    tiempo de reposición, plazo de reposición, plazo de aprovisionamiento`,
  /** A lead time that counts days, whatever the plan's periods. */
  leadDays: `lead time days, lead time in days, transit days, días de tránsito, días de entrega, días, days,
    planned delivery time, plazo de entrega previsto, PLIFZ, in-house production time, DZEIT, delivery lead time,
    manufacturing lead time, produce_delay, supplier lead time days, días de reposición`,
  capacity: `capacity, capacidad, capacidad máxima, maximum capacity, capacidad de producción, production capacity,
    available hours, horas disponibles`,
  storageCapacity: 'storage capacity, capacidad de almacenamiento, capacidad de almacenaje, capacidad de bodega',
  lotSize: `lot size, batch size, tamaño de lote, rounding value, valor de redondeo, BSTRF, múltiplo, qty_multiple,
    order multiple, purchase multiple, multiple quantity, múltiplo de pedido, múltiplo de compra, tamaño de bache,
    fixed lot size, tamaño de lote fijo, BSTFE;
    pack size, case pack, unidad de empaque, unidades por empaque`,
  minimum: `minimum order, minimum order qty, minimum order quantity, moq, min qty, pedido mínimo, cantidad mínima, lote mínimo,
    min order qty, min order quantity, minimum quantity, minimum lot size, BSTMI, MINBM, compra mínima, orden mínima,
    cantidad mínima de pedido, cantidad mínima de compra, mínimo de compra, minimum batch, minimum batch size,
    tamaño de lote mínimo, bache mínimo`,
  orderCost:
    'order cost, ordering cost, cost per order, costo de pedido, coste de pedido, costo por pedido, costo de ordenar',
  priceBreak: `price break, quantity break, break quantity, break qty, from quantity, from qty, scale quantity, KSTBM,
    cantidad de escala, escala, tramo, cantidad desde, desde cantidad, a partir de`,
  recipe: `recipe, recipe code, receta, código receta, formula, alternative bom, bom alternative, alternative, alternativa,
    lista de materiales alternativa, ldm alternativa, STLAL, production version, versión de fabricación, VERID`,
  byProduct: `by-product, by-products, co-product, co-products, subproducto, subproductos, coproducto, coproductos,
    byproduct_ids/product_id`,
  shelfLife:
    'shelf life, total shelf life, vida útil, vida de anaquel, tiempo de conservación, duración de conservación',
  /** A shelf life that counts days, whatever the plan's periods. */
  shelfDays: 'shelf life days, shelf life in days, días de vida útil, MHDHB, expiration_time',
  extraShifts: 'extra shifts, additional shifts, turnos extra, turnos adicionales',
  crew: 'crew, cuadrilla, tool, herramienta, mould, mold, molde, secondary resource, recurso secundario',
  resource: `resource, recurso, work center, work centre, workstation, puesto de trabajo, centro de trabajo, centro de producción,
    estación de trabajo, ARBPL, workcenter_id, machine, máquina; production line, línea de producción, line, línea`,
  capacityUse: 'hours per unit, horas por unidad, time per unit, tiempo por unidad, tiempo unitario, run time',
  /** Its heading has to say in what time. */
  outputRate: 'production rate, output rate, tasa de producción, ritmo de producción, ritmo',
  hourlyRate: 'units per hour, unidades por hora, unidades hora, output per hour',
  workingHours: `hours per month, horas por mes, horas al mes, hours per week, horas por semana, hours per period,
    horas por periodo, available hours, horas disponibles`,
  currency: 'currency, moneda, divisa, document currency, WAERS, WAERK, currency_id',
  setupCost: 'setup cost, costo de alistamiento, coste de preparación, costo de arranque',
  setupTime: 'setup time, tiempo de alistamiento, tiempo de preparación',
  scrap:
    'scrap, scrap rate, merma, desperdicio, rechazo, assembly scrap, AUSSS, waste, component scrap, AUSCH, defect rate',
  parent: `parent, parent item, padre, artículo padre, producto padre, material padre, código padre, finished good,
    finished product, producto terminado, producto final, assembly, product_tmpl_id, production item`,
  component: `component, componente, component code, código componente, component number, bom component, IDNRK, child, child item,
    hijo, insumo, ingrediente, ingredient, materia prima, raw material, item code (items), bom_line_ids/product_id`,
  componentQuantity: `component quantity, cantidad componente, quantity per, qty per, cantidad por unidad, consumo, usage,
    consumo unitario, qty (items), bom lines/quantity, components/quantity, componentes/cantidad,
    líneas de ldm/cantidad, bom_line_ids/product_qty`,
  /** How many of the parent a bill of material is written for. */
  baseQuantity: 'base quantity, cantidad base, BMENG',
};
