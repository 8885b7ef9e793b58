import { zip } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import type { MakeOrBuyCase } from '@chainplan/tables';
import { isWhole } from '../whole-parts.js';
import { buildLine, keepsEnoughInHouse, type Source } from './line.js';

export interface SourceShare {
  stage: string;
  source: string;
  share: number;
}

export interface LineEvaluation {
  /** The expected cost; the sum of `costs`. */
  objective: number;
  allocation: SourceShare[];
  costs: { work: number; fixed: number; emergency: number; loss: number };
  /** The units that each stage is expected to pass on. */
  outputs: { stage: string; units: number }[];
}

type Allotted = Source & { units: number };

/** Replays an allocation without a solver, carrying the distribution of units from stage to stage. */
export function evaluateLine(lineCase: MakeOrBuyCase, allocation: SourceShare[]): LineEvaluation {
  const { demand, lossCost, steps, whole, stages } = buildLine(lineCase);
  const parts = whole ? demand : steps;
  const costs = { work: 0, fixed: 0, emergency: 0, loss: 0 };
  let entering = new Map([[demand, 1]]);
  const outputs = stages.map((stage) => {
    const shares = stage.sources.map(
      ({ id }) => allocation.find((row) => row.stage === stage.id && row.source === id)?.share ?? 0,
    );
    const mix = shares.map((share) => Math.round(share * parts));
    const onGrid = shares.every((share) => share >= 0 && isWhole(share * parts));
    const least = { ...stage, internalSteps: (stage.internalSteps * parts) / steps };
    if (!onGrid || total(mix) !== parts || !keepsEnoughInHouse(least, mix))
      throw new RangeError('The allocation breaks the rules of its case.');

    const used = zip(stage.sources, shares, mix).flatMap(([source, share, taken]) =>
      taken ? { ...source, units: share * demand } : [],
    );
    costs.fixed += sumOf(used, ({ fixedCost }) => fixedCost);
    const leaving = new Map<number, number>();
    for (const { working, chance } of eventsOf(used)) {
      const turns = turnsOf(working);
      const most = sumOf(turns, ({ units }) => units);
      for (const [units, probability] of entering) {
        let left = units;
        for (const turn of turns) {
          const worked = Math.min(left, turn.units);
          costs.work += probability * chance * worked * turn.unitCost;
          costs.emergency += probability * chance * worked * turn.emergencyCost;
          left -= worked;
        }
        const passed = Math.min(units, most);
        leaving.set(passed, (leaving.get(passed) ?? 0) + probability * chance);
      }
    }
    entering = leaving;
    return { stage: stage.id, units: sumOf(leaving, ([units, probability]) => units * probability) };
  });
  costs.loss = lossCost * sumOf(entering, ([units, probability]) => (demand - units) * probability);
  return { objective: total(Object.values(costs)), allocation, costs, outputs };
}

function eventsOf(sources: Allotted[]): { working: Allotted[]; chance: number }[] {
  return sources.reduce(
    (events, source) =>
      events
        .flatMap(({ working, chance }) => [
          { working, chance: chance * source.failureProbability },
          { working: [...working, source], chance: chance * (1 - source.failureProbability) },
        ])
        .filter(({ chance }) => chance > 0),
    [{ working: [] as Allotted[], chance: 1 }],
  );
}

/** First the allocations, cheapest first; then the flexibility, cheapest first. */
function turnsOf(working: Allotted[]): Allotted[] {
  const cheapestFirst = (turns: Allotted[]): Allotted[] =>
    turns.sort((a, b) => a.unitCost + a.emergencyCost - (b.unitCost + b.emergencyCost));
  return [
    ...cheapestFirst(working.map((source) => ({ ...source, emergencyCost: 0 }))),
    ...cheapestFirst(working.map((source) => ({ ...source, units: source.units * source.flexibility }))),
  ];
}
