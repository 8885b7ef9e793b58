import { createHash } from 'node:crypto';
import type { Proof } from '../find-plan.js';
import type { Plan } from '../plan/plan.js';
import type { Valuation } from '../sharing/group-worth.js';

/** How far a collaboration has come, as plain JSON to store and hand back. It holds every company's figures. */
export interface Steps {
  /** A digest of the case and the options. Steps of any other are ignored. */
  of: string;
  baseline?: BaselineStep;
  joint?: JointStep;
  /** The joint plan with few changes, where their number is limited. */
  smaller?: JointStep & { proof: Proof };
  /** By their players. They hold against the baseline that was `found`. */
  groups?: Record<string, Valuation>;
}

/** States of the baseline's search. */
export interface BaselineStep {
  /** At the end of the best search so far. */
  found?: string;
  /** After the round from which to go on. */
  next?: string;
  /** After the last round before any solve was cut short. */
  sure?: string;
  /** That all searches which have ended took together. */
  seconds?: number;
}

export interface JointStep {
  plan: Plan;
  /** Absent once the baseline has changed, since the rules on goods and orders change with it. */
  proof?: Proof;
  /** Its bound is only of plans that give no stock away. */
  isSparing?: boolean;
}

export interface StepOptions {
  /** What `onStep` has reported of this case. Whatever is finished stays, and the rest goes on from where it stood. */
  from?: Steps;
  /** Called, and awaited, after each round, plan and group. Parts that have not changed are the same objects. */
  onStep?: (steps: Steps) => unknown;
  /** A solve has failed, and the run goes on without it. */
  onFault?: (error: unknown) => void;
}

/** Raise it when a release changes what steps hold, or what the baseline's search remembers. */
const FORMAT = 1;

/** The steps of one run. */
export class Journal {
  steps: Steps;

  constructor(
    subject: unknown,
    private readonly options: StepOptions,
  ) {
    const { from, onStep } = options;
    const text = from || onStep ? JSON.stringify([FORMAT, subject]) : '';
    const of = createHash('sha256').update(text).digest('base64');
    this.steps = from?.of === of ? from : { of };
  }

  /** Otherwise nothing needs writing down. */
  get isRead(): boolean {
    return this.options.onStep !== undefined;
  }

  async note(news: Omit<Steps, 'of'>): Promise<void> {
    this.steps = { ...this.steps, ...news };
    await this.options.onStep?.(this.steps);
  }
}
