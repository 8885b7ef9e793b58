import type { Text } from '@chainplan/tables';
import type { Participant, Stage } from '../../generated/client.js';
import type { Change } from './change.js';

/** What keeps a stage from ending. */
export interface Need {
  what: Text;
  from: Participant[];
}

/** How one stage ends. */
export interface Transition {
  to: Stage;
  /** The guard: the transition is taken as soon as nothing is needed. */
  need: (change: Change) => Need | undefined | Promise<Need | undefined>;
  /** Done in the same transaction as the change of stage. */
  effect?: (change: Change) => Promise<void>;
  /** Lets the stage end without these members, once its deadline and the grace period have passed. */
  without?: (change: Change, silent: readonly Participant[]) => Promise<void>;
}

/** All that a cycle has to be told of the stages above it. */
export interface Stages {
  transitions: Record<Exclude<Stage, 'CLOSED'>, Transition>;
  /** Whenever a stage is left, forward or back. */
  onLeaving: (change: Change) => Promise<void>;
  /** When a company leaves the chain, or is removed. It is still among the members. */
  onDropping: (change: Change, companyId: string) => Promise<void>;
  /** When a member has approved a local plan, and so given its data. */
  onApproval: (change: Change) => Promise<void>;
  /** Once, when a stage's deadline has passed. */
  onOverdue: (change: Change) => Promise<void>;
}

declare module '../../platform/app/app.js' {
  interface App {
    stages: Stages;
  }
}

/** Needs a step from each member that has not `done` it. */
export function fromAll({ members }: Change, done: keyof Participant, what: Text): Need | undefined {
  const from = members.filter((member) => !member[done]);
  return from.length > 0 ? { what, from } : undefined;
}
