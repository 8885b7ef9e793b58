import { writeFile } from '@chainplan/sheets';

// Two invented workbooks, as a logistics department might keep them.

function workbook(name, sheets) {
  const written = Object.entries(sheets).map(([name, rows]) => ({ name, rows }));
  const { bytes } = writeFile(name, written, 'xlsx', 'es');
  return { name: `${name}.xlsx`, base64: Buffer.from(bytes).toString('base64') };
}

/** One product, which no sheet names. */
export const NETWORK = workbook('Red de distribución', {
  Plantas: [
    ['Planta', 'Capacidad (t/mes)', 'Costo de producción ($/t)'],
    ['Yumbo', 900, 210],
    ['Sogamoso', 1200, 195],
  ],
  Clientes: [
    ['Cliente', 'Ciudad', 'Demanda mensual (kg)'],
    ['Obras del Sur', 'Pasto', 250000],
    ['Ferretería Central', 'Bogotá', 640000],
    ['Concretos Caribe', 'Cartagena', 410500],
  ],
  'Matriz de fletes': [
    ['Fletes 2027, $/t'],
    [],
    ['Origen / Destino', 'Obras del Sur', 'Ferretería Central', 'Concretos Caribe'],
    ['Yumbo', 31, 42.5, undefined],
    ['Sogamoso', '-', 18, 77],
  ],
});

const CUSTOMERS = ['Panadería Luz', 'Supermercados Río', 'Hotel Mirador'];

/** Each has a date from January to April 2027, and its weight in kg. */
export const orderLines = (count) =>
  Array.from({ length: count }, (_, i) => ({
    date: `2027-0${1 + (i % 4)}-${10 + (i % 17)}`,
    customer: CUSTOMERS[i % 3],
    item: i % 5 < 3 ? 'HAR-01' : 'SEM-02',
    kg: 50 * (1 + (i % 7)),
  }));

export const orderBook = (lines) =>
  workbook('Pedidos y existencias', {
    Productos: [
      ['Referencia', 'Descripción', 'UM'],
      ['HAR-01', 'Harina panadera', 't'],
      ['SEM-02', 'Sémola', 't'],
    ],
    Bodegas: [['Bodega'], ['Funza'], ['Itagüí']],
    Existencias: [
      ['Bodega', 'Referencia', 'Lote', 'Existencias', 'Unidad'],
      ['Funza', 'HAR-01', 'L1', 1500, 'kg'],
      ['Funza', 'HAR-01', 'L2', 2, 't'],
      ['ITAGUI', 'SEM-02', 'L3', 800, 'kg'],
    ],
    Fletes: [
      ['Origen', 'Destino', 'Producto', 'Flete por kg', 'Días de tránsito'],
      ['Funza', 'Itagüí', 'Harina panadera', 0.09, 2],
    ],
    'Pedidos 2027': [
      ['N° pedido', 'Fecha de entrega', 'Cliente', 'Referencia', 'Cantidad', 'Unidad', 'Precio unitario'],
      ...lines.map(({ date, customer, item, kg }, i) => [
        `P-${i}`,
        date.split('-').reverse().join('/'),
        customer,
        item,
        ...(i % 2 ? [kg, 'kg'] : [kg / 1000, 't']),
        2 + (i % 3),
      ]),
    ],
  });
