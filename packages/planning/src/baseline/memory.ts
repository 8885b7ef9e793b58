import { deserialize, serialize } from 'node:v8';
import { deflateSync, inflateSync } from 'node:zlib';
import { at } from '@chainplan/lists';
import { type Decisions, Grid } from '../plan/decisions.js';

/** One thing that the baseline's search remembers from round to round. What `read` gives names no object of the chain. */
export interface Slot {
  read: () => unknown;
  write: (saved: never) => void;
}

/** All of them, by name. Whatever a round changes must be in here, or a search that goes on would differ. */
export type Memory = Record<string, Slot>;

export function valueSlot<Value>(read: () => Value, write: (saved: Value) => void): Slot {
  return { read, write };
}

export function gridSlot({ cells }: { cells: Float64Array }): Slot {
  return { read: () => cells, write: (saved: Float64Array) => cells.set(saved) };
}

export function decisionsSlot(decisions: Decisions): Slot {
  const grids = Object.entries(decisions).filter(([, grid]) => grid instanceof Grid) as [string, Grid<never>][];
  return groupSlot(Object.fromEntries(grids.map(([name, grid]) => [name, gridSlot(grid)])));
}

export function mapSlot<Key extends { index: number }, Value>(map: Map<Key, Value>, keys: readonly Key[]): Slot {
  return valueSlot(
    () => [...map].map(([{ index }, value]) => ({ index, value })),
    (saved) => saved.forEach(({ index, value }) => map.set(at(keys, index), value)),
  );
}

export function setSlot<Key extends { index: number }>(set: Set<Key>, keys: readonly Key[]): Slot {
  return valueSlot(
    () => [...set].map(({ index }) => index),
    (saved) => saved.forEach((index) => set.add(at(keys, index))),
  );
}

export function groupSlot(memory: Memory): Slot {
  return valueSlot(
    () => Object.fromEntries(Object.entries(memory).map(([name, slot]) => [name, slot.read()])),
    (saved) => Object.entries(memory).forEach(([name, slot]) => slot.write(saved[name] as never)),
  );
}

/** As text. JSON would lose the infinite limits, and the grids are mostly empty. */
export function pack(memory: Memory): string {
  return deflateSync(serialize(groupSlot(memory).read()), { level: 1 }).toString('base64');
}

/** Fills the memory of a search of the same chain that has not begun. */
export function unpack(memory: Memory, packed: string): void {
  groupSlot(memory).write(deserialize(inflateSync(Buffer.from(packed, 'base64'))) as never);
}
