import { useLoad } from '../api/hooks';
import type { DataTable } from '../generated/graphql';
import type { Setting } from '../tables/columns';
import { dataRows } from '../tables/data-rows';
import type { Field, OwnTable, Row } from '../tables/definitions';

/** Where the codes that a field holds are found. Suppliers and recipes have no list: they are named where they are used. */
const SOURCES: Record<string, { tables: DataTable[]; field: string }> = {
  items: { tables: ['ITEMS'], field: 'id' },
  sites: { tables: ['SITES'], field: 'id' },
  resources: { tables: ['RESOURCES'], field: 'id' },
  supplier: { tables: ['PURCHASES'], field: 'supplier' },
  recipe: { tables: ['BOM', 'OPERATIONS'], field: 'recipe' },
};

const sourceOf = ({ refers, name }: Field): (typeof SOURCES)[string] | undefined => SOURCES[refers ?? name];

/** The codes that a table's cells offer. */
export function useCodes(id: string, table: OwnTable): Pick<Setting, 'codesFor' | 'codesIn'> {
  const rows = useLoad(['codes', id, table.name], async (api) => {
    const tables = [...new Set(table.fields.flatMap((field) => sourceOf(field)?.tables ?? []))];
    return Object.fromEntries(await Promise.all(tables.map(async (each) => [each, await dataRows(api, id, each)])));
  }).data as Record<string, Row[]> | undefined;
  const codesAmong = (field: Field, fits: (row: Row) => boolean): string[] | undefined => {
    const source = sourceOf(field);
    const found = source?.tables.flatMap((each) => rows?.[each] ?? []).filter(fits);
    return found && [...new Set(found.flatMap((row) => (row[source?.field ?? ''] as string | undefined) ?? []))];
  };
  return {
    codesFor: (field) => codesAmong(field, () => true),
    codesIn(field, row) {
      // A purchase may be from any supplier, and its tiers only from those that sell the item.
      if (field.refers === 'items' || field.refers === 'sites' || table.dataTable === 'PURCHASES') return undefined;
      return codesAmong(field, (other) =>
        ['site', 'item'].every((key) => !row[key] || !other[key] || row[key] === other[key]),
      );
    },
  };
}
