import { at, last, obtain, type Some } from '@chainplan/lists';
import { grainOf, isPeriodLabel, mixedGrains, type Sale, salesTable } from '@chainplan/sheets';
import { type AnyRow, checkValue, LARGEST_NUMBER, msg, type Problem, quote, rowKey } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { type Alongside, planEdit, type Rules, type TableChange } from '../../core/tables/edit.js';
import type { Company } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { inBatches } from '../../platform/database/rows.js';
import { badInput, found, requireRevision } from '../../platform/refusals/refusal.js';

/** So that the whole history still fits one sheet of a workbook. */
const MOST_SALES = 1_000_000;
const ROWS_READ_AT_ONCE = 50_000;

export const SALES_RULES: Rules<string> = {
  tables: { sales: salesTable },
  check: (data) => Object.values(data).flatMap(checkSales),
};

function checkSales(sales: readonly AnyRow[]): Problem[] {
  const problems: Problem[] = [];
  const periodsBySeries = new Map<string, Set<string>>();
  const soundCodes = new Set<unknown>();
  const soundPeriods = new Set<unknown>();
  // The caller's rows come first, and a clash with a stored row is theirs.
  for (let i = sales.length - 1; i >= 0; i--) {
    const { item, customer, period, quantity, ...others } = at(sales, i);
    const fail = (field: string, cause: Problem['cause']): void =>
      void problems.push({ table: 'sales', row: i + 1, field, cause });
    for (const name of Object.keys(others)) fail('item', msg('{name} is unknown.', { name: quote(name) }));
    for (const [field, code] of [['item', item], ...(customer === undefined ? [] : [['customer', customer]])] as [
      string,
      unknown,
    ][]) {
      const [cause] = soundCodes.has(code) ? [] : checkValue(salesTable.fields.item, code ?? '', undefined);
      if (cause) fail(field, cause);
      else soundCodes.add(code);
    }
    if (typeof quantity !== 'number' || !(Math.abs(quantity) <= LARGEST_NUMBER))
      fail('quantity', msg('Give a number of up to 13 digits.'));
    if (typeof period !== 'string' || !(soundPeriods.has(period) || isPeriodLabel(period))) {
      fail('period', msg('Write a period like 2027-03, 2027-W09 or 2027-03-15.'));
      continue;
    }
    soundPeriods.add(period);
    const key = `${item}\0${customer}`;
    const periods = obtain(periodsBySeries, key, () => new Set());
    const [first = period] = periods;
    if (periods.has(period)) fail('period', msg('Duplicate key: another row has this item, customer and period.'));
    else if (grainOf(first) !== grainOf(period))
      fail('period', mixedGrains(String(item), grainOf(first), grainOf(period)));
    else periods.add(period);
  }
  return problems.reverse();
}

/** In the order of their keys, from the one after this key. */
export async function salesAfter(
  db: Transaction | Reader,
  where: { companyId: string; item?: string | { in: string[] } },
  take: number,
  after?: Omit<Sale, 'quantity'>,
): Promise<Sale[]> {
  const { item = '', customer = '', period = '' } = after ?? {};
  const rows = await db.sale.findMany({
    where: {
      AND: [where, { item: { gte: item } }],
      OR: [{ item: { gt: item } }, { customer: { gt: customer } }, { customer, period: { gt: period } }],
    },
    orderBy: [{ item: 'asc' }, { customer: 'asc' }, { period: 'asc' }],
    omit: { companyId: true },
    take,
  });
  return rows.map(({ item, customer, period, quantity }) =>
    customer ? { item, customer, period, quantity } : { item, period, quantity },
  );
}

/** A long list of items would pass the limit on a query's parameters, so then all are read. */
export async function storedSales(
  db: Transaction | Reader,
  companyId: string,
  rows?: readonly AnyRow[],
): Promise<AnyRow[]> {
  const items = rows && [...new Set(rows.map(({ item }) => String(item)))];
  const where = { companyId, ...(items && items.length <= 1000 && { item: { in: items } }) };
  const pages: Some<Sale[]> = [await salesAfter(db, where, ROWS_READ_AT_ONCE)];
  while (last(pages).length === ROWS_READ_AT_ONCE)
    pages.push(await salesAfter(db, where, ROWS_READ_AT_ONCE, last(pages).at(-1)));
  return pages.flat() as unknown as AnyRow[];
}

export async function salesRevision({ reader }: Actor): Promise<number> {
  return found(await reader.company.findFirst()).salesRevision;
}

export function editSales(
  actor: Actor,
  revision: number,
  change: Omit<TableChange, 'table'>,
  alongside?: Alongside,
): Promise<Company> {
  const companyId = actor.company.id;
  return actor.app.db.$transaction(async (tx) => {
    const company = await tx.company.update({ where: { id: companyId }, data: { salesRevision: { increment: 1 } } });
    requireRevision(revision, company.salesRevision - 1);
    const sales = await storedSales(tx, companyId, change.replace ? undefined : [...change.upsert, ...change.remove]);
    const { rows, removedKeys } = at(planEdit<string>({ sales }, [{ ...change, table: 'sales' }], SALES_RULES), 0);
    const gone = new Set(removedKeys);
    const columns = (batch: readonly AnyRow[]): unknown[][] =>
      ['item', 'customer', 'period', 'quantity'].map((name) => batch.map((row) => row[name] ?? ''));
    for (const [items, customers, periods] of inBatches(sales.filter((row) => gone.has(rowKey(salesTable, row)))).map(
      columns,
    )) {
      await tx.$executeRaw`DELETE FROM "Sale" USING unnest(${items}::text[], ${customers}::text[], ${periods}::text[]) AS gone(i, c, p) WHERE ("companyId", item, customer, period) = (${companyId}, i, c, p)`;
    }
    for (const batch of inBatches(rows)) {
      const [items, customers, periods, quantities] = columns(batch);
      await tx.$executeRaw`INSERT INTO "Sale" ("companyId", item, customer, period, quantity) SELECT ${companyId}, * FROM unnest(${items}::text[], ${customers}::text[], ${periods}::text[], ${quantities}::float8[])`;
    }
    if ((await tx.sale.count({ where: { companyId } })) > MOST_SALES) {
      throw badInput({
        path: ['changes'],
        message: msg(
          'The history would have more than a million rows. Add days up to weeks or months, or leave out the customers.',
        ),
      });
    }
    await audit(tx, actor, {
      action: 'editSales',
      message: msg('Changed the sales history.'),
    });
    await alongside?.(tx);
    return company;
  });
}
