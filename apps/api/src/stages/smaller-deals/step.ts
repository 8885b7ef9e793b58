import type { Snapshot } from '@chainplan/cycle';
import type { Limit } from '@chainplan/planning';
import type { Change } from '../../core/cycles/change.js';
import type { WholeEvaluation } from '../../core/plans/plans.js';
import type { Task } from '../../core/solves/task.js';

export interface SearchInput {
  /** The version that was the latest when the search began. */
  searchedId: string;
}

/** What each step of a search for smaller deals is given. */
export interface Searching {
  task: Task<SearchInput>;
  snapshot: Snapshot;
  baseline: WholeEvaluation;
  /** The best plan within the counters' bounds, however many lanes it changes. */
  full: WholeEvaluation;
  /** Those bounds. */
  limits: Limit[];
  /** With this step's part of the time. */
  options: Task<unknown>['options'];
  /** How much of this step is done, from 0 to 1. */
  onProgress: (fraction: number) => void;
}

export interface Found {
  /** Runs under the cycle's lock, in one transaction with the other steps' saves. */
  save: (change: Change) => Promise<void>;
  isCutShort?: boolean;
}

export type Step = (searching: Searching) => Promise<Found>;
