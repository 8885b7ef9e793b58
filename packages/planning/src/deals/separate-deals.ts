import { at, largestFirst, zip } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Company } from '../chain/chain.js';
import { chainProfit, profitOfAll, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { operatingCosts } from '../evaluator/statements.js';
import { isNoPlan, type PlanOptions } from '../find-plan.js';
import { usedUp } from '../model/rules/own-stock.js';
import { wholeChain } from '../model/scope.js';
import { type Plan, readPlan, writePlan } from '../plan/plan.js';
import type { Outcome } from '../sharing/compensation.js';
import { findProposal, GIVEN_AWAY } from '../sharing/find-proposal.js';
import { leastGain } from '../sharing/gain-range.js';
import { apportion, type Cents, fromCents, roundTogether, sumCents, toCents } from '../sharing/money.js';
import type { SharingRule } from '../sharing/share-gain.js';
import { changedLanes, type LaneChange } from '../smallest/changed-lanes.js';
import { Division } from './divide.js';
import { type Piece, pieceOf } from './piece.js';
import { added, holdTogether } from './together.js';

/** A change that stands by itself, whichever of the others are signed. */
export interface SeparateDeal {
  /** All whose plan or money it changes. */
  members: string[];
  lanes: LaneChange[];
  /** The baseline with only this deal. */
  plan: Plan;
  gain: number;
  /** Of all companies. Those that do not sign have no share, and pay nothing. */
  companies: Outcome[];
}

export interface SeparateDeals {
  /** Largest gain first. */
  deals: SeparateDeal[];
  /** The search did not end, so smaller deals may exist. Those that it gives hold all the same. */
  isCutShort?: true;
}

/** `signal` cancels: the promise then rejects with its reason. */
export interface DealOptions extends Pick<PlanOptions, 'solver' | 'gap' | 'timeLimit' | 'signal'> {
  /** Default `shapley`. */
  rule?: SharingRule;
  /** The plan to divide. Without one that could be a deal itself, the best joint plan is found. */
  joint?: Plan;
  /** The baseline's, which each deal's gain has to exceed. With null, no gain is certain. Default 0. */
  doubt?: number | null;
}

/** Of the time limit, where the joint plan is still to be found. */
const JOINT_TIME = 0.5;

/** Divides the joint plan into deals. Any set of them keeps every rule, and its money is the sum of theirs. */
export async function separateDeals(
  chainCase: ChainCase,
  baselinePlan: Plan,
  { rule = 'shapley', joint, doubt = 0, solver, gap, timeLimit, signal }: DealOptions = {},
): Promise<SeparateDeals> {
  if (doubt === null) return { deals: [], isCutShort: true };
  const budget = new TimeBudget(timeLimit);
  const chain = buildChain(chainCase);
  const baseline = replayPlan(chain, readPlan(chain, baselinePlan));
  const given = joint && replayPlan(chain, readPlan(chain, joint));
  const found =
    given && holdTogether(baseline, [given])
      ? { decisions: given.decisions, isCutShort: false }
      : await bestPlan(baseline, { solver, gap, signal, timeLimit: JOINT_TIME * budget.left });
  signal?.throwIfAborted();

  const isCertain = ({ gain, members }: Piece): boolean =>
    fromCents(leastGain(toCents(gain), doubt)) > (chainCase.minimumGain ?? 0) && toCents(gain) >= members.length;
  const isWorthOffering = (piece: Piece): boolean =>
    isCertain(piece) && piece.gain >= GIVEN_AWAY * usedUp(piece.plan, baseline);
  const whole = pieceOf(replayPlan(chain, added(baseline.decisions, [found.decisions])), baseline);
  const division =
    isCertain(whole) && holdTogether(baseline, [whole.plan])
      ? new Division(baseline, whole, { solver, signal, timeLimit: budget.left, isWorthOffering })
      : undefined;
  const deals = (await division?.search()) ?? [];
  return {
    deals: largestFirst(deals, ({ gain }) => gain).map((piece) => dealOf(piece, baseline, rule)),
    ...((found.isCutShort || division?.isCutShort) && { isCutShort: true }),
  };
}

async function bestPlan(
  baseline: Replay,
  options: PlanOptions,
): Promise<Pick<Replay, 'decisions'> & { isCutShort: boolean }> {
  const { chain } = baseline;
  const search = { start: baseline, riskWeight: chain.source.riskWeight, leastExpected: chainProfit(baseline) };
  const found = await findProposal({ chain, scope: wholeChain(chain) }, baseline, options, search);
  if (isNoPlan(found)) return { decisions: baseline.decisions, isCutShort: true };
  return { decisions: found.replay.decisions, isCutShort: !!found.proof.isCutShort };
}

function dealOf({ plan, gain, members }: Piece, baseline: Replay, rule: SharingRule): SeparateDeal {
  const { chain } = baseline;
  const alone = roundTogether(chain.companies.map((company) => profitOfAll(baseline, [company])));
  const moves = roundTogether(
    members.map((member) => profitOfAll(plan, [member]) - profitOfAll(baseline, [member])),
    toCents(gain),
  );
  const shares = sharesOf(
    sumCents(moves),
    members.map((member) => weightOf(member, baseline, rule)),
  );
  const companies = zip(chain.companies, alone).map(([company, before]): Outcome => {
    const place = members.indexOf(company);
    const [move, share] = place < 0 ? [0n, 0n] : [at(moves, place), at(shares, place)];
    return {
      id: company.id,
      name: company.name,
      baseline: fromCents(before),
      joint: fromCents(before + move),
      share: fromCents(share),
      compensation: fromCents(share - move),
      final: fromCents(before + share),
    };
  });
  return {
    members: members.map(({ id }) => id),
    lanes: changedLanes(baseline, plan),
    plan: writePlan(chain, plan.decisions),
    gain: fromCents(sumCents(moves)),
    companies,
  };
}

/** A deal needs all its signers, so no smaller group is worth anything. Shapley and the nucleolus then share equally. */
function weightOf(member: Company, { statements }: Replay, rule: SharingRule): number {
  if (rule === 'proportional') return operatingCosts(statements.of(member));
  return rule === 'weights' ? member.weight : 1;
}

/** Nobody signs for nothing: one whom the weights leave out gets a cent. */
function sharesOf(gain: Cents, weights: readonly number[]): Cents[] {
  const shares = apportion(gain, weights);
  return shares.includes(0n) ? apportion(gain - BigInt(weights.length), weights).map((share) => share + 1n) : shares;
}
