import type { Explanation, Snapshot } from '@chainplan/cycle';
import { msg, type Text } from '@chainplan/tables';
import type { Task } from './task.js';

export const NOT_EXPLAINED = msg(
  'The server could not work out why demand is short, or where a gain comes from. The plan and its figures hold.',
);

export interface Explained {
  /** By member. */
  explanations: Map<string, Explanation>;
  warnings: Text[];
}

export function unexplained({ glossaries }: Snapshot): Map<string, Explanation> {
  return new Map(Object.keys(glossaries).map((code) => [code, { shortages: [], moves: [] }]));
}

/** A cycle with private members has no explanations. No figure rests on one, so a plan is not lost if they fail. */
export function explained(
  { options }: { options: Pick<Task<unknown>['options'], 'onFault'> },
  snapshot: Snapshot,
  explain: () => Map<string, Explanation>,
): Explained {
  try {
    return { explanations: snapshot.outlined ? unexplained(snapshot) : explain(), warnings: [] };
  } catch (error) {
    options.onFault(error);
    return { explanations: unexplained(snapshot), warnings: [NOT_EXPLAINED] };
  }
}
