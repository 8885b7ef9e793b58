import { type ErpListName, erpLists } from '@chainplan/tables';
import { Names } from '../layout/headings.js';
import type { Column, Outline } from '../layout/outline.js';
import { fold, plain } from '../spelling/words.js';
import { namesOf } from '../tables/field-names.js';
import { misleads } from '../tables/recognise-columns.js';
import { type Meaning, sensesOf } from '../vocabulary/meanings.js';
import { spanIn } from '../vocabulary/units.js';

type Wanted = Record<string, readonly Meaning[]>;

const ITEM = { item: ['item', 'code', 'itemName', 'name'], name: ['itemName', 'name'] } as const;
const SHARED = { site: ['site'], unit: ['unit'], currency: ['currency'] } as const;

/** The meanings that each field of a list takes, the likeliest first. A column goes to the first field that takes it. */
const MEANINGS: Record<ErpListName, Wanted> = {
  sales: {
    ...ITEM,
    ...SHARED,
    customer: ['customer'],
    price: ['unitPrice'],
    amount: ['amount'],
  },
  items: {
    ...ITEM,
    ...SHARED,
    cost: ['cost', 'purchasePrice'],
    price: ['unitPrice'],
    per: ['priceUnit'],
    holdingCost: ['holdingCost'],
    stock: ['stock'],
  },
  stock: { ...ITEM, ...SHARED, stock: ['stock', 'quantity'], cost: ['cost'], holdingCost: ['holdingCost'] },
  bom: {
    item: ['parent', 'item', 'code'],
    component: ['component', 'item', 'code'],
    quantity: ['componentQuantity', 'quantity'],
    batch: ['baseQuantity', 'quantity'],
    unit: ['unit'],
    scrap: ['scrap'],
  },
  supplierPrices: {
    item: ['item', 'component', 'code', 'itemName', 'name'],
    name: ITEM.name,
    ...SHARED,
    supplier: ['supplier'],
    cost: ['purchasePrice', 'unitPrice', 'cost'],
    per: ['priceUnit'],
    minimum: ['priceBreak', 'minimum'],
    lotSize: ['lotSize'],
    days: ['leadDays', 'leadTime'],
    orderCost: ['orderCost'],
    capacity: ['capacity'],
  },
  production: {
    item: ['item', 'parent', 'code', 'itemName'],
    site: ['site'],
    resource: ['resource'],
    rate: ['hourlyRate'],
    time: ['capacityUse'],
    hours: ['workingHours'],
    capacity: ['capacity'],
    cost: ['productionCost', 'cost'],
    setupCost: ['setupCost'],
    lotSize: ['lotSize'],
    minimum: ['minimum'],
    scrap: ['scrap'],
    currency: ['currency'],
  },
  customers: { customer: ['customer', 'code', 'name'], name: ['customer', 'name'], site: ['site'] },
  freight: {
    from: ['origin', 'site'],
    to: ['destination', 'customer'],
    item: ['item'],
    cost: ['freight', 'cost', 'unitPrice'],
    days: ['leadDays'],
    currency: ['currency'],
  },
};

const PER_HOUR = /(\/|\bper |\bpor )\s*(h|hr|hour|hora)\b/;
const MONEY = /cost|precio|price|tarifa|[$€£]/;
const TAX = /\b(iva|vat|gst|igv|tax|taxes|impuestos?)\b/;
const WITH_TAX = new RegExp(`\\b(con|with|inc|incl|including)\\W+${TAX.source}|${TAX.source} inclu`);
const NET_AMOUNT =
  /^((valor|vl?r)\W+)?sub\W?total\b|^(net (amount|value|total|sales)|(valor|vl?r|importe|total)\W+neto|venta neta|base (imponible|gravable))\b/;
const LATEST_STOCK =
  /^((stock|saldo|inventario|existencias?) (actual|final)|(closing|current|ending) (stock|inventory))\b/;
const PER_UNIT = /\bunit(ario)?\b/;
const LINE_TOTAL = /^(line (total|amount)|total (de )?linea|vl?r\W+total)\b/;

/** A remark in brackets can overturn a heading: "Cost (per hour)" is no unit cost, and "Lead time (days)" counts days. */
function senses({ heading }: Column): ReturnType<typeof sensesOf> {
  const [known, words] = [sensesOf(heading), plain(heading)];
  if (PER_HOUR.test(words)) return MONEY.test(words) ? [] : [{ meaning: 'hourlyRate', rank: 0 }];
  if (NET_AMOUNT.test(words)) return [{ meaning: 'amount', rank: -1 }];
  if (LATEST_STOCK.test(words)) return [{ meaning: 'stock', rank: -1 }];
  if (LINE_TOTAL.test(words)) return [{ meaning: 'amount', rank: 1 }];
  const means = (wanted: Meaning): boolean => known.some(({ meaning }) => meaning === wanted);
  // Beside a unit cost, a bare "Cost" is that of the whole line.
  if (means('cost') && PER_UNIT.test(words)) return [{ meaning: 'cost', rank: -1 }];
  if (means('outputRate') && spanIn(heading)) return [{ meaning: 'capacity', rank: 0 }];
  if (means('leadTime') && /\b(days|dias)\b/.test(words)) return [{ meaning: 'leadDays', rank: 0 }];
  return means('capacity') && /\b(h|hours|horas)\b/.test(words) ? [{ meaning: 'workingHours', rank: 0 }] : known;
}

/** Which list a sheet is, by its headings. Its name decides only between lists that the headings leave open. */
export function listIn({ sheet, columns }: Outline, holdsSales: boolean): ErpListName | null {
  const meanings = new Set(columns.flatMap((column) => senses(column).map(({ meaning }) => meaning)));
  const has = (...wanted: Meaning[]): boolean => wanted.some((meaning) => meanings.has(meaning));
  const isCalled = (words: RegExp): boolean => words.test(plain(sheet.name));
  const hasItem = has('item', 'code', 'itemName', 'name', 'parent', 'component');
  if (sheet.hidden) return null;
  if ((has('origin') && has('destination')) || (has('freight') && has('origin', 'destination'))) return 'freight';
  if (has('supplier') && !has('customer') && holdsSales) return null;
  if (holdsSales && (has('customer') || !(has('stock') || isCalled(/stock|invent|existencia/)))) return 'sales';
  if (isCalled(/freight|flete|transport/)) return 'freight';
  if (has('customer') || isCalled(/customer|client/)) return has('item', 'quantity') ? 'sales' : 'customers';
  if (!hasItem) return null;
  if (has('component', 'parent') && has('componentQuantity', 'quantity')) return 'bom';
  if (has('resource', 'outputRate', 'hourlyRate', 'capacityUse', 'productionCost')) return 'production';
  const isPriced = has('purchasePrice', 'unitPrice', 'cost');
  const isBought = has('supplier') || isCalled(/supplier|vendor|purchas|proveedor|compra/);
  if (isPriced && isBought && !(has('cost') && has('unitPrice'))) return 'supplierPrices';
  if (has('capacity')) return 'production';
  if (has('stock', 'quantity') && (has('site') || !isPriced)) return 'stock';
  return isPriced || has('unit', 'item') ? 'items' : null;
}

/** Tax is no income. Beside a column of tax, a total is likely to include it. */
function includesTax({ columns }: Outline, column: Column): boolean {
  const words = plain(column.heading);
  if (TAX.test(words)) return WITH_TAX.test(words);
  const isAmount = senses(column).some(({ meaning }) => meaning === 'amount');
  const isTotal = /\btotal\b/.test(words) && isAmount && !NET_AMOUNT.test(words);
  return isTotal && columns.some(({ heading }) => TAX.test(plain(heading)));
}

/** Beside a quantity, a balance is what that quantity is worth. */
function isWorth({ columns }: Outline, { heading }: Column): boolean {
  return /^saldo\b/.test(plain(heading)) && columns.some((other) => fold(other.heading) === 'cantidad');
}

/** The field of each column, by what a mapping calls it. What a person has `stated` holds. */
export function fieldsIn(
  outline: Outline,
  list: ErpListName,
  stated: ReadonlyMap<string, string | null>,
): Map<string, string | null> {
  const columns = outline.columns.filter(
    (column) => !misleads(outline, column, '') && !includesTax(outline, column) && !isWorth(outline, column),
  );
  const fields = new Map(stated);
  for (const [field, meanings] of Object.entries(MEANINGS[list])) {
    if ([...fields.values()].includes(field)) continue;
    const open = columns.filter(({ group, period }) => period === undefined && !fields.has(group));
    const [likeliest] = meanings.flatMap((wanted) =>
      open
        .flatMap((column) =>
          senses(column).flatMap(({ meaning, rank }) => (meaning === wanted ? { column, rank } : [])),
        )
        .sort((a, b) => a.rank - b.rank),
    );
    if (likeliest) fields.set(likeliest.column.group, field);
  }
  const labels = new Names(namesOf(erpLists[list].fields));
  for (const { group, heading, period } of columns) {
    const field = period === undefined && !fields.has(group) && labels.find(heading);
    if (field && ![...fields.values()].includes(field) && !PER_HOUR.test(plain(heading))) fields.set(group, field);
  }
  return fields;
}
