import { groupBy, largestFirst, lookupBy } from '@chainplan/lists';

export interface Party {
  name: string;
  /** Goods flow from 0 through 1 to 2. */
  column: 0 | 1 | 2;
  /** Stands under its name. */
  kind: string;
  isOwn: boolean;
}

export interface Flow {
  from: Party;
  to: Party;
  value: number;
}

export const BOX = { width: 170, height: 46 };
export const WIDTH = 860;
const ROW = 72;
const WIDEST_FLOW = 26;
const MOST_IN_COLUMN = 15;

export interface Diagram {
  height: number;
  boxes: (Party & { x: number; y: number })[];
  paths: (Flow & { path: string; width: number })[];
}

const keyOf = ({ column, kind, name }: Party): string => JSON.stringify([column, kind, name]);

/** A column of too many keeps those with the largest flows. One box, which `restOf` names, stands for the others. */
export function withFewParties(
  flows: readonly Flow[],
  restOf: (count: number) => Pick<Party, 'name' | 'kind'>,
): Flow[] {
  const ends = flows.flatMap(({ from, to, value }) => [from, to].map((party) => ({ party, value })));
  const parties = largestFirst([...groupBy(ends, ({ party }) => keyOf(party)).values()], (own) =>
    own.reduce((sum, { value }) => sum + value, 0),
  ).map(([{ party }]) => party);
  const standIns = new Map<string, Party>();
  for (const [column, all] of groupBy(parties, ({ column }) => column)) {
    const rest = all.length > MOST_IN_COLUMN ? all.slice(MOST_IN_COLUMN - 1) : [];
    const standIn = { ...restOf(rest.length), column, isOwn: rest.every(({ isOwn }) => isOwn) };
    for (const party of rest) standIns.set(keyOf(party), standIn);
  }
  const shown = (party: Party): Party => standIns.get(keyOf(party)) ?? party;
  return flows.map(({ from, to, value }) => ({ from: shown(from), to: shown(to), value }));
}

/** Three columns of boxes. Flows between the same two are added up. */
export function layOut(flows: readonly Flow[]): Diagram {
  const parties = [
    ...new Map(flows.flatMap(({ from, to }) => [from, to]).map((party) => [keyOf(party), party])).values(),
  ].sort((a, b) => keyOf(a).localeCompare(keyOf(b)));
  const inColumn = (column: number): Party[] => parties.filter((party) => party.column === column);
  const height = ROW * Math.max(2, ...[0, 1, 2].map((column) => inColumn(column).length));
  const boxes = parties.map((party) => {
    const others = inColumn(party.column);
    return {
      ...party,
      x: 1 + (party.column * (WIDTH - BOX.width - 2)) / 2,
      y: (height * (others.indexOf(party) + 0.5)) / others.length,
    };
  });

  const merged = new Map<string, Flow>();
  for (const flow of flows) {
    const key = keyOf(flow.from) + keyOf(flow.to);
    merged.set(key, { ...flow, value: flow.value + (merged.get(key)?.value ?? 0) });
  }
  const largest = Math.max(1, ...[...merged.values()].map(({ value }) => value));
  const boxesByKey = lookupBy(boxes, keyOf);
  const paths = [...merged.values()].map((flow) => {
    const [a, b] = [boxesByKey.of(keyOf(flow.from)), boxesByKey.of(keyOf(flow.to))];
    const [start, end] = [a.x + BOX.width, a.column === b.column ? b.x + BOX.width : b.x];
    const bend = a.column === b.column ? start + 60 : (start + end) / 2;
    return {
      ...flow,
      path: `M${start} ${a.y}C${bend} ${a.y} ${bend} ${b.y} ${end} ${b.y}`,
      width: Math.max(1.5, (WIDEST_FLOW * flow.value) / largest),
    };
  });
  return { height, boxes, paths };
}
