import { setTimeout as delay } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { msg, type Text } from '@chainplan/tables';
import pLimit from 'p-limit';
import { Refusal } from '../refusals/refusal.js';
import type { Settings } from '../settings/settings.js';

export type TaskKind = 'file' | 'operation' | 'job';
export type Order = { kind: TaskKind; task: unknown } | 'stop';
export type Outcome =
  | { result: unknown }
  | { refusal: Pick<Refusal, 'code' | 'text' | 'details'> }
  | { fault: Pick<NodeJS.ErrnoException, 'name' | 'code' | 'stack'> };
/** `megabytes` is what the thread now holds. */
export type Reply = Outcome & { megabytes: number };

/** A thread takes about a second to start, so one waits longer than the others for more work. */
const [LAST_IDLE_MS, IDLE_MS] = [900_000, 30_000];
/** And a task first waits for one that may be nearly done, as that of the step which has started a solve is. */
const [PATIENCE_MS, LOOK_MS] = [250, 10];
/** A thread that has grown beyond this is ended, to give its memory back. */
const MOST_IDLE_MB = 256;
/** Twice Node's default. A model is built of many small objects, and less room means more time collecting them. */
const YOUNG_MB = 96;

/** A thread has ended in the middle of its task. PostgreSQL undoes what it had not committed. */
export class ThreadLost extends Error {
  override readonly name = 'ThreadLost';
  readonly code: string | undefined;

  constructor(cause?: NodeJS.ErrnoException) {
    super('A thread has ended.', { cause });
    this.code = cause?.code;
    this.stack = cause?.stack ?? this.stack;
  }

  get isOutOfMemory(): boolean {
    return this.code === 'ERR_WORKER_OUT_OF_MEMORY';
  }
}

export function threadOutOfMemory({ threadMegabytes }: Settings): Text {
  return msg(
    'This needed more than the {threadMegabytes} MB of memory that this server allows it. Shorten the horizon or group items, or ask the operator for more.',
    { threadMegabytes },
  );
}

/** The threads that compute beside the one that answers requests. Any of them takes any kind of task, one at a time. */
export class Threads {
  private readonly idle = new Map<Worker, NodeJS.Timeout>();
  private readonly busy = new Set<Worker>();
  /** Each kind has places of its own, so that long imports hold up no step. Jobs have had to wait for theirs already. */
  private readonly lines = { file: pLimit(2), operation: pLimit(2), job: pLimit(Infinity) };
  private isStopped = false;

  /** Each thread runs the `script`, with `start` as its `workerData` and a heap of at most `megabytes`. */
  constructor(
    private readonly script: URL,
    private readonly start: object,
    private readonly megabytes: number,
  ) {}

  /** The thread hears of `stopping`, and ends the task in its own way. */
  async run(kind: TaskKind, task: unknown, stopping?: AbortSignal): Promise<unknown> {
    const reply = await this.lines[kind](() => this.send({ kind, task }, stopping));
    if ('result' in reply) return reply.result;
    if ('fault' in reply) throw Object.assign(new Error('A task has failed in its thread.'), reply.fault);
    throw new Refusal(reply.refusal.code, reply.refusal.text, reply.refusal.details);
  }

  stop(): Promise<unknown> {
    this.isStopped = true;
    return Promise.all([...this.idle.keys(), ...this.busy].map((worker) => this.end(worker)));
  }

  private async send(order: Order, stopping?: AbortSignal): Promise<Reply> {
    for (let waited = 0; this.idle.size === 0 && this.busy.size > 0 && waited < PATIENCE_MS; waited += LOOK_MS)
      await delay(LOOK_MS);
    if (this.isStopped) throw new ThreadLost();
    const [worker = this.spawn()] = this.idle.keys();
    this.forget(worker);
    this.busy.add(worker);
    const stop = (): void => worker.postMessage('stop' satisfies Order);
    let reply: Reply | undefined;
    try {
      worker.postMessage(order);
      if (stopping?.aborted) stop();
      stopping?.addEventListener('abort', stop);
      reply = await replyOf<Reply>(worker);
      return reply;
    } finally {
      stopping?.removeEventListener('abort', stop);
      if (reply && reply.megabytes <= MOST_IDLE_MB) this.keep(worker);
      else void this.end(worker);
    }
  }

  private spawn(): Worker {
    const worker = new Worker(this.script, {
      workerData: this.start,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: this.megabytes, maxYoungGenerationSizeMb: YOUNG_MB },
    });
    return worker.on('error', () => this.forget(worker)).on('exit', () => this.forget(worker));
  }

  private keep(worker: Worker): void {
    this.forget(worker);
    const timer = setTimeout(() => void this.end(worker), this.idle.size === 0 ? LAST_IDLE_MS : IDLE_MS);
    this.idle.set(worker, timer.unref());
  }

  private forget(worker: Worker): void {
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
    this.busy.delete(worker);
  }

  private end(worker: Worker): Promise<number> {
    this.forget(worker);
    return worker.terminate();
  }
}

/** A thread's next message. Rejects with `ThreadLost` if it ends first. */
export function replyOf<Message>(worker: Worker): Promise<Message> {
  return new Promise((resolve, reject) => {
    const fail = (cause?: Error): void => reject(new ThreadLost(cause));
    const exit = (): void => fail();
    worker.once('error', fail).once('exit', exit);
    worker.once('message', (message: Message) => {
      worker.off('error', fail).off('exit', exit);
      resolve(message);
    });
  });
}
