import { DEFAULT_GAP, relativeGap, TimeBudget } from '@chainplan/solver';
import { CaseError, msg } from '@chainplan/tables';
import type { Lane } from '../chain/chain.js';
import { chainProfit } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import {
  isNoPlan,
  NONE_IN_TIME,
  type NoPlan,
  type PlanOptions,
  type Proof,
  rejected,
  type Search,
} from '../find-plan.js';
import type { Setting } from '../model/scope.js';
import { sumOf } from '../numbers.js';
import { betterOf, worthOf } from '../sharing/better-proposal.js';
import { findProposal, type Proposal } from '../sharing/find-proposal.js';
import { type Quantities, quantitiesIn } from '../steady/distance.js';
import { nearestTo } from '../steady/nearest.js';
import { lanesThatDiffer } from './changed-lanes.js';
import { changingOnly, heldExactly } from './held-lanes.js';
import { LaneChooser } from './lane-choice.js';

export interface Aims extends Search {
  /** Among plans that are about as good, the one nearest this is taken. Default: the baseline. */
  last?: Quantities;
}

/** Parts of the time that is left when each step begins. */
const TIME = { thinning: 0.4, choosing: 0.25, chosen: 0.5, gates: 0.7, again: 0.7 };
/** Of the time limit: what a solve that has to give a plan gets, even if those before it have overrun. */
const LEAST_PART = 0.15;
const CENT = 0.01;

export function checkChanges(changes: number | undefined): void {
  if (changes === undefined || (Number.isInteger(changes) && changes >= 0)) return;
  const cause = msg('The number of lanes that may change must be a whole number, 0 or more.');
  throw new CaseError([{ field: 'changes', cause }]);
}

/** A gap is of the whole profit, and may be wider than a small gain. It is narrowed so that the default hides a hundredth. */
export function gapBeside(baseline: Replay, guide: Replay | undefined, asked = DEFAULT_GAP): number {
  const profit = chainProfit(guide ?? baseline);
  const gain = profit - chainProfit(baseline);
  return gain > 0 ? asked * Math.min(1, (0.01 * gain) / (DEFAULT_GAP * Math.abs(profit))) : asked;
}

/**
 * The best proposal in which at most so many lanes between members differ from the baseline. The `guide` is a good
 * plan that may change more. An `earlier` proposal changes few enough, and the result is never worse.
 */
export async function findSmallerProposal(
  setting: Setting,
  baseline: Replay,
  count: number,
  options: PlanOptions,
  { guide, earlier, ...aims }: Aims & { guide?: Replay; earlier?: Proposal },
): Promise<Proposal | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const gap = gapBeside(baseline, guide, options.gap);
  const within = (part: number): PlanOptions => ({ ...options, gap, timeLimit: budget.left * part });
  const search = new SmallerSearch(setting, baseline, aims);
  let best = earlier;
  if (guide) {
    const lanes = new Set(lanesThatDiffer(setting.chain, baseline.decisions, guide.decisions));
    const chosen = async (): Promise<Set<Lane>> => {
      const chooser = new LaneChooser(setting, baseline, guide);
      await chooser.thinOut(count, within(TIME.thinning));
      return chooser.choose(count, within(TIME.choosing));
    };
    const free = lanes.size <= count ? lanes : count === 0 ? new Set<Lane>() : await chosen();
    best = await search.withLanes(free, within(TIME.chosen), best);
  }
  const found = await search.withAnyLanes(count, within(0.9), best);
  return isNoPlan(found) ? found : search.steadied(found, within(1));
}

/** The steps of that search. In each plan that they give, the lanes that do not change are the baseline's to the last digit. */
export class SmallerSearch {
  private readonly aims: Search;
  private readonly last: Quantities;

  constructor(
    private readonly setting: Setting,
    private readonly baseline: Replay,
    { last, ...aims }: Aims,
  ) {
    this.aims = aims;
    this.last = last ?? quantitiesIn(baseline.decisions, setting.chain);
  }

  /** The better of the `best` so far and the best plan that changes only these lanes. Nothing is proven of other lanes. */
  async withLanes(free: ReadonlySet<Lane>, options: PlanOptions, best?: Proposal): Promise<Proposal | undefined> {
    const found = await this.solveHeld(free, options, best?.replay);
    const better = found && best ? betterOf(found, best) : (found ?? best);
    return better && unproven(better, this.aims.known, options.gap);
  }

  /** Lets the solver choose the lanes, by their gates. Only this proves anything. */
  async withAnyLanes(count: number, options: PlanOptions, best?: Proposal): Promise<Proposal | NoPlan> {
    const { setting, baseline, aims } = this;
    if (best?.proof.status === 'optimal' && best.proof.bound === aims.known) return best;
    if (best && (options.timeLimit === 0 || options.enough?.aborted)) return best;
    const budget = new TimeBudget(options.timeLimit);
    const gated = await findProposal(
      { ...setting, scope: { ...setting.scope, mostChanges: count } },
      baseline,
      { ...options, timeLimit: budget.left * TIME.gates },
      { ...aims, like: best?.replay ?? aims.like },
    );
    if (isNoPlan(gated)) return best ?? gated;
    const chosen = best ? betterOf(gated, best) : gated;
    const free = mostChanged(chosen.replay, baseline, count);
    const replay = heldExactly(chosen.replay, baseline.decisions, free);
    let found = replay && { ...chosen, replay };
    // A gate that is shut may still let a little through. And without gates, the search of the setups gets further.
    if (!found || (chosen.proof.isCutShort && !options.enough?.aborted)) {
      const timeLimit = Math.max(budget.left * TIME.again, LEAST_PART * (options.timeLimit ?? 0));
      const again = await this.solveHeld(
        free,
        { ...options, timeLimit, enough: found && options.enough },
        chosen.replay,
      );
      const rival = found ?? best;
      found = again && rival ? betterOf(again, rival) : (again ?? rival);
    }
    if (!found) return chosen.proof.isCutShort ? NONE_IN_TIME : rejected([]);
    return { ...found, isSparing: chosen.isSparing, proof: provenBy(chosen, found, options.gap) };
  }

  /** The steadiest of the plans that are about as good, and change no other lane. */
  async steadied(found: Proposal, options: PlanOptions): Promise<Proposal> {
    const { setting, baseline } = this;
    const { chain, decisions: alone } = baseline;
    const free = new Set(lanesThatDiffer(chain, alone, found.replay.decisions));
    const scope = { ...changingOnly(setting.scope, alone, free), baseline, keepsOwnStock: found.isSparing };
    const nearest = await nearestTo(this.last, { chain, scope }, found, baseline, options, this.aims);
    const exact = ({ replay }: Proposal): Replay | undefined =>
      heldExactly(replay, alone, new Set(lanesThatDiffer(chain, alone, replay.decisions)));
    const replay = exact(nearest);
    return replay ? { ...found, replay, proof: nearest.proof } : { ...found, replay: exact(found) ?? found.replay };
  }

  private async solveHeld(free: ReadonlySet<Lane>, options: PlanOptions, like?: Replay): Promise<Proposal | undefined> {
    const { setting, baseline, aims } = this;
    const scope = changingOnly(setting.scope, baseline.decisions, free);
    const fits = like && lanesThatDiffer(setting.chain, baseline.decisions, like.decisions).every((l) => free.has(l));
    const found = await findProposal({ ...setting, scope }, baseline, options, { ...aims, ...(fits && { like }) });
    if (isNoPlan(found)) return undefined;
    const replay = heldExactly(found.replay, baseline.decisions, free);
    return replay && { ...found, replay };
  }
}

/** Beyond so many, a lane differs only by what a solver's tolerance has let through its gate. */
function mostChanged({ decisions }: Replay, { chain, decisions: alone }: Replay, count: number): Set<Lane> {
  const moveOf = (lane: Lane): number =>
    sumOf(chain.decisionPoints, (when) => Math.abs(decisions.shipped(lane, when) - alone.shipped(lane, when)));
  const lanes = lanesThatDiffer(chain, alone, decisions).map((lane) => ({
    lane,
    move: moveOf(lane) / lane.item.scale,
  }));
  return new Set(
    lanes
      .sort((a, b) => b.move - a.move)
      .slice(0, count)
      .map(({ lane }) => lane),
  );
}

/** With only what is `known` of all plans. */
function unproven(found: Proposal, known?: number, asked?: number): Proposal {
  const { risk, mayServeBetter } = found.proof;
  const bound = risk || found.replay.chain.orders.length > 0 ? null : (known ?? null);
  const proof: Proof = { status: 'feasible', bound, gap: null, isCutShort: true, mayServeBetter, risk };
  return { ...found, proof: provenBy({ ...found, proof }, found, asked) };
}

/** What a search over all choices of lanes has proven of a plan that was found with one choice. */
function provenBy(search: Proposal, found: Proposal, asked = DEFAULT_GAP): Proof {
  const { bound, status, isCutShort, mayServeBetter } = search.proof;
  const { risk } = found.proof;
  const profit = chainProfit(found.replay);
  const most = bound === null ? null : Math.max(bound, profit);
  const gap = most === null ? search.proof.gap : relativeGap(profit, most);
  const isProven =
    (status === 'optimal' && worthOf(found, found.proof) >= worthOf(search, found.proof) - CENT) ||
    (most !== null && !mayServeBetter && relativeGap(profit, most) <= asked);
  return {
    ...{ status: isProven ? 'optimal' : 'feasible', bound: most, gap },
    ...(isCutShort && !isProven && { isCutShort }),
    ...(mayServeBetter && { mayServeBetter }),
    ...(risk && { risk }),
  };
}
