import { tidy, TimeBudget } from '@chainplan/planning';
import { msg, type ProcurementCase } from '@chainplan/tables';
import type { Proof } from '../proof.js';
import { cheaperOf, findAwards, type NotAwarded, type StudyOptions, withShareOf } from './award.js';
import { cheapestAwards } from './cheapest-awards.js';
import { awardsOf, evaluationOf, ordersOf, type TenderEvaluation } from './evaluate.js';
import { Formulation } from './formulate.js';
import { atListPrices } from './list-prices.js';
import { Replay } from './replay.js';
import { buildTender, type Tender } from './tender.js';
import { type CurvePoint, TradeOff } from './trade-off.js';
import { type NoAward, whyNoAward } from './why-no-award.js';

export interface TenderSolution extends Proof, TenderEvaluation {
  /** What the cheapest orders cost; less than the objective when cost is traded for quality. */
  leastCost: number;
  /** Buying at the lowest list prices, at its true cost. Null when that plan was not found in time. */
  listPrice: { cost: number; saving: number; defects: number; lateness: number } | null;
  /** The least cost for fewer defects, and for less lateness. Only when asked for. */
  curves?: CurvePoint[];
}

/** Seconds. The plan at list prices is a comparison and a fallback, and needs no proof. */
const [LEAST_LIST_TIME, MOST_LIST_TIME] = [1, 6];
const LIST_GAP = 0.001;

export async function solveTender(
  tenderCase: ProcurementCase,
  { curves, ...options }: StudyOptions & { curves?: boolean } = {},
): Promise<TenderSolution | NoAward> {
  const { tradeOff = 'cost', goals } = tenderCase;
  const budget = new TimeBudget(options.timeLimit);
  const tender = buildTender(tenderCase);
  const timeLimit = Math.min(MOST_LIST_TIME, Math.max(LEAST_LIST_TIME, budget.left / 2));
  const obvious = await byListPrice(tenderCase, tender, {
    ...options,
    timeLimit,
    gap: Math.max(options.gap ?? 0, LIST_GAP),
    onProgress: undefined,
  });
  if (obvious === 'infeasible') return whyNoAward(tenderCase, options);

  const parts = 1 + (tradeOff === 'cost' ? 0 : 2) + (curves ? 0.5 : 0);
  const found = await cheapestAwards(tender, withShareOf(budget, parts, options));
  const cheapest = obvious ? cheaperOf(found, obvious, options) : found;
  if (!('replay' in cheapest))
    return cheapest.status === 'infeasible' ? whyNoAward(tenderCase, options) : noneFound(cheapest);

  const trade = new TradeOff(cheapest, withShareOf(budget, curves ? 1.25 : 1, options));
  const decide = {
    cost: () => cheapest,
    weights: () => trade.byWeights(goals),
    priority: () => trade.byPriority(goals),
  };
  const { proof, replay } = await decide[tradeOff]();
  return {
    ...proof,
    ...evaluationOf(replay),
    leastCost: tidy(Math.min(cheapest.replay.cost, replay.cost)),
    listPrice: obvious
      ? {
          cost: tidy(obvious.cost),
          saving: tidy(obvious.cost - replay.cost),
          defects: tidy(obvious.defects),
          lateness: tidy(obvious.lateness),
        }
      : null,
    ...(curves && { curves: await new TradeOff(cheapest, withShareOf(budget, 1, options)).curves() }),
  };
}

async function byListPrice(
  tenderCase: ProcurementCase,
  tender: Tender,
  options: StudyOptions,
): Promise<Replay | 'infeasible' | undefined> {
  const found = await findAwards(new Formulation(buildTender(atListPrices(tenderCase))), options);
  if ('replay' in found) return new Replay(tender, awardsOf(tender, ordersOf(found.replay)));
  return found.status === 'infeasible' ? 'infeasible' : undefined;
}

function noneFound({ breaches }: NotAwarded): NoAward {
  const message =
    breaches.length > 0
      ? msg(
          "The solver's orders break limits, so they are no answer. Figures of very different sizes can cause this: try other units, or the other solver.",
        )
      : msg('The search ended before it found any orders. Give it more time.');
  return { status: 'unknown', message, breaches };
}
