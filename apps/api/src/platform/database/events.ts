import { EventEmitter } from 'node:events';
import type pg from 'pg';
import { newClient, setUpSession } from './connections.js';
import type { Transaction } from './database.js';

/** What has changed. An event carries nothing else: whoever hears it reads again, with its own rights. */
export type Topic = `${'cycle' | 'solve' | 'company' | 'agent' | 'access'}:${string}`;

/** Unlike iterators in general, it can always be ended. */
export type Watch = AsyncIterableIterator<Topic[]> & { return: () => Promise<IteratorResult<Topic[]>> };

const CHANNEL = 'chainplan';
const RECONNECT_MS = 1000;

/** Heard by every server on the database, once the transaction commits. */
export async function announce(tx: Transaction, ...topics: Topic[]): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${CHANNEL}, topic) FROM unnest(${topics}::text[]) AS topic`;
}

export class Events {
  private readonly emitter = new EventEmitter().setMaxListeners(0);
  private client?: pg.Client;
  private stopped = false;

  private constructor(private readonly connectionString: string) {}

  static async open(connectionString: string): Promise<Events> {
    const events = new Events(connectionString);
    await events.connect();
    return events;
  }

  /** Returns the function that stops listening. */
  on(topic: Topic, listener: () => void): () => void {
    this.emitter.on(topic, listener);
    return () => this.emitter.off(topic, listener);
  }

  /** Yields all topics at once, and then those that change. Changes that come while the reader is busy count as one. */
  watch(...topics: Topic[]): Watch {
    const changed = new Set(topics);
    let done = false;
    let wake = (): void => undefined;
    const stops = topics.map((topic) => this.on(topic, () => (changed.add(topic), wake())));
    const iterator: Watch = {
      [Symbol.asyncIterator]: () => iterator,
      async next() {
        if (changed.size === 0 && !done) await new Promise<void>((resolve) => (wake = resolve));
        const value = [...changed];
        changed.clear();
        return done ? { done, value: undefined } : { value };
      },
      async return() {
        done = true;
        for (const stop of stops) stop();
        wake();
        return { done, value: undefined };
      },
    };
    return iterator;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.client?.end();
  }

  private async connect(): Promise<void> {
    const client = (this.client = newClient(this.connectionString));
    client.on('notification', ({ payload }) => payload && this.emitter.emit(payload));
    client.once('end', () =>
      setTimeout(() => this.stopped || this.connect().catch(() => undefined), RECONNECT_MS).unref(),
    );
    await client.connect();
    await setUpSession(client);
    await client.query(`LISTEN ${CHANNEL}`);
    // Anything may have changed while the connection was down.
    for (const topic of this.emitter.eventNames()) this.emitter.emit(topic);
  }
}
