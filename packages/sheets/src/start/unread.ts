import { msg, quote, type Text } from '@chainplan/tables';
import type { SheetLayout } from '../choices.js';
import { plain } from '../spelling/words.js';
import { meaningsOf } from '../vocabulary/meanings.js';

const DISCOUNT = /\b(discount|disc|descuento|dto|dcto|dscto)\b/;
const SCRAP = /\b(scrap|waste|merma|desperdicio)\b/;

/** The columns that are left out although they would change the plan's figures. */
export function unreadIn({ table, sheets, columns }: SheetLayout): Text[] {
  const has = (wanted: string): boolean => columns.some(({ field }) => field === wanted);
  return columns.flatMap(({ heading, field }) => {
    if (field) return [];
    const [sheet, shown, words] = [sheets.join(', '), quote(heading), plain(heading)];
    if (table === 'sales' && DISCOUNT.test(words) && has('price') && !has('amount'))
      return msg('{sheet}: {shown} is not read, so prices are before discounts. Export each line’s net amount too.', { sheet, shown });
    if (table === 'bom' && SCRAP.test(words))
      return msg('{sheet}: {shown} is not read, so the plan uses components without waste.', { sheet, shown });
    if (table === 'supplierPrices' && meaningsOf(heading).some((each) => each === 'leadTime' || each === 'leadDays'))
      return msg('{sheet}: {shown} is not read. The plan shows when purchases must arrive, so order them earlier.', { sheet, shown });
    return [];
  });
}
