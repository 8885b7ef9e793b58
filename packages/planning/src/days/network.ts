import { append, type Some } from '@chainplan/lists';

/** A step takes goods from some places, and brings goods to others. */
export interface Link {
  from: readonly string[];
  to: readonly string[];
}

export function byPlace<L extends Link>(links: readonly L[], end: keyof Link): Map<string, Some<L>> {
  const found = new Map<string, Some<L>>();
  for (const link of links) for (const place of link[end]) append(found, place, link);
  return found;
}

/** Each after those that supply it. A circle, as of transfers in both directions, is cut where it closes. */
export function inFlowOrder<L extends Link>(links: readonly L[]): L[] {
  const suppliers = byPlace(links, 'to');
  const [seen, ordered] = [new Set<L | string>(), [] as L[]];
  const isNew = (each: L | string): boolean => seen.size < seen.add(each).size;
  const visit = (link: L): void => {
    if (!isNew(link)) return;
    for (const place of link.from) if (isNew(place)) suppliers.get(place)?.forEach(visit);
    ordered.push(link);
  };
  links.forEach(visit);
  return ordered;
}
