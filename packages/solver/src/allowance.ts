import { setPriority } from 'node:os';

/** What each solver thread of this process may take. */
export interface Allowance {
  megabytes?: number;
  /** Solvers give way to all else that wants the processor. Only Linux can do this for one thread. */
  inBackground?: boolean;
}

export class SolverOutOfMemory extends Error {
  override readonly name = 'SolverOutOfMemory';
}

const PAGE_BYTES = 65_536;
const LOWEST_PRIORITY = 19;

interface WasmMemory {
  buffer: ArrayBuffer;
  grow: (pages: number) => number;
}

/**
 * Holds the calling thread to the allowance. Node's own limits leave out WebAssembly memory, which is where a solver
 * works. A solver first asks for more than it needs, so `isRefused` tells of its last request.
 */
export function keepTo({ megabytes = Infinity, inBackground }: Allowance): { isRefused: boolean } {
  if (inBackground && process.platform === 'linux') setPriority(LOWEST_PRIORITY);
  const memory = { isRefused: false };
  const { prototype } = (globalThis as unknown as { WebAssembly: { Memory: { prototype: WasmMemory } } }).WebAssembly
    .Memory;
  const { grow } = prototype;
  prototype.grow = function (pages) {
    memory.isRefused = true;
    if (this.buffer.byteLength + pages * PAGE_BYTES > megabytes * 2 ** 20) throw new RangeError('Over the allowance.');
    const before = grow.call(this, pages);
    memory.isRefused = false;
    return before;
  };
  return memory;
}
