import { type ErpListName, type ErpLists, erpLists, type Fields } from '@chainplan/tables';
import type { SheetLayout } from '../choices.js';

const CODES = new Set(Intl.supportedValuesOf('currency'));
/** A dollar sign stands for too many. */
const SIGNS: Record<string, string> = { '€': 'EUR', '£': 'GBP', US$: 'USD', R$: 'BRL' };

function currencyIn(words: string): string | undefined {
  const marks = words.match(/[€£]|US\$|R\$|\b[A-Z]{3}\b/g) ?? [];
  return marks.map((mark) => SIGNS[mark] ?? mark).find((code) => CODES.has(code));
}

/** Each currency that a column names, or that stands in the heading or the cells of money, with its first sheet. */
export function currenciesOf(lists: ErpLists, layouts: readonly SheetLayout[]): Map<string, string> {
  const found = new Map<string, string>();
  const note = (words: string, sheet = ''): void => {
    const code = currencyIn(words);
    if (code && !found.has(code)) found.set(code, sheet);
  };
  for (const { table, columns, sheets } of layouts) {
    const fields: Fields = table ? erpLists[table as ErpListName].fields : {};
    for (const { field, heading, samples } of columns) {
      const held = fields[field ?? ''];
      if (held?.type === 'number' && held.unit.startsWith('money')) note([heading, ...samples].join(' '), sheets[0]);
    }
  }
  for (const lines of Object.values(lists))
    for (const line of lines) if ('currency' in line && line.currency) note(line.currency.toUpperCase(), line.sheet);
  return found;
}
