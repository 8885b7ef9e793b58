import type { Some } from './lists.js';

/** A map that holds every key that its users can have, such as a chain's members by their codes. */
export class Lookup<Key, Value> extends Map<Key, Value> {
  /** A key that it lacks is a fault of the program. The error leaves the key out, which may be a company's data. */
  of(key: Key): Value {
    const value = this.get(key);
    if (value === undefined && !this.has(key)) throw new RangeError('A lookup lacks a key that it should hold.');
    return value as Value;
  }
}

export function lookupBy<Key, Value>(values: Iterable<Value>, keyOf: (value: Value) => Key): Lookup<Key, Value> {
  const lookup = new Lookup<Key, Value>();
  for (const value of values) lookup.set(keyOf(value), value);
  return lookup;
}

/** The key's value, which is made and stored if there is none yet. */
export function obtain<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function append<Key, Value>(groups: Map<Key, Some<Value>>, key: Key, value: Value): void {
  if (!groups.get(key)?.push(value)) groups.set(key, [value]);
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Key, Value>(values: Iterable<Value>, keyOf: (value: Value) => Key): Map<Key, Some<Value>> {
  const groups = new Map<Key, Some<Value>>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/** Picks the values that have any of some keys, in their own order, without going through the others. */
export function pickerBy<Key, Value>(
  values: readonly Value[],
  keyOf: (value: Value) => Key,
): (keys: Iterable<Key>) => Value[] {
  const groups = groupBy(values.entries(), ([, value]) => keyOf(value));
  return (keys) =>
    [...new Set(keys)]
      .flatMap((key) => groups.get(key) ?? [])
      .sort(([one], [other]) => one - other)
      .map(([, value]) => value);
}

/** Makes something once for an object, or for an object and a name, and keeps it while that lives. It must not change. */
export function remembered<Of extends object, Value, Name extends string | void = void>(
  make: (of: Of, name: Name) => Value,
): (of: Of, name: Name) => Value {
  const known = new WeakMap<Of, Map<Name, Value>>();
  return (of, name) => {
    const byName = known.get(of) ?? new Map<Name, Value>();
    known.set(of, byName);
    return obtain(byName, name, () => make(of, name));
  };
}
