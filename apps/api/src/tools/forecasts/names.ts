import type { Names } from '@chainplan/forecasting';
import { groupBy } from '@chainplan/lists';
import { matchNames, nameKey } from '@chainplan/tables';
import { findDataset } from '../../core/data/datasets.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Database } from '../../platform/database/database.js';

/** What a company's data in this chain calls its items and buyers, in any of its alternatives. */
export async function namesIn(db: Database, companyId: string, { id, chainId }: Cycle): Promise<Names> {
  const where = { dataset: { companyId, chainId } };
  const [items, demands, outlets, members, earlier] = await Promise.all([
    db.dataItems.groupBy({ where, by: ['id', 'name'] }),
    db.dataDemands.groupBy({ where, by: 'customer' }),
    db.dataOutlets.groupBy({ where, by: 'customer' }),
    db.participant.findMany({ where: { cycleId: id, companyId: { not: companyId } } }),
    db.forecastSeries.groupBy({ where: { run: { companyId, cycle: { chainId } } }, by: 'customer' }),
  ]);
  return {
    items: items.map((item) => [item.id, item.name]),
    customers: [
      ...[...demands, ...outlets].map(({ customer }) => [customer] as const),
      ...members.map(({ code, name }) => [code, name] as const),
    ],
    // Overrides are kept under a customer's spelling.
    preferred: earlier.map(({ customer }) => customer),
  };
}

/** The items that have sales and no row in this dataset's Items, each in one spelling. */
export async function unlistedItems(actor: Actor, datasetId: string): Promise<string[]> {
  const { reader } = actor;
  await findDataset(actor, datasetId);
  const items = await reader.dataItems.findMany({ where: { datasetId }, select: { id: true, name: true } });
  const find = matchNames(items, ({ id, name }) => [id, name]);
  const sold = await reader.sale.groupBy({ by: 'item', orderBy: { item: 'asc' } });
  const unlisted = sold.flatMap(({ item }) => (find(item) ? [] : item));
  return [...groupBy(unlisted, nameKey).values()].map(([first]) => first);
}
