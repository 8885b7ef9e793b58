import { type ErpLists, keyOf, msg, quote, type Text } from '@chainplan/tables';
import type { SheetLayout } from '../choices.js';
import { plain } from '../spelling/words.js';

const DISCOUNT = /\b(discount|disc|descuento|dto|dcto|dscto)\b/;
const DATE = /\b(date|fecha|month|mes|valid (to|until)|(vigente|valido) hasta)\b/;
const EXPIRY = /expir|venc|caduc/;
const SCRAP = /\b(scrap|waste|merma|desperdicio)\b/;

function repeats(lines: { item: string; site?: string; supplier?: string }[]): boolean {
  return new Set(lines.map(({ item, site, supplier }) => keyOf(item, site, supplier))).size < lines.length;
}

/** The columns that are left out although they would change the plan's figures. */
export function unreadIn({ table, sheets, columns }: SheetLayout, lists: ErpLists): Text[] {
  const has = (wanted: string): boolean => columns.some(({ field }) => field === wanted);
  return columns.flatMap(({ heading, field }) => {
    if (field) return [];
    const [sheet, shown, words] = [sheets.join(', '), quote(heading), plain(heading)];
    if (table === 'sales' && DISCOUNT.test(words) && has('price') && !has('amount'))
      return msg('{sheet}: {shown} is not read, so prices are before discounts. Export each line’s net amount too.', {
        sheet,
        shown,
      });
    if (table === 'bom' && SCRAP.test(words))
      return msg('{sheet}: {shown} is not read, so the plan uses components without waste.', { sheet, shown });
    if (table === 'stock' && DATE.test(words) && !EXPIRY.test(words) && repeats(lists.stock))
      return msg(
        '{sheet}: {shown} is not read, so the stocks of all dates add up. If they are counts of the same stock, keep only the last.',
        { sheet, shown },
      );
    if (table === 'supplierPrices' && DATE.test(words) && repeats(lists.supplierPrices))
      return msg('{sheet}: {shown} is not read, so the lowest price may be an old one.', { sheet, shown });
    return [];
  });
}
