import { at, zip } from '@chainplan/lists';
import { type FilledRow, fillRow, type MakeOrBuyCase, makeOrBuyLayout } from '@chainplan/tables';
import { wholeParts } from '../whole-parts.js';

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
  whole: boolean;
  stages: Stage[];
}

/** The steps of demand that each of a stage's sources gets. */
export type Mix = readonly number[];

export function buildLine(lineCase: MakeOrBuyCase): Line {
  const { demand, lossCost, step, stages, sources } = lineCase;
  const whole = !!lineCase.whole && demand > 0;
  // No step is smaller than a whole unit.
  const steps = Math.min(Math.round(1 / (step ?? makeOrBuyLayout.header.step.default)), whole ? demand : Infinity);
  return {
    demand,
    lossCost,
    steps,
    whole,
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

/** The units that each source gets. Whole ones are rounded in favour of those in-house, which so keep their least share. */
export function unitsOf({ demand, steps, whole }: Line, { sources }: Stage, mix: Mix): number[] {
  if (!whole) return mix.map((taken) => (demand * taken) / steps);
  const stepsOf = (inHouse: boolean): number[] =>
    sources.map(({ internal }, i) => (internal === inHouse ? at(mix, i) : 0));
  const parts = wholeParts([...stepsOf(true), ...stepsOf(false)], demand);
  return sources.map(({ internal }, i) => at(parts, internal ? i : sources.length + i));
}

/** What a mix costs if nothing fails. */
export function plannedCost(line: Line, stage: Stage, mix: Mix): number {
  return zip(stage.sources, mix, unitsOf(line, stage, mix)).reduce(
    (sum, [{ fixedCost, unitCost }, taken, units]) => sum + (taken > 0 ? fixedCost + unitCost * units : 0),
    0,
  );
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
