import { CaseError, msg } from '@chainplan/tables';
import type { Chain, Lane } from '../chain/chain.js';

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
  return limits.map(({ at: { route, leg, from, to }, period: label, most }, i) => {
    const riding = chain.legs.find(({ ids }) => ids['route'] === route && ids['leg'] === leg)?.lanes ?? [];
    const lanes = riding.filter(({ ids }) => ids['from'] === from && ids['to'] === to);
    const period = chain.periods.indexOf(label);
    if (lanes.length === 0 || period < 0)
      throw new CaseError([{ table: 'loadLimits', row: i + 1, cause: msg('The case has no such row and period.') }]);
    return { lanes: lanes.filter(({ size }) => size > 0), period, most };
  });
}
