import { useLoad } from '../api/hooks';
import type { DataTable } from '../generated/graphql';
import type { Setting } from '../tables/columns';
import { dataRows } from '../tables/data-rows';
import { codesIn, type Field, type OwnTable, type Row } from '../tables/definitions';
import { isAmong } from '../tables/features';
import { useCarriage } from './carriage';

/** Where the codes that a field holds are found. Suppliers and recipes have no list: they are named where they are used. */
const SOURCES: Record<string, { tables: DataTable[]; field: string }> = {
  items: { tables: ['ITEMS'], field: 'id' },
  sites: { tables: ['SITES'], field: 'id' },
  resources: { tables: ['RESOURCES'], field: 'id' },
  supplier: { tables: ['PURCHASES'], field: 'supplier' },
  recipe: { tables: ['BOM', 'OPERATIONS'], field: 'recipe' },
  fleets: { tables: ['FLEETS'], field: 'id' },
  routes: { tables: ['ROUTES'], field: 'id' },
  route: { tables: ['ROUTES'], field: 'id' },
  leg: { tables: ['TRANSFERS', 'OUTBOUND'], field: 'leg' },
  mode: { tables: ['TRANSFERS', 'OUTBOUND', 'INBOUND'], field: 'mode' },
  family: { tables: ['ITEMS'], field: 'family' },
};

const RIDE = ['carrier', 'route', 'leg'];

const sourceOf = ({ refers, name }: Field): (typeof SOURCES)[string] | undefined => SOURCES[refers ?? name];

/** The codes that a table's cells offer. */
export function useCodes(
  id: string,
  table: OwnTable,
  features: readonly string[],
): Pick<Setting, 'codesFor' | 'codesIn'> {
  const rows = useLoad(['codes', id, table.name, features], async (api) => {
    const offered = table.fields.filter(isAmong([...features, table.feature ?? '']));
    const tables = [...new Set(offered.flatMap((field) => sourceOf(field)?.tables ?? []))];
    return Object.fromEntries(await Promise.all(tables.map(async (each) => [each, await dataRows(api, id, each)])));
  }).data as Record<string, Row[]> | undefined;
  const codesAmong = (field: Field, fits: (row: Row) => boolean): string[] | undefined => {
    const source = sourceOf(field);
    const found = source?.tables.flatMap((each) => rows?.[each] ?? []).filter(fits);
    return found && codesIn(found, source?.field ?? '');
  };
  const { shipped = [] } = useCarriage() ?? {};
  const isOfRide = ({ name }: Field): boolean =>
    RIDE.includes(name) && table.fields.some(({ name }) => name === 'carrier');
  /** Each of a ride's cells offers what was agreed for those before it, or else the company's own. */
  const ridesFor = (field: Field, row: Row): string[] | undefined => {
    const before = RIDE.slice(0, RIDE.indexOf(field.name));
    const fits = (other: Row): boolean => before.every((name) => other[name] === row[name]);
    return row.carrier || before.length === 0 ? codesIn(shipped.filter(fits), field.name) : codesAmong(field, fits);
  };
  return {
    codesFor: (field) =>
      isOfRide(field)
        ? [...new Set([...codesIn(shipped, field.name), ...(codesAmong(field, () => true) ?? [])])]
        : codesAmong(field, () => true),
    codesIn(field, row) {
      if (isOfRide(field)) return ridesFor(field, row);
      // A purchase may be from any supplier, and its tiers only from those that sell the item.
      if (field.refers === 'items' || field.refers === 'sites' || table.dataTable === 'PURCHASES') return undefined;
      return codesAmong(field, (other) =>
        ['site', 'item'].every((key) => !row[key] || !other[key] || row[key] === other[key]),
      );
    },
  };
}
