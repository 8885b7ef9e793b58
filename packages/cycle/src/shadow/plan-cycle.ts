import { at, lookupBy, zip } from '@chainplan/lists';
import {
  buildChain,
  type Cents,
  collaborate,
  type CollaborationOptions,
  eased,
  type Evaluation,
  isNoPlan,
  joinsCompanies,
  type NoPlan,
  type Plan,
  planBaseline,
  readPlan,
  sumOf,
  TimeBudget,
  toCents,
  total,
} from '@chainplan/planning';
import type { ChainCase } from '@chainplan/tables';
import { snapshotOf } from '../agreement/snapshot.js';
import { carriedForward, CarriedUnknown } from '../performance/carried.js';
import { type Agreed, type Delivery, settle } from '../performance/settlement.js';

export type Search = Pick<CollaborationOptions, 'solver' | 'gap' | 'signal' | 'timeLimit'>;

/** What stands in one cycle. */
export interface Standing {
  plan: Plan;
  /** Only where a proposal stands. */
  deal?: { agreed: Agreed[]; gain: number };
  /** The total of the cycle's baseline. */
  baseline: number;
  isProven: boolean;
  isCutShort: boolean;
  /** Why a gain was not looked for or not shared. */
  setback?: 'eased' | 'unsettled' | 'equalShares';
}

/** Where the members' stock leaves no baseline within the rules, as few give way as must. */
export async function planCycleAlone(window: ChainCase, options: Search): Promise<Standing | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const strict = await planBaseline(window, options);
  const isEased = isNoPlan(strict) && strict.status === 'infeasible';
  const found = isEased ? await planBaseline(eased(window), { ...options, timeLimit: budget.left }) : strict;
  if (isNoPlan(found)) return found;
  const { plan, objective: baseline, proven } = found;
  return { plan, baseline, isProven: proven, isCutShort: !proven, ...(isEased && { setback: 'eased' }) };
}

/** Of a cycle's time. The rest values what the firm periods carry forward. */
const FOR_THE_PROPOSAL = 0.6;

/** The proposal, as a cycle of the app finds and values it. `proportions` replace the rule's, which saves valuing groups. */
export async function planCycleTogether(
  window: ChainCase,
  options: CollaborationOptions,
  proportions?: readonly Cents[],
): Promise<Standing | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const { solver, gap, signal } = options;
  const within = (part: number): Search => ({ solver, gap, signal, timeLimit: part * budget.left });
  const rule = proportions ? 'equal' : options.rule;
  const found = await collaborate(window, { ...options, ...within(FOR_THE_PROPOSAL), rule, skipsStability: true });
  if (isNoPlan(found)) return found.status === 'infeasible' ? planCycleAlone(window, within(1)) : found;
  const { baseline, joint, companies, gain, sharing } = found;
  const proof = { baseline: baseline.objective, isProven: found.status === 'optimal', isCutShort: !!found.isCutShort };
  if (found.withheld) return { ...proof, plan: baseline.plan };
  try {
    const carried = await carriedForward(snapshotOf(window), baseline, joint, within(1));
    const agreed = companies.map(({ id, share }, i) => ({
      member: id,
      baseline: firmProfit(window, baseline, i),
      joint: firmProfit(window, joint, i) + at(carried, i),
      share: proportions?.[i] ?? toCents(share),
    }));
    const setback = sharing.rule === found.rule ? undefined : 'equalShares';
    return { ...proof, plan: joint.plan, deal: { agreed, gain }, setback };
  } catch (error) {
    if (!(error instanceof CarriedUnknown)) throw error;
    return { ...proof, plan: baseline.plan, isCutShort: proof.isCutShort || error.isCutShort, setback: 'unsettled' };
  }
}

function firmProfit({ firmPeriods = 1 }: ChainCase, { companies }: Evaluation, company: number): Cents {
  return toCents(sumOf(Object.values(at(companies, company).statement), (line) => total(line.slice(0, firmPeriods))));
}

/** What each member receives in the cycle's settlement. What left short of the plan counts as cancelled by both ends. */
export function settleCycle(window: ChainCase, { plan, deal }: Standing, done: Plan): Cents[] {
  if (!deal) return window.companies.map(() => 0n);
  const chain = buildChain(window);
  const scenario = chain.scenarios[0].id;
  const meant = readPlan(chain, { shipments: plan.shipments }).shipments;
  const left = readPlan(chain, { shipments: done.shipments.map((row) => ({ ...row, scenario })) }).shipments;
  const deliveries = chain.lanes.filter(joinsCompanies).flatMap((lane) =>
    zip(chain.scenarios[0].moments, lane.paid)
      .slice(0, window.firmPeriods)
      .map(([{ index }, price]): Delivery => {
        const missing = price * Math.max(0, meant.get(lane, index) - left.get(lane, index));
        const value = price * meant.get(lane, index);
        return { seller: lane.seller.id, buyer: lane.buyer.id, value, missing, cancelled: missing };
      }),
  );
  const accounts = lookupBy(settle(deal.agreed, deliveries, 0).accounts, ({ member }) => member);
  return window.companies.map(({ id }) => accounts.of(id).net);
}
