import { groupBy, obtain } from '@chainplan/lists';
import { matchNames, nameKey } from '@chainplan/tables';

/** Each is a code, and then its other names. */
export type KnownNames = readonly (readonly [string, ...(string | null)[]])[];

/**
 * Gives a function that is the same for all spellings of a name: the code of the known thing that it means, or else
 * a key. With nothing known to tell, `007` and `7` may be two codes, and so stay apart.
 */
export function identities(known: KnownNames = []): (name: string) => string {
  const find = matchNames(known, (names) => names);
  const seen = new Map<string, string>();
  return (name) => obtain(seen, name, () => find(name)?.[0] ?? `\0${nameKey(name)}${name.match(/\d+/g) ?? ''}`);
}

/** For each of these names, the first of them that means the same. */
export function firstSpellings(names: Iterable<string>, known?: KnownNames): Map<string, string> {
  const groups = groupBy(new Set(names), identities(known));
  return new Map([...groups.values()].flatMap((spellings) => spellings.map((name) => [name, spellings[0]] as const)));
}
