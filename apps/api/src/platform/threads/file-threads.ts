import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { msg } from '@chainplan/tables';
import { Refusal } from '../refusals/refusal.js';

export interface FileTask {
  /** Of the function to call. */
  name: string;
  args: unknown[];
}

export type Reply = { result: unknown } | { refusal: Pick<Refusal, 'code' | 'text' | 'details'> } | { fault: unknown };

const MOST_THREADS = 2;
const HEAP_MB = 1536;
const IDLE_MS = 120_000;
/** A thread that worked this long has grown, and is ended to give its memory back. */
const LONG_WORK_MS = 5000;

const TOO_LARGE = new Refusal(
  'BAD_INPUT',
  msg('This needs more memory than one request may use. Split the data, and send it in parts.'),
);

/** Reading and writing files takes seconds of computing, so it happens beside the thread that answers requests. */
export class FileThreads {
  private readonly idle = new Map<Worker, NodeJS.Timeout>();
  private readonly busy = new Set<Worker>();
  private readonly waiting: (() => void)[] = [];

  /** Each thread runs the `script`, with `start` as its `workerData`. */
  constructor(
    private readonly script: URL,
    private readonly start: object,
  ) {}

  async run(request: FileTask): Promise<unknown> {
    while (this.busy.size >= MOST_THREADS) await new Promise<void>((resolve) => this.waiting.push(resolve));
    const worker = this.take();
    const began = performance.now();
    let reply: Reply | undefined;
    try {
      worker.postMessage(request);
      [reply] = (await once(worker, 'message')) as [Reply];
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY' ? TOO_LARGE : error;
    } finally {
      this.busy.delete(worker);
      if (reply && performance.now() - began < LONG_WORK_MS)
        this.idle.set(
          worker,
          setTimeout(() => this.end(worker), IDLE_MS),
        );
      else void this.end(worker);
      this.waiting.shift()?.();
    }
    if ('result' in reply) return reply.result;
    throw 'refusal' in reply ? new Refusal(reply.refusal.code, reply.refusal.text, reply.refusal.details) : reply.fault;
  }

  stop(): Promise<unknown> {
    return Promise.all([...this.idle.keys(), ...this.busy].map((worker) => this.end(worker)));
  }

  private take(): Worker {
    const [worker = this.spawn()] = this.idle.keys();
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
    this.busy.add(worker);
    return worker;
  }

  private spawn(): Worker {
    const worker = new Worker(this.script, {
      workerData: this.start,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    });
    return worker.on('error', () => void this.end(worker));
  }

  private end(worker: Worker): Promise<number> {
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
    return worker.terminate();
  }
}
