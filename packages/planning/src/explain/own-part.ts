import { solve, type SolveOptions, TimeBudget } from '@chainplan/solver';
import { buildChain } from '../chain/build-chain.js';
import type { Chain } from '../chain/chain.js';
import { jointScope, type Limit } from '../model/limits.js';
import { Decisions } from '../plan/decisions.js';
import { finder } from '../plan/plan.js';
import { statedModel } from './stated-model.js';
import { type Reasons, whyNoPlan } from './why-no-plan.js';

/**
 * Why the whole chain has no plan within some limits, as one company may hear it. If it could not keep them whatever
 * its partners did, the fixes have amounts: those are the least that its own rules need.
 */
export async function whyNoPlanFor(
  company: string,
  chain: Chain,
  limits: readonly Limit[],
  { solver, signal, timeLimit }: SolveOptions,
): Promise<Reasons> {
  const budget = new TimeBudget(timeLimit);
  const within = (part: number): SolveOptions => ({ solver, signal, timeLimit: budget.left * part });
  const sharedMarketOf = finder(chain.markets.filter(({ owners }) => owners.length > 1));
  // Partners might serve all of a shared market.
  const markets = chain.source.markets.map((row) =>
    sharedMarketOf(row) && row.unmet === 'forbidden' ? { ...row, unmet: 'lost' as const } : row,
  );
  // A carrier might have room for anything.
  const carriers = new Set(chain.routes.flatMap((route) => (route.company.id === company ? [] : route.id)));
  const lanes = chain.source.lanes.map((row) => (carriers.has(row.route ?? '') ? { ...row, route: undefined } : row));
  const own = buildChain({ ...chain.source, markets, lanes });
  const members = new Set(own.companies.filter(({ id }) => id === company));
  const ownLimits = limits.filter(({ decision, at }) => decision !== 'loads' || !carriers.has(at['route'] ?? ''));
  const scope = { ...jointScope(own, ownLimits), members, outsiders: new Decisions(own) };
  // The ordinary model would take a quantity that is fixed with an outsider as given, whatever the lane's terms.
  const stated = statedModel({ chain: own, scope });
  return stated && (await solve(stated.model, within(0.3))).status === 'infeasible'
    ? whyNoPlan({ chain: own, scope }, within(1))
    : whyNoPlan({ chain, scope: jointScope(chain, limits) }, within(1), company);
}
