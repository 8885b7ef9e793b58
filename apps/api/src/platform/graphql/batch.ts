import { groupBy } from '@chainplan/lists';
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
    let loader = loaders.get(actor);
    if (!loader) {
      const load = async (keys: readonly string[]): Promise<Row[][]> => {
        const byKey = groupBy(await find(actor, [...new Set(keys)]), keyOf);
        return keys.map((each) => byKey.get(each) ?? []);
      };
      loaders.set(actor, (loader = new DataLoader(load, { cache: false })));
    }
    return loader.load(key);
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

/** For a row that whoever holds its key can always see, such as a cycle's chain. */
export function orThrow<Row>(
  load: (actor: Actor, key: string) => Promise<Row | null>,
): (actor: Actor, key: string) => Promise<Row> {
  return async (actor, key) => {
    const row = await load(actor, key);
    if (row === null) throw new Error('A row that another refers to is missing.');
    return row;
  };
}
