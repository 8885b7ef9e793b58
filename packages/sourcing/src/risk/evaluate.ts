import { at, zip } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import type { RiskCase } from '@chainplan/tables';
import { isWhole } from '../whole-parts.js';
import { buildSupplyBase, type Supplier } from './supply-base.js';

export interface Share {
  supplier: string;
  share: number;
}

export interface Outcome {
  units: number;
  probability: number;
}

export interface RiskEvaluation {
  /** The expected cost over the cheapest offer; the sum of `costs`. */
  objective: number;
  allocation: Share[];
  costs: { premiums: number; emergency: number; loss: number; administration: number };
  /** The demand at the cheapest offer, which every plan pays beside its objective. 0 unless the case gives full prices. */
  baseCost: number;
  /** The units not received. Where there are too many outcomes to list, each row is the mean of a band. */
  shortfall: Outcome[];
}

const MOST_OUTCOMES = 4096;
const BANDS = 100;
/** A smaller part of demand is rounding, not a shortfall. */
const TRACE = 1e-10;

/** Replays an allocation without a solver. Every supplier that it lists costs its administration. */
export function evaluateRisk(riskCase: RiskCase, allocation: Share[]): RiskEvaluation {
  const { demand, lossCost, emergencyCost, basePrice, suppliers, steps, mostSuppliers } = buildSupplyBase(riskCase);
  const used = allocation.flatMap(({ supplier, share }) => {
    const known = suppliers.find(({ id }) => id === supplier);
    return known ? { ...known, share } : [];
  });
  const sound =
    used.length === allocation.length && used.every(({ share }) => share >= 0 && isWhole(share * (steps ?? 0)));
  if (!sound || used.length > mostSuppliers || Math.abs(sumOf(used, ({ share }) => share) - 1) > 1e-6)
    throw new RangeError('The allocation breaks the rules of its case.');

  const middle = used.length >> 1;
  const shortfall = shortfalls(supplyOf(used.slice(0, middle)), supplyOf(used.slice(middle))).map((outcome) => ({
    ...outcome,
    units: outcome.units * demand,
  }));
  const lost = sumOf(shortfall, ({ units, probability }) => units * probability);
  const missing = demand * sumOf(used, ({ share, failureProbability }) => share * failureProbability);
  const costs = {
    premiums:
      demand * sumOf(used, ({ share, failureProbability, unitCost }) => share * (1 - failureProbability) * unitCost),
    emergency: emergencyCost * Math.max(0, missing - lost),
    loss: lossCost * lost,
    administration: sumOf(used, ({ adminCost }) => adminCost),
  };
  return { objective: total(Object.values(costs)), allocation, costs, baseCost: basePrice * demand, shortfall };
}

/** The part of demand that these suppliers can deliver between them, least first. */
function supplyOf(suppliers: (Supplier & { share: number })[]): Outcome[] {
  return suppliers.reduce(
    (outcomes, { share, flexibility, failureProbability: fails }) =>
      merged(
        outcomes.flatMap(({ units, probability }) => [
          { units, probability: probability * fails },
          { units: Math.min(1, units + share * (1 + flexibility)), probability: probability * (1 - fails) },
        ]),
      ),
    [{ units: 0, probability: 1 }],
  );
}

function merged(outcomes: Outcome[]): Outcome[] {
  const distinct: Outcome[] = [];
  for (const outcome of outcomes.filter(({ probability }) => probability > 0).sort((a, b) => a.units - b.units)) {
    const last = distinct.at(-1);
    if (last && outcome.units - last.units < 1e-12) last.probability += outcome.probability;
    else distinct.push(outcome);
  }
  return distinct;
}

function shortfalls(some: Outcome[], others: Outcome[]): Outcome[] {
  if (some.length * others.length <= MOST_OUTCOMES) {
    const pair = (a: Outcome, b: Outcome): Outcome => {
      const short = 1 - a.units - b.units;
      return { units: short > TRACE ? short : 0, probability: a.probability * b.probability };
    };
    return merged(some.flatMap((a) => others.map((b) => pair(a, b))));
  }
  const tails = Array.from({ length: BANDS + 1 }, (_, band) => beyond(band / BANDS + TRACE, some, others));
  const bands = zip(tails.slice(0, -1), tails.slice(1)).map(([tail, next], band) => {
    const probability = tail.probability - next.probability;
    const mean = (tail.expected - next.expected) / probability;
    return { units: Math.min((band + 1) / BANDS, Math.max(band / BANDS, mean)), probability };
  });
  return merged([{ units: 0, probability: 1 - at(tails, 0).probability }, ...bands]);
}

/** The chance of a shortfall above `level`, and what such shortfalls add to the expected one. */
function beyond(level: number, some: Outcome[], others: Outcome[]): { probability: number; expected: number } {
  const tail = { probability: 0, expected: 0 };
  let [next, chance, supplied] = [0, 0, 0];
  for (const { units, probability } of some.toReversed()) {
    for (let other; (other = others[next]) && 1 - units - other.units > level; next++) {
      chance += other.probability;
      supplied += other.probability * other.units;
    }
    tail.probability += probability * chance;
    tail.expected += probability * ((1 - units) * chance - supplied);
  }
  return tail;
}
