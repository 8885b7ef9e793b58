import { type Database } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import type { Progress, Task } from './task.js';

const EVERY_MS = 250;
/** Writing down a plan takes longer, and a quick solve needs none before its last. */
const PLAN_EVERY_MS = 2000;
/** A large plan is written down so seldom that this takes at most such a part of the solve's time. */
const PART_FOR_PLANS = 0.05;

/** Notes a running solve's progress, no more often than is worth showing. The latest is never lost. */
export class Reporter {
  private step = '';
  private progress: Progress = {};
  private isNoted = true;
  private planDueAt = performance.now() + PLAN_EVERY_MS;
  private written: Promise<unknown> = Promise.resolve();
  private readonly timer = setInterval(() => this.note(), EVERY_MS);

  constructor(
    private readonly db: Database,
    private readonly id: string,
  ) {}

  readonly report: Task<never>['report'] = (step, progress) => {
    const isNew = step !== this.step;
    this.progress = { ...(!isNew && this.progress), ...progress };
    [this.step, this.isNoted] = [step, false];
    if (isNew) this.note();
  };

  stop(): void {
    clearInterval(this.timer);
  }

  private note(): void {
    const { db, id, step } = this;
    const { fraction = null, hasPlan = false, gap = null, planSoFar } = this.progress;
    const plan = performance.now() >= this.planDueAt ? planSoFar : undefined;
    if (this.isNoted && !plan) return;
    if (plan) [this.planDueAt, this.progress.planSoFar] = [Infinity, undefined];
    this.isNoted = true;
    const write = async (): Promise<void> => {
      const began = performance.now();
      try {
        const data = { step, fraction, hasPlan, gap, planSoFar: plan?.() };
        await db.solve.updateMany({ where: { id, status: 'RUNNING' }, data });
      } finally {
        if (plan) this.planDueAt = began + Math.max(PLAN_EVERY_MS, (performance.now() - began) / PART_FOR_PLANS);
      }
      await announce(db, `solve:${id}`);
    };
    this.written = this.written.then(write).catch(() => undefined);
  }
}
