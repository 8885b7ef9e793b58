import { checkCase } from '@chainplan/tables';

/** Numbers from 0 to 1 that repeat with their seed. */
function randomFrom(seed) {
  let state = seed * 7919 + 1;
  return (low, high) => {
    state = (state * 48271) % 2147483647;
    return +(low + (state / 2147483647) * (high - low)).toFixed(3);
  };
}

export function inventedSupplyBase(count, seed = 1, patch = {}) {
  const between = randomFrom(seed);
  const suppliers = Array.from({ length: count }, (_, i) => ({
    id: `S${i + 1}`,
    failureProbability: between(0.005, 0.07),
    unitCost: between(0, 1.2),
    adminCost: between(70, 400),
    flexibility: between(0.1, 0.9),
  }));
  return checkCase({ kind: 'supplier-risk', demand: 1000, lossCost: 50, emergencyCost: 10, suppliers, ...patch });
}

export function inventedLine(stageCount, sourceCount, seed = 1, patch = {}) {
  const between = randomFrom(seed);
  const stages = Array.from({ length: stageCount }, (_, i) => ({ id: `stage-${i + 1}` }));
  const sources = stages.flatMap(({ id: stage }) =>
    Array.from({ length: sourceCount }, (_, i) => ({
      stage,
      id: `source-${i + 1}`,
      internal: i === 0,
      unitCost: between(10, 25),
      fixedCost: i === 0 ? 0 : 100,
      emergencyCost: between(40, 110),
      failureProbability: between(0.005, 0.06),
      flexibility: between(0.1, 0.9),
    })),
  );
  return checkCase({ kind: 'make-or-buy', demand: 100, lossCost: 60 * stageCount, stages, sources, ...patch });
}
