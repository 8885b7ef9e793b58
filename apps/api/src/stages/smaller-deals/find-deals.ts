import {
  carriedByDeals,
  CarriedUnknown,
  describeDealTo,
  movesOf,
  payableParts,
  type PlanView,
  profitInFirst,
  readMoney,
  settle,
  type Snapshot,
  viewsOf,
  writeMoney,
} from '@chainplan/cycle';
import { at, Lookup, zip } from '@chainplan/lists';
import {
  type Cents,
  evaluatePlan,
  type Evaluation,
  type SeparateDeal,
  separateDeals,
  type SharingRule,
  sumCents,
  TimeBudget,
  toCents,
} from '@chainplan/planning';
import { uncounteredProposal } from '../../core/plans/plans.js';
import { secondsOfBaseline } from '../../core/solves/kept-search.js';
import { whyNoDeals } from '../deals/deals.js';
import { hasSignedDeals, type NewDeal, offerDeals } from '../deals/offer.js';
import type { Found, Searching } from './step.js';

/** Of the step's time. The rest is for valuing what each deal carries forward. */
const PART_FOR_SEARCH = { least: 0.3, most: 0.9 };
/** That takes a baseline for each deal, and there are up to eight. */
const BASELINES = 9;

/** Divides the full plan into separate deals. Those that already have a signature stay, and then no others are looked for. */
export async function findDeals({ task, snapshot, baseline, full, options, onProgress }: Searching): Promise<Found> {
  const { db, solve, input } = task;
  if ((await hasSignedDeals(db, solve.cycleId)) || (await whyNoDeals(db, solve.cycleId)))
    return { save: () => Promise.resolve() };
  const budget = new TimeBudget(options.timeLimit);
  const { least, most } = PART_FOR_SEARCH;
  const part = Math.max(least, Math.min(most, 1 - (BASELINES * (await secondsOfBaseline(task))) / budget.left));
  const found = await separateDeals(snapshot.chainCase, baseline.plan, {
    ...{ signal: options.signal, timeLimit: part * budget.left },
    ...{ rule: solve.cycle.sharingRule as SharingRule, joint: full.plan, doubt: baseline.doubt },
  });
  onProgress(part);
  const isWhole = found.deals.length === 1 && at(found.deals, 0).members.length === baseline.companies.length;
  const deals = isWhole ? [] : found.deals;
  const carried = await carriedByDeals(snapshot, baseline, deals, { signal: options.signal, timeLimit: budget.left });
  const alone = new Lookup(viewsOf(snapshot, baseline));
  // A deal that could not be settled is not offered.
  const offered = zip(deals, carried).flatMap(([deal, amounts]) =>
    amounts instanceof CarriedUnknown ? [] : cutOut(snapshot, { baseline, alone }, deal, amounts),
  );
  return {
    isCutShort: !!found.isCutShort || carried.some((each) => each instanceof CarriedUnknown && each.isCutShort),
    async save(change) {
      const searched = await change.tx.plan.findUniqueOrThrow({ where: { id: input.searchedId } });
      const hasNewBaseline = searched.number < (await uncounteredProposal(change.tx, solve.cycleId)).number;
      if (!hasNewBaseline) await offerDeals(change, offered);
    },
  };
}

/** What each signer may know of a deal, with the settlement of its firm periods among them alone. */
function cutOut(
  snapshot: Snapshot,
  { baseline, alone }: { baseline: Evaluation; alone: Lookup<string, PlanView> },
  { members, lanes, plan, companies }: SeparateDeal,
  carriedByAll: readonly Cents[],
): NewDeal {
  const { chainCase } = snapshot;
  const evaluation = evaluatePlan(chainCase, plan);
  const [views, moves] = [new Lookup(viewsOf(snapshot, evaluation)), movesOf(snapshot, baseline, evaluation)];
  const later = (view: PlanView): Cents => readMoney(view.profit) - profitInFirst(view, chainCase.firmPeriods ?? 1);
  const signers = zip(companies, carriedByAll)
    .filter(([{ id }]) => members.includes(id))
    .map(([{ id, share, compensation }, carried]) => {
      const move = toCents(share) - toCents(compensation);
      // From the horizon's figures, so that the two agree to the cent where all periods are firm.
      const firm = move - (later(views.of(id)) - later(alone.of(id)));
      return { member: id, baseline: 0n, joint: firm + carried, share: toCents(share), move, carried };
    });
  const rounded = (figure: 'share' | 'move'): Cents[] =>
    payableParts(
      signers.map((signer) => signer[figure]),
      chainCase.currency,
    );
  const [shares, moved] = [rounded('share'), rounded('move')];
  const { accounts } = settle(signers, [], 0, [], chainCase.currency);
  return {
    plan,
    gain: writeMoney(sumCents(shares)),
    parts: zip(signers, shares, moved, accounts).map(([{ member, carried }, share, move, firm]) => ({
      ...{ code: member, sentence: describeDealTo(snapshot, member, lanes), moves: moves.of(member) },
      ...{ share: writeMoney(share), compensation: writeMoney(share - move), carried: writeMoney(carried) },
      ...{ firmShare: writeMoney(firm.share), firmCompensation: writeMoney(firm.compensation) },
    })),
  };
}
