import { CaseError, msg } from '@chainplan/tables';
import type { Chain, Lane } from '../chain/chain.js';
import { loadsOf } from '../chain/transport.js';
import { finder } from '../plan/plan.js';

/** The most that a carrier takes of one load while everyone plans alone. */
export interface LoadLimit {
  /** A load is all that rides on one leg between two sites. */
  at: { route: string; leg: string | null; from: string; to: string };
  period: string;
  /** A size. */
  most: number;
}

export interface LimitedLanes {
  lanes: Lane[];
  period: number;
  most: number;
}

export function limitedLanes(chain: Chain, limits: readonly LoadLimit[]): LimitedLanes[] {
  const find = finder(loadsOf(chain));
  return limits.map(({ at, period: label, most }, i) => {
    const lanes = find(at)?.lanes ?? [];
    const period = chain.periods.indexOf(label);
    if (lanes.length === 0 || period < 0)
      throw new CaseError([{ table: 'loadLimits', row: i + 1, cause: msg('The case has no such row and period.') }]);
    return { lanes: lanes.filter(({ size }) => size > 0), period, most };
  });
}
