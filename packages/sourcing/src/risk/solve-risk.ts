import { at, Lookup, zip } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import type { RiskCase } from '@chainplan/tables';
import { type Effort, type Proof, proofOf } from '../proof.js';
import { evaluateRisk, type RiskEvaluation, type Share } from './evaluate.js';
import { type Found, SupplierSearch } from './search.js';
import { MOST_SUPPLIERS_USED } from './shortfall-cut.js';
import { buildSupplyBase } from './supply-base.js';

export interface CountPlan {
  count: number;
  cost: number;
  /** No plan with so many suppliers costs less. */
  proven: boolean;
  /** A share of 0 is a supplier that is kept, and paid for, only to make up the number. */
  allocation: Share[];
}

export interface RiskSolution extends Proof, RiskEvaluation {
  byCount: CountPlan[];
  singleSource: { supplier: string; cost: number; saving: number };
}

/** The plans for other numbers of suppliers are an aside, so all together get only this much work: a few seconds. */
const WORK_FOR_COUNTS = 240_000_000;
/** Larger numbers of suppliers are listed only as far as one beyond the best. */
const COUNTS_LISTED = 16;

/** The best allocation alone. */
export function optimiseRisk(riskCase: RiskCase, effort: Effort): Proof & RiskEvaluation {
  const search = new SupplierSearch(buildSupplyBase(riskCase));
  const bound = search.optimise(effort);
  return bestOf(riskCase, search, bound, effort);
}

/** The best allocation, with the best for each number of suppliers beside it. */
export function solveRisk(riskCase: RiskCase, effort: Effort): RiskSolution {
  const base = buildSupplyBase(riskCase);
  const search = new SupplierSearch(base);
  const bound = search.optimise(effort);
  const most = Math.min(base.mostSuppliers, MOST_SUPPLIERS_USED, Math.max(COUNTS_LISTED, search.best.kept.length + 1));
  const byCount: CountPlan[] = [];
  for (let count = 1, workLeft = WORK_FOR_COUNTS; count <= most; count++) {
    const part = effort.limitedTo((2 * workLeft) / (most - count + 2));
    const floor = count === 1 ? Infinity : Math.max(bound, search.optimiseCount(count, part));
    workLeft = Math.max(0, workLeft - part.work);
    const found = search.byCount.get(count);
    if (!found) continue;
    const { objective: cost, allocation } = evaluateRisk(riskCase, allocationOf(riskCase, found));
    byCount.push({ count, cost, allocation, proven: proofOf(cost, floor, effort.gap).status === 'optimal' });
  }
  const best = bestOf(riskCase, search, bound, effort);
  const { cost, allocation } = at(byCount, 0);
  return {
    ...best,
    byCount,
    singleSource: { supplier: at(allocation, 0).supplier, cost, saving: Math.max(0, cost - best.objective) },
  };
}

function bestOf(riskCase: RiskCase, { best }: SupplierSearch, bound: number, { gap }: Effort): Proof & RiskEvaluation {
  const evaluation = evaluateRisk(
    riskCase,
    allocationOf(riskCase, best).filter(({ share }) => share > 0),
  );
  return { ...proofOf(evaluation.objective, bound, gap), ...evaluation };
}

function allocationOf({ suppliers, whole }: RiskCase, { kept, shares }: Found): Share[] {
  const byId = new Lookup(zip(kept, shares).map(([{ id }, share]) => [id, whole ? share : tidy(share)]));
  return suppliers.flatMap(({ id }) => (byId.has(id) ? { supplier: id, share: byId.of(id) } : []));
}
