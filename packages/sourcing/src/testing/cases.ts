import { readFileSync } from 'node:fs';
import { checkCase } from '@chainplan/tables';
import fc from 'fast-check';

export function example(name, patch = {}) {
  const file = new URL(`../../../../examples/sourcing/${name}.json`, import.meta.url);
  return checkCase({ ...JSON.parse(readFileSync(file, 'utf8')), ...patch });
}

/** Runs a check on seeded cases. `make` gets `pick`, which draws one of its arguments. */
export function forCases(numRuns, make, check) {
  const cases = fc.gen().map(
    (draw) =>
      (...values) =>
        values[draw(() => fc.noBias(fc.nat(values.length - 1)))],
  );
  const property = fc.asyncProperty(cases, (pick) => {
    const made = checkCase(JSON.parse(JSON.stringify(make(pick))));
    return Promise.resolve()
      .then(async () => void (await check(made)))
      .catch((cause) => Promise.reject(new Error(`${cause.message}\n${JSON.stringify(made)}`, { cause })));
  });
  return fc.assert(property, { seed: 2027, numRuns, endOnFailure: true });
}

const some = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const failure = (pick) => ({
  failureProbability: pick(0, 1, 0.01, 0.03, 0.05, 0.1, 0.2, 0.5),
  flexibility: pick(0, 0.1, 0.25, 0.5, 1, 3),
});

export function randomRisk(pick, count = pick(1, 2, 3, 4, 5)) {
  const lossCost = pick(0, 10, 50, 50, 400);
  return {
    kind: 'supplier-risk',
    demand: pick(0, 100, 1000, 1000, 1e6),
    lossCost,
    emergencyCost: lossCost * pick(0, 0.1, 0.2, 0.5, 1),
    maxSuppliers: pick(undefined, undefined, undefined, 1, 2, 3),
    suppliers: some(count, (i) => ({
      id: `S${i}`,
      unitCost: pick(0, 0, 0.2, 1, 3, 60),
      adminCost: pick(0, 5, 30, 200),
      ...failure(pick),
    })),
  };
}

export function randomLine(pick) {
  const [stageCount, most, step] = pick([1, 4, 0.2], [2, 3, 0.25], [2, 2, 0.1], [3, 2, 0.25], [4, 2, 0.5], [2, 3, 1]);
  const stages = some(stageCount, (i) => ({ id: `stage-${i}`, minInternalShare: pick(0, 0, 0, 0.3, 0.5, 1) }));
  const sources = stages.flatMap(({ id: stage }) =>
    some(pick(1, most, most, most), (i) => ({
      stage,
      id: `source-${i}`,
      internal: i === 0 || pick(false, false, true),
      unitCost: pick(0, 5, 10, 12, 30),
      fixedCost: pick(0, 0, 40, 300),
      emergencyCost: pick(0, 10, 90),
      ...failure(pick),
    })),
  );
  return { kind: 'make-or-buy', demand: pick(0, 7, 100, 100), lossCost: pick(0, 15, 100, 900), step, stages, sources };
}

/** Demands, lots and tiers are all multiples of 10, so that orders often land exactly on a tier's edge. */
export function randomTender(pick, inLots) {
  const [periodCount, pairs] = pick(
    [1, ['A x', 'A y', 'B x', 'B y']],
    [1, ['A x', 'B x', 'C x']],
    [2, ['A x', 'B x']],
    [2, ['A x', 'A y']],
    [4, ['A x']],
  );
  const series = (...values) => some(periodCount, () => pick(...values));
  const maybe = (...values) => (pick(true, false, false) ? pick(...values) : undefined);
  const offers = pairs.map((pair) => {
    const lotSize = inLots ? pick(10, 10, 20, 30) : maybe(10, 20);
    return {
      supplier: pair[0],
      item: pair[2],
      lotSize,
      ...(lotSize && pick(true, false) ? { lotPrice: pick(50, 100) } : { price: series(0, 4, 5, 5, 8, 10) }),
      capacity: inLots ? pick(20, 40, 45, 50) : maybe(20, 40),
      capacityUse: maybe(0, 0.5, 2),
      leadTime: periodCount > 1 && pick(0, 0, 0, 1) ? 1 : 0,
      defectRate: pick(0, 0, 0.02, 0.1, 1),
      onTimeRate: pick(1, 1, 0.95, 0.8, 0),
    };
  });
  const ids = (field) => [...new Set(offers.map((offer) => offer[field]))];
  const discounts = ids('supplier').flatMap((supplier) =>
    pick([], [undefined], [undefined], ids('item'), ids('item')).flatMap((item) => {
      const type = pick('all-units', 'all-units', 'incremental');
      return pick([20], [30], [0, 20], [10, 40], [20, 30, 50]).map((units) => ({
        supplier,
        item,
        type,
        from: item ? units : 5 * units,
        rate: pick(0, 0.1, 0.2, 0.5, 1),
      }));
    }),
  );
  return {
    kind: 'procurement',
    periods: some(periodCount, (t) => `p${t}`),
    items: ids('item').map((id) => ({
      id,
      demand: series(0, 10, 20, 30),
      initial: pick(0, 10, 30),
      holdingCost: pick(0, 0.5, 3),
      maxStock: maybe(0, 10, 30),
      safetyStock: pick(true, false, false, false) ? series(0, 10) : undefined,
      backorderCost: maybe(0, 3, 20),
      maxDefectRate: maybe(0, 0.02, 0.05),
      defectPenalty: maybe(0, 40),
      minOnTimeRate: maybe(0.9, 1),
      latePenalty: maybe(0, 25),
    })),
    suppliers: ids('supplier').map((id) => ({ id, orderCost: series(0, 0, 15, 60), capacity: maybe(3, 30, 50) })),
    offers,
    discounts,
  };
}

/** One item for one period, from these offers. */
export function smallTender(item, offers, more = {}) {
  return checkCase({
    kind: 'procurement',
    periods: ['p1'],
    items: [{ id: 'bolt', ...item }],
    suppliers: offers.map(({ supplier }) => ({ id: supplier })),
    offers: offers.map((offer) => ({ item: 'bolt', ...offer })),
    ...more,
  });
}
