import { setTimeout } from 'node:timers/promises';
import { execute, type ExecutionArgs, subscribe } from 'graphql';

const LINGER_MS = 10_000;

/** A read goes on after its connection is cut, as each subscription's is at a stop, and still needs the database. */
export class UnderWay {
  private count = 0;

  async during<Result>(work: Result | Promise<Result>): Promise<Result> {
    this.count++;
    try {
      return await work;
    } finally {
      this.count--;
    }
  }

  /** For graphql-sse, whose handler does not wait for them. */
  readonly executors = {
    execute: (args: ExecutionArgs) => this.during(execute(args)),
    subscribe: async (args: ExecutionArgs) => {
      const results = await this.during(subscribe(args));
      if (!('next' in results)) return results;
      const next = results.next.bind(results);
      return Object.assign(results, { next: () => this.during(next()) });
    },
  };

  /** It gives up on work that the database holds up for long. */
  async ended(): Promise<void> {
    const began = performance.now();
    while (this.count > 0 && performance.now() - began < LINGER_MS) await setTimeout(10);
  }
}
