import { at, zip } from '@chainplan/lists';
import { type FilledRow, fillRow, type MakeOrBuyCase, makeOrBuyLayout } from '@chainplan/tables';

export type Source = FilledRow<typeof makeOrBuyLayout.tables.sources>;

export interface Stage {
  id: string;
  /** The fewest steps that stay in-house. */
  internalSteps: number;
  /** Cheapest first. */
  sources: Source[];
}

/** A make-or-buy case with its defaults put in. */
export interface Line {
  demand: number;
  lossCost: number;
  /** How many steps make up the whole demand. */
  steps: number;
  stages: Stage[];
}

/** The steps of demand that each of a stage's sources gets. */
export type Mix = readonly number[];

export function buildLine({ demand, lossCost, step, stages, sources }: MakeOrBuyCase): Line {
  const steps = Math.round(1 / (step ?? makeOrBuyLayout.header.step.default));
  return {
    demand,
    lossCost,
    steps,
    stages: stages.map(({ id, minInternalShare = 0 }) => ({
      id,
      internalSteps: Math.max(0, Math.ceil(minInternalShare * steps - 1e-9)),
      sources: sources
        .filter(({ stage }) => stage === id)
        .map((row) => fillRow(makeOrBuyLayout.tables.sources, row, 0))
        .sort((a, b) => a.unitCost - b.unitCost),
    })),
  };
}

export function keepsEnoughInHouse({ sources, internalSteps }: Stage, mix: Mix): boolean {
  return sources.reduce((sum, { internal }, i) => sum + (internal ? at(mix, i) : 0), 0) >= internalSteps;
}

/** What a mix costs if nothing fails. */
export function plannedCost({ demand, steps }: Line, { sources }: Stage, mix: Mix): number {
  const costOf = ({ fixedCost, unitCost }: Source, taken: number): number =>
    fixedCost + (unitCost * demand * taken) / steps;
  return zip(sources, mix).reduce((sum, [source, taken]) => sum + (taken > 0 ? costOf(source, taken) : 0), 0);
}

/** The mix of least unit and fixed cost. It is one source, or the least in-house share and one source for the rest. */
export function baseMix(line: Line, stage: Stage): Mix {
  const { sources, internalSteps } = stage;
  const keepers = internalSteps === 0 ? [0] : sources.flatMap(({ internal }, i) => (internal ? i : []));
  const mixes = keepers.flatMap((keeper) =>
    sources.map((_, taker) =>
      sources.map((_, i) => (i === keeper ? internalSteps : 0) + (i === taker ? line.steps - internalSteps : 0)),
    ),
  );
  return mixes.reduce((best, mix) => (plannedCost(line, stage, mix) < plannedCost(line, stage, best) ? mix : best));
}
