import { at, zip } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import type { MakeOrBuyCase } from '@chainplan/tables';
import { type Effort, type Proof, proofOf } from '../proof.js';
import { evaluateLine, type LineEvaluation, type SourceShare } from './evaluate.js';
import { baseMix, buildLine, type Line, type Mix, plannedCost, unitsOf } from './line.js';
import { searchMixes } from './search.js';

/** The decision of least unit and fixed cost, failures ignored. */
export interface BaseDecision {
  /** Its true expected cost. */
  cost: number;
  /** What it seems to cost. */
  plannedCost: number;
  /** What choosing it costs over the best plan, as a part of that plan's cost. Null when that plan is free and this is not. */
  error: number | null;
  costs: LineEvaluation['costs'];
  allocation: SourceShare[];
}

export interface LineSolution extends Proof, LineEvaluation {
  base: BaseDecision;
}

export function solveLine(lineCase: MakeOrBuyCase, effort: Effort): LineSolution {
  const line = buildLine(lineCase);
  const { mixes, bound } = searchMixes(line, effort);
  const best = evaluateLine(lineCase, allocationOf(lineCase, line, mixes));
  const baseMixes = line.stages.map((stage) => baseMix(line, stage));
  const { objective: cost, costs, allocation } = evaluateLine(lineCase, allocationOf(lineCase, line, baseMixes));
  const base = {
    cost,
    plannedCost: sumOf(zip(line.stages, baseMixes), ([stage, mix]) => plannedCost(line, stage, mix)),
    error: cost <= best.objective ? 0 : best.objective > 0 ? cost / best.objective - 1 : null,
    costs,
    allocation,
  };
  return { ...proofOf(best.objective, bound, effort.gap), ...best, base };
}

/** By stage, and within one in the order of the case. */
function allocationOf({ sources: rows }: MakeOrBuyCase, line: Line, mixes: Mix[]): SourceShare[] {
  return zip(line.stages, mixes).flatMap(([stage, mix]) => {
    const [parts, all] = line.whole ? [unitsOf(line, stage, mix), line.demand] : [mix, line.steps];
    return rows.flatMap((row) => {
      const part =
        row.stage === stage.id &&
        at(
          parts,
          stage.sources.findIndex(({ id }) => id === row.id),
        );
      return part ? { stage: stage.id, source: row.id, share: part / all } : [];
    });
  });
}
