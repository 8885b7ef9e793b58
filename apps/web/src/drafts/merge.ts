import { isContainer, isSame, namesIn, type Path, valueAt, withValue } from './cells';

export type KeyOf<Row> = (row: Row) => string;

/** A cell that two people have changed to different values, or a row that one removed and the other changed. */
export interface Spot {
  key: string;
  path: Path;
}

/** Edits to `base`. Where they clash with what is saved, `rows` hold one's own value until the clash is settled. */
export interface Edits<Row> {
  base: readonly Row[];
  rows: readonly Row[];
  spots: readonly Spot[];
}

/** While typing, two rows may have one key. The one that is in `first` keeps it, and the others are numbered. */
export function byKey<Row>(rows: readonly Row[], keyOf: KeyOf<Row>, first: readonly Row[] = []): Map<string, Row> {
  const known = new Set(first);
  const owners = new Map<string, Row>();
  const pairs = rows.map((row) => [keyOf(row), row] as const);
  for (const [key, row] of pairs) if (!owners.has(key) || known.has(row)) owners.set(key, row);
  return new Map(pairs.map(([key, row], i) => [owners.get(key) === row ? key : `${key}\n${i}`, row]));
}

/** Both sides' changes to `base`, cell by cell. Rows keep my order, and those that they added come last. */
export function merge<Row>(
  base: readonly Row[],
  mine: readonly Row[],
  theirs: readonly Row[],
  keyOf: KeyOf<Row>,
): { rows: readonly Row[]; spots: Spot[] } {
  if (theirs === base) return { rows: mine, spots: [] };
  const [before, own, others] = [byKey(base, keyOf), byKey(mine, keyOf, base), byKey(theirs, keyOf, base)];
  const spots: Spot[] = [];
  const rows = [...new Set([...own.keys(), ...others.keys()])].flatMap((key) => {
    const row = mergeValue(before.get(key), own.get(key), others.get(key), [], (path) => spots.push({ key, path }));
    return row === undefined ? [] : [row as Row];
  });
  return { rows, spots };
}

function mergeValue(base: unknown, mine: unknown, theirs: unknown, path: Path, clash: (path: Path) => void): unknown {
  if (isSame(mine, base) || isSame(mine, theirs)) return theirs;
  if (isSame(theirs, base)) return mine;
  if (!haveOneShape(base, mine, theirs)) {
    clash(path);
    return mine;
  }
  return namesIn(mine, theirs).reduce((merged, name) => {
    const [before, own, other] = [base, mine, theirs].map((value) => valueAt(value, [name]));
    const value = mergeValue(before, own, other, [...path, name], clash);
    return value === own ? merged : withValue(merged, [name], value);
  }, mine);
}

/** The places of two lists mean the same only while neither has grown or shrunk. */
function haveOneShape(base: unknown, mine: unknown, theirs: unknown): boolean {
  if (!isContainer(mine) || !isContainer(theirs)) return false;
  const lengths = [mine, theirs, base].filter(isContainer).map((value) => (Array.isArray(value) ? value.length : -1));
  return new Set(lengths).size === 1;
}

/** The same edits, on top of what is saved now. A clash stays until both sides agree. */
export function rebase<Row>(edits: Edits<Row>, saved: readonly Row[], keyOf: KeyOf<Row>): Edits<Row> {
  const { rows, spots } = merge(edits.base, edits.rows, saved, keyOf);
  const all = new Map([...edits.spots, ...spots].map((spot) => [JSON.stringify(spot), spot]));
  if (all.size === 0) return { base: saved, rows, spots };
  const [own, others] = [byKey(rows, keyOf, saved), byKey(saved, keyOf)];
  const differs = ({ key, path }: Spot): boolean =>
    !isSame(valueAt(own.get(key), path), valueAt(others.get(key), path));
  // Once either side has removed the row, the question is the row and no longer its cell.
  const isWhole = ({ key, path }: Spot): boolean => path.length === 0 || (own.has(key) && others.has(key));
  return { base: saved, rows, spots: [...all.values()].filter((spot) => isWhole(spot) && differs(spot)) };
}

/** Ends these clashes, with one's own value or the saved one. */
export function settle<Row>(
  { base, rows, spots }: Edits<Row>,
  ended: readonly Spot[],
  side: 'mine' | 'theirs',
  keyOf: KeyOf<Row>,
): Edits<Row> {
  const [own, others] = [byKey(rows, keyOf, base), byKey(base, keyOf)];
  for (const { key, path } of side === 'theirs' ? ended : []) {
    const row = withValue(own.get(key), path, valueAt(others.get(key), path));
    if (row === undefined) own.delete(key);
    else own.set(key, row as Row);
  }
  const gone = new Set(ended.map(({ key, path }) => JSON.stringify([key, path])));
  return {
    base,
    rows: [...own.values()],
    spots: spots.filter(({ key, path }) => !gone.has(JSON.stringify([key, path]))),
  };
}

/** The order of rows is no edit. */
export function isEdited<Row>({ base, rows }: Edits<Row>, keyOf: KeyOf<Row>): boolean {
  if (rows === base) return false;
  if (rows.length !== base.length) return true;
  const before = byKey(base, keyOf);
  return [...byKey(rows, keyOf, base)].some(([key, row]) => !isSame(row, before.get(key)));
}
