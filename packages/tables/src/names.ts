import { groupBy } from '@chainplan/lists';

/** A number keeps its inner marks, so that 1.5 is not 15. Signs such as + and % tell names apart too. */
const PARTS = /\d+(?:[.,]\d+)*|[\p{L}\p{M}\p{N}\p{S}%]/gu;

/** What is left of a name without its case, accents, spaces, punctuation and leading zeros. */
export function nameKey(name: string): string {
  const plain = name
    .replace(/[´`^¨®™]/g, '')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
  const parts = (plain.match(PARTS) ?? []).map((part) =>
    // The brackets keep 1-12 from 11-2.
    /^\d/.test(part) ? `(${part.replace(/^0+(?=\d)/, '').replaceAll(',', '.')})` : part,
  );
  return parts.join('') || name.trim();
}

/** Whether a person would take them for one name, as `Bogotá D.C.` and `bogota dc`, or `000123` and `123`. */
export function sameName(one: string, other: string): boolean {
  return nameKey(one) === nameKey(other);
}

/**
 * Gives a function that finds which of these things a name means. `namesOf` gives a thing's code, and then any other
 * names. A code counts before another name, and an exact spelling before a loose one. A name that fits two things
 * equally well means neither. Things with the same code are one.
 */
export function matchNames<Thing>(
  things: Iterable<Thing>,
  namesOf: (thing: Thing) => readonly (string | null | undefined)[],
): (name: string) => Thing | undefined {
  const entries = [...things].flatMap((thing) => {
    const names = namesOf(thing);
    return names.flatMap((name, place) => (name ? { thing, name, code: names[0], isCode: place === 0 } : []));
  });
  const exact = groupBy(entries, ({ name }) => name);
  const loose = groupBy(entries, ({ name }) => nameKey(name));
  return (name) => {
    const fitting = exact.get(name) ?? loose.get(nameKey(name)) ?? [];
    const byCode = fitting.filter(({ isCode }) => isCode);
    const [first, ...others] = byCode.length > 0 ? byCode : fitting;
    return others.every(({ code }) => code === first?.code) ? first?.thing : undefined;
  };
}
