import { isSolved, solve, sum } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { PlanOptions } from '../find-plan.js';
import { formulate } from '../model/formulate.js';
import type { Limit } from '../model/limits.js';
import { departuresOf } from '../model/owed.js';
import { wholeChain } from '../model/scope.js';
import { tidy } from '../numbers.js';
import { aloneScope } from '../plan-alone.js';

/** By a commitment's id, the least that takes the place of its own. */
export type Floors = Record<string, number>;

/** Of a floor: a smaller miss is a solver's noise. */
const NOISE = 1e-7;

function hasHardFloors({ commitments = [] }: ChainCase): boolean {
  return commitments.some(({ least, shortfallPrice }) => least && shortfallPrice === undefined);
}

/**
 * The hard floors that no plan can keep, each lowered to what is within reach; together by as small a part as can be.
 * With `alone`, those that this company cannot keep as their buyer. None if the search ends before it knows.
 */
export async function floorsInReach(
  chainCase: ChainCase,
  { solver, signal, timeLimit }: PlanOptions,
  alone?: { company: string; orders: readonly Limit[] },
): Promise<Floors> {
  if (!hasHardFloors(chainCase)) return {};
  const chain = buildChain(chainCase);
  const hard = chain.commitments.filter(({ least, shortfallPrice }) => least > 0 && shortfallPrice === undefined);
  const floors = hard.filter(({ buyer }) => !alone || buyer.id === alone.company);
  const scope = alone ? aloneScope(chain, alone.company, alone.orders) : wholeChain(chain);
  const { model: whole, shipped } = formulate(chain, scope);
  const model = whole.withSameVariables();
  for (const { terms, lower, upper, tag, place } of whole.rows)
    if (tag.rule !== 'commitmentLeast') model.between(terms, lower, upper, tag, place);
  const parts = floors.map((subject) => {
    const kept = model.variable({ upper: subject.least, scale: subject.least });
    for (const scenario of chain.scenarios) {
      const taken = sum(departuresOf(subject, scenario).map(({ lane, when }) => shipped(lane, when)));
      model.atMost(kept, taken, { rule: 'commitmentLeast', subject, when: { period: subject.last, scenario } });
    }
    model.earn(kept.times(100 / subject.least));
    return { subject, kept };
  });
  const solution = await solve(model, { solver, signal, timeLimit, gap: 0 });
  if (!isSolved(solution) || solution.status !== 'optimal') return {};
  return Object.fromEntries(
    parts.flatMap(({ subject: { id, least }, kept }) => {
      const reach = solution.value(kept);
      return reach < least * (1 - NOISE) ? [[id, Math.max(0, tidy(reach))]] : [];
    }),
  );
}

export function withFloors(chainCase: ChainCase, floors: Floors): ChainCase {
  const commitments = chainCase.commitments?.map((row) => ({ ...row, least: floors[row.id] ?? row.least }));
  return { ...chainCase, commitments };
}
