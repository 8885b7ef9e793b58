import { at } from '@chainplan/lists';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Company } from '../chain/chain.js';
import { type Evaluation, evaluationOf, replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { keepingMore } from '../model/rules/kept-goods.js';
import { sumOf, tidy } from '../numbers.js';
import { servesAsWell } from '../orders/service.js';
import type { Decisions } from '../plan/decisions.js';
import { type Plan, readPlan } from '../plan/plan.js';

/** The baseline with any set of separate deals, each given by its own plan. */
export function withDeals(chainCase: ChainCase, baseline: Plan, deals: readonly Plan[]): Evaluation {
  const chain = buildChain(chainCase);
  const plans = deals.map((plan) => readPlan(chain, plan));
  return evaluationOf(replayPlan(chain, added(readPlan(chain, baseline), plans)));
}

/** Of a quantity: what float arithmetic may blur. */
const ROUNDING = 1e-11;

/** The baseline, plus what each plan changes in it. What is only rounding changes nothing. */
export function added(baseline: Decisions, plans: readonly Decisions[]): Decisions {
  const sum = baseline.copy();
  for (const { grids } of plans) {
    sum.grids.forEach(({ cells }, grid) => {
      const before = at(baseline.grids, grid).cells;
      at(grids, grid).cells.forEach((after, i) => {
        const [was, soFar] = [at(before, i), at(cells, i)];
        if (Math.abs(after - was) <= ROUNDING * was) return;
        const both = soFar + after - was;
        cells[i] = soFar === was ? after : both <= ROUNDING * was ? 0 : tidy(both);
      });
    });
  }
  return sum;
}

/** A cent, and what float arithmetic blurs of very large sums. */
const MONEY_TOLERANCE = { absolute: 0.01, relative: 1e-13 };

/** Whether these deals keep every rule together, and earn each company in each period the sum of what they do apart. */
export function holdTogether(baseline: Replay, deals: readonly Replay[]): boolean {
  const { chain } = baseline;
  const plans = deals.map(({ decisions }) => decisions);
  const all = replayPlan(chain, added(baseline.decisions, plans));
  if (all.breaches.length > 0 || !servesAsWell(all, baseline) || keepingMore(all, baseline).length > 0) return false;
  return chain.companies.every((company) => {
    const [before, after] = [profitByPeriod(baseline, company), profitByPeriod(all, company)];
    const apart = deals.map((deal) => profitByPeriod(deal, company));
    const off = sumOf(before.entries(), ([period, was]) =>
      Math.abs(at(after, period) - was - sumOf(apart, (profits) => at(profits, period) - was)),
    );
    return off <= MONEY_TOLERANCE.absolute + MONEY_TOLERANCE.relative * sumOf(before, Math.abs);
  });
}

export function profitByPeriod({ chain, statements }: Replay, company: Company): number[] {
  const lines = Object.values(statements.of(company));
  return chain.periods.map((_, period) => sumOf(lines, (amounts) => at(amounts, period)));
}
