import {
  CaseError,
  chainTables,
  checkValue,
  keyOf,
  msg,
  nearest,
  type Problem,
  quote,
  type Text,
  withSuggestion,
} from '@chainplan/tables';
import { type Sale, salesTable } from './sales-table.js';

export const ONE_OUTCOME = msg('Demand turned out in one way only, so it has no scenarios.');

type Given = Record<string, unknown>;
/** With a period, its quantity is one number. */
type Row = Omit<Sale, 'period' | 'quantity'> & { period?: string | number; quantity: number | number[] };

const FIELDS = ['customer', 'item', 'period', 'quantity'];
const isObject = (value: unknown): value is Given =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * Reads a list of rows, alone or as a document's `demands`. A row is one of a case's demand, over the document's periods
 * or else over these, or it is one sale, with a `period`.
 */
export function salesInJson(document: unknown, ofCase: readonly string[]): Sale[] {
  const { demands, periods = ofCase } = isObject(document) ? document : { demands: document };
  if (!Array.isArray(demands) || !demands.every(isObject)) {
    const example = '[{ "customer": "Town", "item": "flour", "quantity": [40, 55] }]';
    throw new CaseError([{ cause: msg("It must be a list like a case's demands, as in {example}.", { example }) }]);
  }
  if (!Array.isArray(periods) || !periods.every((label) => typeof label === 'string'))
    throw new CaseError([{ field: 'periods', cause: msg('It must list at least one period label.') }]);

  const rows = demands.map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)));
  const seen = new Set<string>();
  const problems = rows.flatMap((row, index) => {
    const key = keyOf(String(row['customer']), String(row['item']));
    const isRepeated = row['period'] === undefined && seen.size === seen.add(key).size;
    const repeated = isRepeated ? [{ cause: msg('An earlier row has the same customer and item.') }] : [];
    return [...problemsOf(row, periods), ...repeated].map((each) => ({ table: 'demands', row: index + 1, ...each }));
  });
  if (problems.length > 0) throw new CaseError(problems);
  return (rows as Row[]).flatMap(({ period, quantity, ...names }) =>
    (period === undefined ? periods : [String(period)]).map((label, step) => ({
      ...names,
      period: label,
      quantity: typeof quantity === 'number' ? quantity : (quantity[step] ?? 0),
    })),
  );
}

function problemsOf(row: Given, periods: readonly string[]): Problem[] {
  const causesIn = (field: string, value: unknown): Text[] => {
    if (value === undefined) return [msg('It is required, but missing.')];
    switch (field) {
      case 'customer':
      case 'item':
        return checkValue(salesTable.fields[field], value, undefined);
      case 'period':
        return Number.isInteger(value) ? [] : checkValue(salesTable.fields.period, value, undefined);
      case 'quantity':
        if (row['period'] === undefined) return checkValue(chainTables.demands.fields.quantity, value, periods);
        return checkValue(salesTable.fields.quantity, typeof value === 'number' ? Math.abs(value) : value, undefined);
      case 'scenario':
        return [ONE_OUTCOME];
      default:
        return [withSuggestion(msg('{name} is unknown.', { name: quote(field) }), nearest(field, FIELDS))];
    }
  };
  return [...new Set(['item', 'quantity', ...Object.keys(row)])].flatMap((field) =>
    causesIn(field, row[field]).map((cause) => ({ field, cause })),
  );
}
