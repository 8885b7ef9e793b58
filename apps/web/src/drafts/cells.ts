/** Leads from a row to one of its cells, through objects and lists. An empty path is the whole row. */
export type Path = readonly string[];

type Container = Readonly<Record<string, unknown>>;

export const isContainer = (value: unknown): value is Container => typeof value === 'object' && value !== null;

export function namesIn(...values: unknown[]): string[] {
  return [...new Set(values.flatMap((value) => (isContainer(value) ? Object.keys(value) : [])))];
}

/** Equal in every cell. A cell that is not there equals one that is undefined. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  return a.length === b.length && namesIn(a, b).every((name) => isSame(a[name], b[name]));
}

/** A plain value on the way holds for everything under it, as one price does for every period. */
export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce((inner, name) => (isContainer(inner) ? inner[name] : inner), value);
}

export function withValue(target: unknown, [name, ...rest]: Path, value: unknown): unknown {
  if (name === undefined) return value;
  const container = isContainer(target) ? target : {};
  const inner = withValue(container[name], rest, value);
  if (Array.isArray(container)) return container.with(Number(name), inner);
  const { [name]: _, ...others } = container;
  return inner === undefined ? others : { ...container, [name]: inner };
}
