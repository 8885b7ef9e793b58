import { lookupBy } from '@chainplan/lists';
import type { Api } from '../api/client';
import { definitionRows, type Lane, revisionOf } from '../definition/rows';
import type { DataChange, DataTable } from '../generated/graphql';
import { dataRows } from '../tables/data-rows';
import type { Row } from '../tables/definitions';

/** The items, sites, lanes and routes that the definition expects of a member, as far as its data lacks them. */
export async function missingRows(api: Api, cycleId: string, datasetId: string, code: string): Promise<DataChange[]> {
  const revision = await revisionOf(api, cycleId);
  const [lanes, items, codes, carriage] = await Promise.all([
    definitionRows(api, cycleId, 'LANES', revision) as Promise<Lane[]>,
    definitionRows(api, cycleId, 'ITEMS', revision),
    definitionRows(api, cycleId, 'ITEM_CODES', revision),
    definitionRows(api, cycleId, 'CARRIAGE', revision),
  ]);
  const [mappings, agreed] = [lookupBy(codes, ({ item }) => item), lookupBy(items, ({ id }) => id)];
  const ownItem = (item: string): unknown => mappings.get(item)?.ownItem ?? item;
  const wanted: [DataTable, string[], Row[]][] = [
    [
      'ITEMS',
      ['id'],
      lanes.map(({ item }) => ({
        ...agreed.get(item),
        id: ownItem(item),
        ...((mappings.get(item)?.factor ?? 1) !== 1 && { unit: undefined, whole: undefined }),
      })),
    ],
    ['SITES', ['id'], lanes.map(({ seller, from, to }) => ({ id: seller === code ? from : to }))],
    [
      'OUTBOUND',
      ['site', 'item', 'partner', 'partnerSite', 'mode'],
      lanes
        .filter(({ seller }) => seller === code)
        .map(({ from, item, buyer, to, mode }) => ({
          site: from,
          item: ownItem(item),
          partner: buyer,
          partnerSite: to,
          mode,
        })),
    ],
    ['ROUTES', ['id'], carriage.flatMap(({ carrier, route }) => (carrier === code ? { id: route } : []))],
  ];
  const changes = await Promise.all(
    wanted.map(async ([table, key, rows]) => {
      const keyOf = (row: Row): string => JSON.stringify(key.map((field) => row[field]));
      const missing = new Map(rows.map((row) => [keyOf(row), row]));
      for (const row of await dataRows(api, datasetId, table)) missing.delete(keyOf(row));
      return { table, upsert: [...missing.values()] };
    }),
  );
  return changes.filter(({ upsert }) => upsert.length > 0);
}
