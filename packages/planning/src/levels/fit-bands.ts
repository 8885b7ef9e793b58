import { at, groupBy } from '@chainplan/lists';
import { isSolved, solve, sum, TimeBudget } from '@chainplan/solver';
import { keyOf, rowsIn } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { type Chain, earlier, type Moment, type Stock } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import { takenUnder } from '../evaluator/commitments.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { isNoPlan, type NoPlan, type PlanOptions } from '../find-plan.js';
import { formulate, takeDecisions } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import { departuresOf } from '../model/owed.js';
import { wholeChain } from '../model/scope.js';
import { sumOf } from '../numbers.js';
import { holdService } from '../orders/service.js';
import { Decisions } from '../plan/decisions.js';
import { type Plan, readPlan, writePlan } from '../plan/plan.js';
import { solveChain } from '../solve-chain.js';
import { type Band, commitmentOf } from './bands.js';
import { neat } from './blend.js';
import type { SteeredWeeks } from './down.js';
import { patiently } from './patiently.js';
import { smallestLot } from './usage.js';

/** A band as it is now, with what it was. It is an exception for its seller and its buyer. */
export interface Widening extends Band {
  agreed: Pick<Band, 'least' | 'most'>;
}

export interface FittedWeeks extends SteeredWeeks {
  widenings: Widening[];
  /** False if the search ended before it knew that less widening would not do. */
  isLeast: boolean;
  /** It keeps the bands as they are now, and need not be the best plan that does. */
  plan: Plan;
}

/** The plan without bands only says what is sold and kept, so it need not be the very best. */
const ROUGH_GAP = 0.02;

/** Of a month's volume: a smaller miss is a solver's noise. */
const NOISE = 1e-7;

/**
 * Widens the bands that the weeks cannot keep, by the least sum of parts of their volumes. Cost is no reason to widen
 * one. But none is kept by turning customers away, or by shipping goods that nobody needs: the weeks must be able to
 * serve as much, and end with no more to spare, as in a good plan without bands.
 */
export async function fitBands(steered: SteeredWeeks, options: PlanOptions = {}): Promise<FittedWeeks | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const ids = new Set(steered.bands.map(({ id }) => id));
  const own = rowsIn(steered.chainCase, 'commitments').filter(({ id }) => !ids.has(id));
  const open = steered.bands.map((band) => ({ ...commitmentOf(band), least: 0, most: undefined }));
  const unbound = { ...steered.chainCase, commitments: [...own, ...open] };
  const free = await patiently(budget, 2 / 3, (timeLimit) =>
    solveChain(unbound, { ...options, gap: ROUGH_GAP, timeLimit }),
  );
  if (isNoPlan(free)) return free;
  const chain = buildChain(unbound);
  const spans = new Map(chain.commitments.map((span) => [span.id, span]));
  const pairs = steered.bands.flatMap((band) => [spans.get(band.id) ?? []].flat().map((span) => ({ band, span })));
  const reference = replayPlan(chain, readPlan(chain, free.plan));
  const wideningsFor = (plan: Decisions): Widening[] => pairs.flatMap((pair) => widened(pair, chain, plan) ?? []);
  if (wideningsFor(reference.decisions).length === 0)
    return { ...steered, widenings: [], isLeast: true, plan: free.plan };

  const nearest = await nearestPlan(pairs, reference, steered.wanted, { ...options, timeLimit: budget.left });
  const widenings = wideningsFor(nearest.decisions);
  const changed = new Map(widenings.map(({ agreed, ...band }) => [band.id, band]));
  const bands = steered.bands.map((band) => changed.get(band.id) ?? band);
  return {
    chainCase: { ...steered.chainCase, commitments: [...own, ...bands.map(commitmentOf)] },
    bands,
    widenings,
    isLeast: nearest.isLeast || widenings.length === 0,
    plan: writePlan(chain, nearest.decisions),
  };
}

interface Pair {
  band: Band;
  span: Commitment;
}

function widened({ band, span }: Pair, { scenarios }: Chain, plan: Decisions): Widening | undefined {
  const taken = scenarios.map((scenario) => neat(takenUnder(span, plan, scenario)));
  const [low, high, noise] = [Math.min(...taken), Math.max(...taken), NOISE * band.volume];
  const [least, most] = [low < band.least - noise ? low : band.least, high > band.most + noise ? high : band.most];
  if (least === band.least && most === band.most) return undefined;
  return { ...band, least, most, agreed: { least: band.least, most: band.most } };
}

async function nearestPlan(
  pairs: readonly Pair[],
  reference: Replay,
  wanted: SteeredWeeks['wanted'],
  options: PlanOptions,
): Promise<{ decisions: Decisions; isLeast: boolean }> {
  const { chain } = reference;
  const formulation = formulate(chain, wholeChain(chain));
  const { model, shipped } = formulation;
  model.clearObjective();
  for (const { band, span } of pairs) {
    const [under, over] = [formulation.quantity(at(span.lanes, 0)), formulation.quantity(at(span.lanes, 0))];
    model.spend(under.plus(over).times(100 / band.volume));
    for (const scenario of chain.scenarios) {
      const taken = sum(departuresOf(span, scenario).map(({ lane, when }) => shipped(lane, when)));
      const where = { subject: span, when: at(scenario.moments, span.last) };
      model.atLeast(taken.plus(under), band.least, { rule: 'commitmentLeast', ...where });
      model.atMost(taken.minus(over), band.most, { rule: 'commitmentMost', ...where });
    }
  }
  keepSales(formulation, reference);
  keepSurplus(formulation, reference, pairs, wanted);
  const solution = await solve(model, { ...options, start: formulation.startFrom(reference.decisions) });
  const found = isSolved(solution) && replayPlan(chain, takeDecisions(formulation, solution, new Decisions(chain)));
  return found && found.breaches.length === 0
    ? { decisions: found.decisions, isLeast: solution.status === 'optimal' }
    : { decisions: reference.decisions, isLeast: false };
}

/** Each market gets as much, and where demand waits, as early. */
function keepSales(formulation: Formulation, { decisions }: Replay): void {
  const { chain, model, delivered } = formulation;
  holdService(formulation, model, decisions);
  for (const market of chain.markets) {
    for (const { moments } of chain.scenarios) {
      const weight = ({ period }: Moment): number => (market.unmet === 'backorder' ? moments.length - period : 1);
      const sales = moments.flatMap((when) => market.outlets.map((outlet) => ({ outlet, when })));
      model.atLeast(
        sum(sales.map(({ outlet, when }) => delivered(outlet, when).times(weight(when)))),
        sumOf(sales, ({ outlet, when }) => weight(when) * decisions.deliveries.get(outlet, when.index)),
        { rule: 'agreedLimit', subject: market, when: at(moments, moments.length - 1) },
      );
    }
  }
}

/**
 * When a band ends, and when the window does, a company holds no more of what the bands' goods can become than the
 * months want, and the rest of a lot. Nor has it scrapped more.
 */
function keepSurplus(
  formulation: Formulation,
  reference: Replay,
  pairs: readonly Pair[],
  wanted: SteeredWeeks['wanted'] = [],
): void {
  const { chain, model, closing, scrapped } = formulation;
  const reached = new Set(pairs.flatMap(({ span }) => span.lanes.map(({ to }) => to)));
  for (const { departures, uses } of reached)
    for (const next of [...departures.map(({ to }) => to), ...uses.map(({ operation }) => operation.output)])
      reached.add(next);
  const levels = new Map(wanted.map(({ site, item, period, quantity }) => [keyOf(site, item, period), quantity]));
  const ends = new Set([...pairs.map(({ span }) => span.last), chain.periods.length - 1]);
  for (const stocks of groupBy(reached, ({ site, item }) => keyOf(site.company.id, item.id)).values()) {
    for (const when of chain.moments.filter(({ period }) => ends.has(period))) {
      const until = when.scenario.moments.slice(0, when.period + 1);
      const level = ({ site, item, closingLimit }: Stock): number =>
        levels.get(keyOf(site.id, item.id, chain.periods[when.period])) ?? (earlier(when, -1) ? 0 : closingLimit);
      const allowed = (stock: Stock): number =>
        Math.max(reference.closing.get(stock, when.index), level(stock)) +
        sumOf(until, ({ index }) => reference.decisions.scrap.get(stock, index)) +
        Math.max(0, ...[...stock.arrivals, ...stock.makers].map(smallestLot));
      const left = stocks.flatMap((stock) => [closing(stock, when), ...until.map((then) => scrapped(stock, then))]);
      model.atMost(sum(left), sumOf(stocks, allowed), { rule: 'agreedLimit', subject: stocks[0], when });
    }
  }
}
