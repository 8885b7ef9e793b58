import { Names } from '../layout/headings.js';
import { type Meaning, meaningsOf, sensesOf } from '../vocabulary/meanings.js';

/** What a column of a history can be, with its plainest headings in English, Spanish and Portuguese: the likeliest first. */
const HEADINGS = {
  item: 'item, artículo, sku, item code, product code, código, code, product, producto, produto, material, referencia, part, series',
  customer: 'customer, cliente, client, customer code',
  period: 'period, periodo, date, fecha, data',
  year: 'year, año, fiscal year, ejercicio, fy',
  month: 'month, mes, year month, año mes, calendar month',
  week: 'week, semana, wk, year week, año semana, calendar week, iso week, week number, week no, cw',
  day: 'day, día',
  quantity:
    'quantity, cantidad, quantidade, qty, units, unidades, demand, demanda, volume, volumen, sales, ventas, vendas, value, valor',
  unit: 'unit',
};
export type Role = keyof typeof HEADINGS;
export const ROLES = Object.keys(HEADINGS) as Role[];

export interface NamedRole {
  role: Role;
  rank: number;
  /** It may as well head a product's column, as "Cajas" does. */
  isVague?: boolean;
}

const PLAINEST = new Names<NamedRole>(
  ROLES.flatMap((role) => HEADINGS[role].split(', ').map((name, rank) => [name, { role, rank }] as const)),
);

/** For each rank of the shared vocabulary, where its names stand among those above. */
const SHARED: Partial<Record<Meaning, [Role, ...ranks: number[]]>> = {
  item: ['item', 4.5, 10.5, 12.5],
  itemName: ['item', 20],
  customer: ['customer', 3.5, 4, 5],
  date: ['period', 4.5, 5, 6],
  quantity: ['quantity', 3.5, 9.5],
  unit: ['unit', 0, 0],
};
const BESIDE_SALES: Meaning[] = ['document', 'unitPrice', 'amount'];

export function roleOf(heading = ''): NamedRole | undefined {
  const shared = sensesOf(heading).flatMap(({ meaning, rank }): NamedRole | [] => {
    const [role, ...ranks] = SHARED[meaning] ?? [];
    return role ? { role, rank: ranks[rank] ?? Infinity, isVague: role === 'quantity' && rank > 0 } : [];
  });
  return PLAINEST.find(heading) ?? shared[0];
}

export function means(heading: string, ...meanings: Meaning[]): boolean {
  return meaningsOf(heading).some((meaning) => meanings.includes(meaning));
}

/** The names by which a history's header is known. */
export const HEADER_NAMES = {
  find: (heading: string): unknown => roleOf(heading) ?? (means(heading, ...BESIDE_SALES) || undefined),
};
