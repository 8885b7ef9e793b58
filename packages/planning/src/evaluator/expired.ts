import { keyOf } from '@chainplan/tables';
import { type Chain, during } from '../chain/chain.js';
import { tidyIn } from '../numbers.js';
import { Decisions } from '../plan/decisions.js';
import { finder } from '../plan/plan.js';
import { replayPlan } from './evaluate.js';
import type { Replay } from './replay.js';

/** The plan, with all scrapped that it would keep beyond a shelf life. The decisions are changed in place. */
export function scrappingExpired(chain: Chain, decisions: Decisions): Replay {
  const replay = replayPlan(chain, decisions);
  const tooOld = replay.breaches.filter(({ rule }) => rule === 'shelfLife');
  if (tooOld.length === 0) return replay;
  const find = finder(chain.stocks);
  const scrapped = new Map<string, number>();
  for (const { at, period, scenario, amount } of tooOld) {
    const stock = find(at);
    const when = chain.moments.find((each) => each.scenario.id === scenario && during(chain.periods, each) === period);
    // A stock's breaches come in the order of time, and each counts what was too old before.
    const key = keyOf(stock?.index, scenario);
    const more = amount - (scrapped.get(key) ?? 0);
    if (!stock || !when || more <= 0) continue;
    decisions.scrap.set(stock, when.index, tidyIn(stock.item.scale, decisions.scrap.get(stock, when.index) + more));
    scrapped.set(key, amount);
  }
  return replayPlan(chain, decisions);
}

/** Nobody buys, makes, ships or sells. Goods expire all the same. */
export function doingNothing(chain: Chain): Replay {
  return scrappingExpired(chain, new Decisions(chain));
}
