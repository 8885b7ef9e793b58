import { zip } from '@chainplan/lists';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { type Chain, joinsCompanies, type Lane } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import { negligible, sumOf, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type Plan, readPlan } from '../plan/plan.js';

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

type Read = Pick<Replay, 'chain' | 'decisions'>;

/** The part of a quantity that float arithmetic may blur. */
const ROUNDING = 1e-9;

/** Whether any of a lane's shipments, in any period or scenario, differs by more than rounding. */
export function differsOn({ moments }: Chain, lane: Lane, baseline: Decisions, plan: Decisions): boolean {
  return moments.some(({ index }) => {
    const [before, after] = [baseline.shipments.get(lane, index), plan.shipments.get(lane, index)];
    return Math.abs(after - before) > negligible(lane) + ROUNDING * before;
  });
}

/** The lanes between members that differ. Those within one company never count. */
export function lanesThatDiffer(chain: Chain, baseline: Decisions, plan: Decisions): Lane[] {
  return chain.lanes.filter((lane) => joinsCompanies(lane) && differsOn(chain, lane, baseline, plan));
}

/** The same lanes, as files and other programs hold them. */
export function changedLanes(baseline: Read, plan: Read): LaneChange[] {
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

/** The differences on a lane, summed period by period. So a shift in time counts too. */
export function movedOn({ baseline, planned }: LaneChange): number {
  return sumOf(zip(baseline, planned), ([before, after]) => Math.abs(after - before));
}

/** The changed lanes, for a process that has only the case and the plans. */
export function changesBetween(chainCase: ChainCase, baseline: Plan, plan: Plan): LaneChange[] {
  const chain = buildChain(chainCase);
  const read = (each: Plan): Read => ({ chain, decisions: readPlan(chain, each) });
  return changedLanes(read(baseline), read(plan));
}
