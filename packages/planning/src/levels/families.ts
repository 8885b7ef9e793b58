import { groupBy, obtain, type Some } from '@chainplan/lists';
import { keyOf, rowsIn } from '@chainplan/tables';
import type { Chain, Item, Market, Stock } from '../chain/chain.js';
import { isPositive } from '../numbers.js';
import { bottlenecksOf } from './bottlenecks.js';
import type { ByMonth } from './months.js';
import type { Usage } from './usage.js';

/** An item of the monthly level. */
export interface Family {
  id: string;
  /** The family that its items name. Absent for an item that has none, or whose family has several units. */
  family?: string;
  items: Some<string>;
}

/** By site or customer: how an item gets there. */
type Ways = Map<string, string>;

/**
 * A family is planned as one item where each of its items could take the others' place. Otherwise it is planned in
 * parts, `F.1`, `F.2` and so on, so that the months never make or ship an item in a way that it does not have.
 */
export function familiesOf(chain: Chain, usage: Usage, by: ByMonth): Family[] {
  const items = [...chain.source.items].sort((a, b) => (a.id < b.id ? -1 : 1));
  const named = groupBy(items, ({ family }) => family);
  const summable = [...named].flatMap(([family, own]) =>
    family !== undefined && new Set(own.flatMap(({ unit }) => unit ?? [])).size <= 1 ? { family, own } : [],
  );
  const familyOf = new Map(summable.flatMap(({ family, own }) => own.map(({ id }) => [id, family])));
  const alone = items.filter(({ id }) => !familyOf.has(id)).map(({ id }): Family => ({ id, items: [id] }));
  const ways = waysOf(chain, familyOf, bottlenecksOf(usage, by));
  const taken = new Set(alone.map(({ id }) => id));
  const unused = (id: string): string => (taken.size < taken.add(id).size ? id : unused(`${id}+`));
  const together = summable.flatMap(({ family, own }) =>
    alike(
      own.map(({ id }) => id),
      ways,
    ).map((part, i, { length }) => ({ id: unused(length > 1 ? `${family}.${i + 1}` : family), family, items: part })),
  );
  return [...together, ...alone];
}

/** Items are alike if they come in the same ways wherever both are found. */
function alike(items: readonly string[], waysTo: (item: string) => Ways): Some<string>[] {
  const parts: { items: Some<string>; ways: Ways }[] = [];
  for (const item of items) {
    const own = [...waysTo(item)];
    const part = parts.find(({ ways }) => own.every(([place, way]) => (ways.get(place) ?? way) === way));
    if (!part) parts.push({ items: [item], ways: new Map(own) });
    part?.items.push(item);
    for (const [place, way] of own) part?.ways.set(place, way);
  }
  return parts.map((part) => part.items);
}

function waysOf(
  chain: Chain,
  familyOf: ReadonlyMap<string, string>,
  bottlenecks: ReadonlyMap<Stock, number>,
): (item: string) => Ways {
  const idOf = ({ item }: { item: Item }): string => item.id;
  const [stocks, markets] = [groupBy(chain.stocks, idOf), groupBy(chain.markets, idOf)];
  const committed = new Set(rowsIn(chain.source, 'commitments').map(({ item }) => item));
  const tierOf = tiersInCycles(chain, familyOf);
  return (item) =>
    new Map([
      ['apart', keyOf(tierOf(item), committed.has(item) && item)],
      ...(stocks.get(item) ?? []).map(
        (stock) => [keyOf('site', stock.site.id), keyOf(waysInto(stock), bottlenecks.get(stock))] as const,
      ),
      ...(markets.get(item) ?? []).map((market) => [keyOf('customer', market.customer), waysTo(market)] as const),
    ]);
}

function waysInto({ makers, purchases, arrivals, yields }: Stock): string {
  const ways = [
    ...makers.map(({ resource, recipe, capacity }) => keyOf('made', resource?.id, recipe, kindOf(capacity))),
    ...purchases.map(({ supplier, capacity, maxShare }) =>
      keyOf('bought', supplier, kindOf(capacity), maxShare === undefined),
    ),
    ...arrivals.map(({ from, mode, route, leg, capacity }) => keyOf(from.site.id, mode, route, leg, kindOf(capacity))),
  ];
  return keyOf(yields.length > 0, ...ways.sort());
}

/** Capacities are added up, so an item that has none would lift the others'. */
function kindOf(capacity: readonly number[]): string {
  if (!capacity.some(isPositive)) return 'closed';
  return capacity.includes(Infinity) ? 'free' : 'limited';
}

function waysTo({ unmet, outlets }: Market): string {
  return keyOf(unmet, ...outlets.map(({ site }) => site.id).sort());
}

/** An item's height in the bills of material, if its family would otherwise be a component of itself. Else 0. */
function tiersInCycles({ source: { bom } }: Chain, familyOf: ReadonlyMap<string, string>): (item: string) => number {
  const groupOf = (item: string): string => keyOf(familyOf.get(item) ?? [item]);
  const [ofItem, ofGroup] = [groupBy(bom, ({ item }) => item), groupBy(bom, ({ item }) => groupOf(item))];
  const [heights, cyclic] = [new Map<string, number>(), new Map<string, boolean>()];
  const heightOf = (item: string): number =>
    obtain(heights, item, () => Math.max(0, ...(ofItem.get(item) ?? []).map((row) => 1 + heightOf(row.component))));
  const holdsItself = (group: string): boolean => {
    const below = (parent: string): string[] => (ofGroup.get(parent) ?? []).map((row) => groupOf(row.component));
    const reached = new Set(below(group));
    for (const parent of reached) for (const component of below(parent)) reached.add(component);
    return reached.has(group);
  };
  return (item) => (obtain(cyclic, groupOf(item), () => holdsItself(groupOf(item))) ? heightOf(item) : 0);
}
