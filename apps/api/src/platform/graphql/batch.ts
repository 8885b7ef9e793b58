import DataLoader from 'dataloader';
import type { Actor } from '../app/actor.js';

/**
 * Makes a loader of the rows that belong to one key. All keys that a request asks for together are read by one
 * query. Nothing is cached, so a mutation's answer and a subscription's next event are never stale.
 */
export function batched<Row>(
  find: (actor: Actor, keys: string[]) => Promise<Row[]>,
  keyOf: (row: Row) => string,
): (actor: Actor, key: string) => Promise<Row[]> {
  const loaders = new WeakMap<Actor, DataLoader<string, Row[]>>();
  return (actor, key) => {
    if (!loaders.has(actor)) {
      const load = async (keys: readonly string[]): Promise<Row[][]> => {
        const byKey = new Map(keys.map((each) => [each, [] as Row[]]));
        for (const row of await find(actor, [...byKey.keys()])) byKey.get(keyOf(row))!.push(row);
        return keys.map((each) => byKey.get(each)!);
      };
      loaders.set(actor, new DataLoader(load, { cache: false }));
    }
    return loaders.get(actor)!.load(key);
  };
}

/** The same, for at most one row a key. */
export function batchedOne<Row>(
  find: (actor: Actor, keys: string[]) => Promise<Row[]>,
  keyOf: (row: Row) => string,
): (actor: Actor, key: string | null) => Promise<Row | null> {
  const load = batched(find, keyOf);
  return async (actor, key) => (key === null ? null : ((await load(actor, key))[0] ?? null));
}
