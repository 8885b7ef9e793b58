import { type Chain, joinsCompanies, type Lane } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import { negligible, sumOf, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';

/** A lane between members on which a plan ships other quantities than the baseline. Each mode is a lane. */
export interface LaneChange {
  from: string;
  to: string;
  item: string;
  mode: string | null;
  seller: string;
  buyer: string;
  /** What leaves in each period, as a mean over the scenarios. */
  baseline: number[];
  planned: number[];
}

/** The part of a quantity that float arithmetic may blur. */
const ROUNDING = 1e-9;

/** The lanes between members on which any shipment, in any period or scenario, differs by more than rounding. */
export function lanesThatDiffer(chain: Chain, baseline: Decisions, plan: Decisions): Lane[] {
  const differs = (lane: Lane): boolean =>
    chain.moments.some(({ index }) => {
      const [before, after] = [baseline.shipments.get(lane, index), plan.shipments.get(lane, index)];
      return Math.abs(after - before) > negligible(lane) + ROUNDING * before;
    });
  return chain.lanes.filter((lane) => joinsCompanies(lane) && differs(lane));
}

/** The same lanes, as files and other programs hold them. */
export function changedLanes(baseline: Replay, plan: Replay): LaneChange[] {
  const { chain } = baseline;
  const byPeriod = (lane: Lane, { shipments }: Decisions): number[] =>
    chain.periods.map((_, period) =>
      tidy(
        sumOf(
          chain.moments.filter((when) => when.period === period),
          ({ index, probability }) => probability * shipments.get(lane, index),
        ),
      ),
    );
  return lanesThatDiffer(chain, baseline.decisions, plan.decisions).map((lane) => ({
    from: lane.from.site.id,
    to: lane.to.site.id,
    item: lane.item.id,
    mode: lane.ids['mode'] ?? null,
    seller: lane.seller.id,
    buyer: lane.buyer.id,
    baseline: byPeriod(lane, baseline.decisions),
    planned: byPeriod(lane, plan.decisions),
  }));
}
