import { at } from '@chainplan/lists';
import type { Advance, News } from './backends/backend.js';

const [OBJECTIVE, BOUND, VALUES] = [0, 1, 2];

/** The best solution and bound of the threads that work on one task. It is shared memory, because a thread that is solving reads no messages. */
export class Board {
  private readonly lock: Int32Array;
  private readonly numbers: Float64Array;

  constructor(memory: SharedArrayBuffer) {
    this.lock = new Int32Array(memory, 0, 1);
    this.numbers = new Float64Array(memory, 8);
  }

  static memoryFor(columns: number): SharedArrayBuffer {
    const memory = new SharedArrayBuffer(8 * (1 + VALUES + columns));
    new Board(memory).numbers.set([-Infinity, Infinity]);
    return memory;
  }

  post({ objective = -Infinity, bound = Infinity, values }: Advance): void {
    const { numbers } = this;
    this.locked(() => {
      numbers[BOUND] = Math.min(at(numbers, BOUND), bound);
      if (!values || objective <= at(numbers, OBJECTIVE)) return;
      numbers[OBJECTIVE] = objective;
      numbers.set(values, VALUES);
    });
  }

  betterThan(known: number): News {
    const { numbers } = this;
    const [objective, bound] = [at(numbers, OBJECTIVE), at(numbers, BOUND)];
    if (!(objective > known)) return { bound };
    return { bound, better: this.locked(() => ({ objective: at(numbers, OBJECTIVE), values: numbers.slice(VALUES) })) };
  }

  private locked<Result>(work: () => Result): Result {
    while (Atomics.compareExchange(this.lock, 0, 0, 1) !== 0) Atomics.wait(this.lock, 0, 1, 1);
    try {
      return work();
    } finally {
      Atomics.store(this.lock, 0, 0);
    }
  }
}
