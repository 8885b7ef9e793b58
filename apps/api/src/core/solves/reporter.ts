import { type Database } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import type { Progress, Task } from './task.js';

const EVERY_MS = 250;
/** Writing down a plan takes longer, and a quick solve needs none before its last. */
const PLAN_EVERY_MS = 2000;

/** Notes a running solve's progress, no more often than is worth showing. The latest is never lost. */
export class Reporter {
  private step = '';
  private progress: Progress = {};
  private isNoted = true;
  private planNotedAt = performance.now();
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
    const plan = performance.now() - this.planNotedAt >= PLAN_EVERY_MS ? planSoFar : undefined;
    if (this.isNoted && !plan) return;
    if (plan) [this.planNotedAt, this.progress.planSoFar] = [performance.now(), undefined];
    this.isNoted = true;
    this.written = this.written
      .then(() =>
        db.solve.updateMany({
          where: { id, status: 'RUNNING' },
          data: { step, fraction, hasPlan, gap, planSoFar: plan && plan() },
        }),
      )
      .then(() => announce(db, `solve:${id}`))
      .catch(() => undefined);
  }
}
