import { groupBy } from '@chainplan/lists';
import type { Chain, Item, Operation } from '../chain/chain.js';
import { lanesOf } from '../chain/transport.js';
import type { Limit } from '../model/limits.js';
import { exactly, type Range, type Scope } from '../model/scope.js';
import { finder } from '../plan/plan.js';
import type { Flow } from './distance.js';

export type WholeScope = Scope & Required<Pick<Scope, 'shipped' | 'supplied' | 'trips'>>;

/** These items, what they are by-products of, and all that goes into any of those. */
export function withComponents({ operations }: Chain, items: Iterable<Item>): Set<Item> {
  return reached(items, operations, outputsOf, inputsOf);
}

/** These items, all that is made of them or beside them, and all that goes into any of those. */
export function familyOf(chain: Chain, items: readonly Item[]): Set<Item> {
  return withComponents(chain, reached(items, chain.operations, inputsOf, outputsOf));
}

type End = (operation: Operation) => Item[];

/** The items, and all to which operations lead from them. */
function reached(items: Iterable<Item>, operations: readonly Operation[], from: End, to: End): Set<Item> {
  const links = groupBy(
    operations.flatMap((operation) => from(operation).map((item) => ({ item, operation }))),
    ({ item }) => item,
  );
  const all = new Set(items);
  for (const item of all)
    for (const { operation } of links.get(item) ?? []) for (const next of to(operation)) all.add(next);
  return all;
}

/** With the operation's own item, which links it to its by-products. */
function inputsOf({ item, inputs }: Operation): Item[] {
  return [item, ...inputs.map(({ stock }) => stock.item)];
}

function outputsOf({ item, byProducts }: Operation): Item[] {
  return [item, ...byProducts.map(({ stock }) => stock.item)];
}

/** Which items may move from what stands, and which way. */
export interface Reach {
  items: ReadonlySet<Item>;
  way: 'up' | 'both';
}

/** A scope in which all else stays as it stands. That leaves the search few setups and lots to decide. */
export function narrowed(
  scope: WholeScope,
  { items, way }: Reach,
  standing: (flow: Flow, period: number) => number,
): WholeScope {
  const within = (range: Range, flow: Flow, { period }: { period: number }): Range => {
    const now = Math.min(Math.max(standing(flow, period), range.least), range.most);
    if (!items.has(flow.item)) return exactly(now);
    return way === 'up' ? { ...range, least: now } : range;
  };
  return {
    ...scope,
    shipped: (lane, when) => within(scope.shipped(lane, when), lane, when),
    supplied: (source, when) => within(scope.supplied(source, when), source, when),
  };
}

/** The items that a breakdown hits first. */
export function itemsHitBy({ operations, purchases, routes }: Chain, breakdown: readonly Limit[]): Item[] {
  const [findOperation, findPurchase, findRoute] = [finder(operations), finder(purchases), finder(routes)];
  return breakdown.flatMap(({ decision, at }) => {
    if (decision !== 'trips') return (decision === 'purchases' ? findPurchase : findOperation)(at)?.item ?? [];
    const route = findRoute(at);
    return route ? lanesOf(route).map(({ item }) => item) : [];
  });
}
