/** A list with at least one element, so its first needs no check. */
export type Some<Element> = [Element, ...Element[]];

export function hasSome<Element>(list: Element[]): list is Some<Element>;
export function hasSome<Element>(list: readonly Element[]): list is Readonly<Some<Element>>;
export function hasSome(list: readonly unknown[]): boolean {
  return list.length > 0;
}

export function mapSome<Element, Result>(
  list: Readonly<Some<Element>>,
  change: (element: Element, index: number) => Result,
): Some<Result> {
  return list.map(change) as Some<Result>;
}

export function last<Element>(list: Readonly<Some<Element>>): Element {
  return at(list, list.length - 1);
}

/** For an index that has to be in the list. One that is not throws here, and never becomes a figure further on. */
export function at<Element>(list: ArrayLike<Element>, index: number): Element {
  const element = list[index];
  if (element === undefined && !(index in list))
    throw new RangeError(`A list of ${list.length} has no place ${index}.`);
  return element as Element;
}

/** Lists of one length, side by side. The usual libraries would cut or pad the shorter in silence. */
export function zip<Lists extends Some<ArrayLike<unknown>>>(
  ...lists: Lists
): { [Place in keyof Lists]: Lists[Place][number] }[] {
  const [{ length }] = lists;
  if (lists.some((list) => list.length !== length))
    throw new RangeError(`Lists of ${lists.map((list) => list.length).join(' and ')} do not match.`);
  const rows: unknown[][] = [];
  for (let index = 0; index < length; index++) rows.push(lists.map((list) => list[index]));
  return rows as { [Place in keyof Lists]: Lists[Place][number] }[];
}
