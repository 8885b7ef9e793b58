import type { Column } from '../grid/column';
import { readPeriod } from '../language/read-period';
import type { Words } from '../language/words';
import type { Row } from './definitions';

/** What planners call an event, beside the names that the grid offers. */
const KINDS = {
  promotion: /^(promo|oferta)$/i,
  holiday: /^(feriado|vacaciones)$/i,
  'stock-out': /^(stock ?out|out of stock|agotado|(rotura|quiebre)( de (stock|inventario))?)$/i,
};

/** How a field of the sales history or of its events is typed and shown, beyond what its type says. */
export function historyColumn(table: string, field: string, { language }: Words): Partial<Column<Row>> | undefined {
  const period = { read: (typed: string) => readPeriod(typed, language) };
  const columns: Record<string, Partial<Column<Row>>> = {
    'sales period': period,
    'events from': period,
    'events to': period,
    'events kind': { read: (typed) => Object.entries(KINDS).find(([, names]) => names.test(typed))?.[0] },
    'events effect': { isPercent: true, unit: undefined },
  };
  return columns[`${table} ${field}`];
}
