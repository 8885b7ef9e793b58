import { TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { chainProfit, evaluationOf, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { isNoPlan, type PlanOptions, type Proof } from '../find-plan.js';
import { jointScope, type Limit } from '../model/limits.js';
import { type Plan, readPlan } from '../plan/plan.js';
import { gainInCents } from '../sharing/compensation.js';
import type { Proposal } from '../sharing/find-proposal.js';
import { fromCents } from '../sharing/money.js';
import type { ChainSolution } from '../solve-chain.js';
import { changedLanes, type LaneChange, lanesThatDiffer } from './changed-lanes.js';
import { LaneChooser } from './lane-choice.js';
import { gapBeside, SmallerSearch } from './smaller-search.js';

export interface CurvePoint {
  /** The most lanes that may change. */
  changes: number;
  gain: number;
  /** No plan with so few changes earns more, within the gap. */
  proven: boolean;
  lanes: LaneChange[];
  joint: ChainSolution;
}

/** `timeLimit` is for all points together. */
export interface CurveOptions extends Pick<PlanOptions, 'solver' | 'gap' | 'signal' | 'timeLimit'> {
  /** Those that the full plan keeps. */
  limits?: readonly Limit[];
  /** Once each point has a good plan: the most seconds to spend on better ones, and on proofs. Default 20. */
  proveFor?: number;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Hears if time has left a number of lanes without a plan, or all of them without a gain. */
  onCutShort?: () => void;
}

/** Up to so many lanes, each number has a point. */
const EVERY_NUMBER = 24;
const RUNGS = 10;
/** Parts of the time that is left when each step begins. */
const TIME = { thinning: 0.35, plans: 0.8, choosing: 0.45, chosen: 0.7 };

/** The numbers of lanes to try, under that of the full plan. In a long list, each is about a fixed multiple of the last. */
export function ladder(lanes: number): number[] {
  if (lanes <= EVERY_NUMBER) return Array.from({ length: Math.max(0, lanes - 1) }, (_, i) => i + 1);
  return [...new Set(Array.from({ length: RUNGS }, (_, rung) => Math.round(lanes ** (rung / RUNGS))))];
}

/**
 * The gain against the number of lanes that change, up to those of the `full` plan. It never falls. A number has no
 * point if no plan within the limits was found for it that earns as much as the baseline.
 */
export async function gainCurve(
  chainCase: ChainCase,
  baselinePlan: Plan,
  full: { plan: Plan } & Partial<Proof>,
  { limits = [], proveFor = 20, onProgress, onCutShort, ...options }: CurveOptions = {},
): Promise<CurvePoint[]> {
  const budget = new TimeBudget(options.timeLimit);
  const chain = buildChain(chainCase);
  const replayOf = (plan: Plan): Replay => replayPlan(chain, readPlan(chain, plan));
  const [baseline, guide] = [replayOf(baselinePlan), replayOf(full.plan)];
  const narrow = gapBeside(baseline, guide, options.gap);
  const within = (part: number, of = budget): PlanOptions => ({ ...options, gap: narrow, timeLimit: of.left * part });
  const all = lanesThatDiffer(chain, baseline.decisions, guide.decisions).length;
  const numbers = ladder(all);
  const setting = { chain, scope: jointScope(chain, limits) };
  const search = new SmallerSearch(setting, baseline, {
    ...{ known: full.bound ?? undefined, riskWeight: chainCase.riskWeight, leastExpected: chainProfit(baseline) },
    // Limits may rule the baseline out.
    ...(limits.length === 0 ? { start: baseline } : { like: baseline }),
  });

  const found = new Map<number, Proposal>();
  const impossible = new Set<number>();
  /** Each number in turn, with the best plan so far that changes no more. Many end early, so each has more than its part. */
  async function pass(
    before: number,
    seconds: number,
    find: (count: number, time: TimeBudget, best?: Proposal) => Promise<Proposal | undefined>,
  ): Promise<void> {
    const time = new TimeBudget(seconds);
    for (const [done, count] of numbers.entries()) {
      onProgress?.((before + done / numbers.length) / 2);
      if (time.left === 0) return;
      const own = new TimeBudget(Math.min(time.left, (1.5 * time.left) / (numbers.length - done + 0.5)));
      const better = await find(count, own, bestUpTo(found, count));
      options.signal?.throwIfAborted();
      if (better) found.set(count, await search.steadied(better, within(1, own)));
    }
  }

  if (numbers.length > 0) {
    const chooser = new LaneChooser(setting, baseline, guide);
    await chooser.thinOut(0, within(TIME.thinning));
    await pass(0, budget.left * TIME.plans, async (count, time, best) =>
      search.withLanes(await chooser.choose(count, within(TIME.choosing, time)), within(TIME.chosen, time), best),
    );
    await pass(1, Math.min(budget.left, proveFor), async (count, time, best) => {
      const better = await search.withAnyLanes(count, within(0.9, time), best);
      if (!isNoPlan(better)) return better;
      if (better.status === 'infeasible') impossible.add(count);
      return undefined;
    });
  }
  const { status = 'feasible', bound = null, gap = null, isCutShort, risk } = full;
  found.set(all, {
    replay: guide,
    proof: { status, bound, gap, ...(isCutShort && { isCutShort }), ...(risk && { risk }) },
  });
  const points = pointsOf(found, baseline, all);
  const undecided = numbers.filter((count) => !impossible.has(count) && found.get(count)?.proof.status !== 'optimal');
  const hasGain = points.some(({ changes, gain }) => changes < all && gain > 0);
  if (undecided.some((count) => !hasGain || !found.has(count))) onCutShort?.();
  return points;
}

/** The plan that earns most with so many changes or fewer, with the proof of that number. */
function bestUpTo(found: ReadonlyMap<number, Proposal>, count: number): Proposal | undefined {
  const [best] = [...found]
    .filter(([changes]) => changes <= count)
    .sort(([n, a], [m, b]) => chainProfit(b.replay) - chainProfit(a.replay) || n - m);
  if (!best) return undefined;
  const [changes, proposal] = best;
  if (changes === count) return proposal;
  const { risk } = proposal.proof;
  const own = found.get(count)?.proof ?? { status: 'feasible', bound: null, gap: null, isCutShort: true };
  return { ...proposal, proof: { ...own, ...(risk && { risk }) } };
}

/** The last point is the full plan itself. */
function pointsOf(found: ReadonlyMap<number, Proposal>, baseline: Replay, all: number): CurvePoint[] {
  const alone = evaluationOf(baseline);
  return [...found.keys()]
    .sort((a, b) => a - b)
    .flatMap((changes) => {
      // A plan that serves orders better, or is safer, may earn less than one with fewer changes.
      const best = changes === all ? found.get(all) : bestUpTo(found, changes);
      if (!best || (changes < all && chainProfit(best.replay) < alone.objective)) return [];
      const joint = { ...best.proof, ...evaluationOf(best.replay) };
      const [gain, proven] = [fromCents(gainInCents(alone, joint)), joint.status === 'optimal'];
      return { changes, gain, proven, lanes: changedLanes(baseline, best.replay), joint };
    });
}
