import { type ChainCase, msg } from '@chainplan/tables';
import { notNow } from '../../platform/refusals/refusal.js';
import type { Settings } from '../../platform/settings/settings.js';

export function decisionsIn({ operations, purchases, lanes, outlets, stocks, periods, scenarios }: ChainCase): number {
  const rows = [operations, purchases, lanes, outlets, stocks].reduce((sum, table) => sum + table.length, 0);
  return rows * periods.length * Math.max(1, scenarios.length);
}

/** Refuses at once, before anything is built. It gives no size, because a joint case's would tell of partners' data. */
export function requireSolvable(chainCase: ChainCase, { mostDecisions }: Settings): void {
  if (decisionsIn(chainCase) <= mostDecisions) return;
  throw notNow(
    msg(
      "This model is over the server's limit of {mostDecisions} decisions: operations, purchases, lanes, outlets and stocks, times periods and scenarios. Shorten the horizon, or group items.",
      { mostDecisions },
    ),
  );
}
