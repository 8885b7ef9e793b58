import { closedAt } from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import { CALENDARS } from '@chainplan/tables';
import { companyStore } from '../../core/tables/store.js';
import type { Cycle } from '../../generated/client.js';
import type { Database } from '../../platform/database/database.js';

/** A history's longest periods, which may reach so far beyond the horizon. */
const YEAR = 366;

/** In and around a horizon of days, those on which every site that the company sells from is closed, by its first data. */
export async function closedDays(
  db: Database,
  companyId: string,
  { chainId }: Cycle,
  periods: readonly string[],
): Promise<string[]> {
  const [{ isPeriod, shift, horizon }, first] = [CALENDARS.DAY, at(periods, 0)];
  const dataset =
    isPeriod(first) && (await db.dataset.findFirst({ where: { companyId, chainId }, orderBy: { id: 'asc' } }));
  if (!dataset) return [];
  const data = await companyStore.read(db, dataset.id);
  const sites = [...data.outlets, ...data.outbound].map(({ site }) => site);
  const from = shift(first, -YEAR);
  return closedAt(data, sites, horizon(isPeriod(from) ? from : first, periods.length + 2 * YEAR));
}
