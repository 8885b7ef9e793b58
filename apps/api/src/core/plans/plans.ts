import {
  type Explanation,
  type Money,
  type PlanView,
  readMoney,
  type Snapshot,
  tripsOfCarriers,
  viewsOf,
  writeMoney,
} from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import {
  type BaselinePlan,
  type Breach,
  type Cents,
  type ChainSolution,
  changesBetween,
  type Evaluation,
  type Outcome as PlannedOutcome,
  toCents,
  type Floors,
  withFloors,
} from '@chainplan/planning';
import type { Baseline as PrivateBaseline, PrivatePlan, ValuedDeal } from '@chainplan/private';
import { checkJoinedCase } from '@chainplan/tables';
import type { Plan, Prisma } from '../../generated/client.js';
import { type Transaction } from '../../platform/database/database.js';
import { insertRows } from '../../platform/database/rows.js';
import type { Change } from '../cycles/change.js';

/** A member's money under a proposal. */
export type Outcome = Record<'baseline' | 'joint' | 'share' | 'compensation' | 'final', Money>;

/** A member's bound on one of its lines. Stored in the chain's units, and shown in the viewer's. */
export interface Bound {
  member: string;
  lineKey: string;
  period: string;
  least: number | null;
  most: number | null;
}

export interface Sharing {
  /** The one that gave the shares. */
  rule: string;
  error: Money;
  stable: boolean | null;
}

/** Every member's figures, with what the solve that made the plan knew of it. */
export type WholeEvaluation = Evaluation &
  Partial<ChainSolution & BaselinePlan & Pick<PrivatePlan, 'agreements'>> & {
    breaches?: Breach[];
    /** Those of commitments that were out of reach or partly refused, as they were lowered for this plan. */
    floors?: Floors;
    deal?: PrivatePlan['deal'] & Partial<PrivateBaseline & ValuedDeal>;
  };

export function moneyOf(amount: number): Money {
  return writeMoney(toCents(amount));
}

export function centsOf(amount: Prisma.Decimal): Cents {
  return readMoney(amount.toFixed(2));
}

interface NewPlan extends Omit<Prisma.PlanUncheckedCreateInput, 'cycleId' | 'number' | 'whole' | 'views'> {
  snapshot: Snapshot;
  evaluation: Evaluation;
  /** By member. */
  explanations: ReadonlyMap<string, Explanation>;
  outcomes?: PlannedOutcome[];
  /** For each company of the evaluation. */
  carried?: Cents[];
  /** Of a proposal: every member's view of the baseline. */
  baselineViews?: Iterable<PlanView>;
  floors?: Floors;
  bounds?: Bound[];
  /** The bounds that a member may see, in its own units. */
  boundsFor?: (code: string) => Bound[];
}

/** Writes the next version of its kind: the whole for the server, and for each member the view that is cut out for it. */
export async function savePlan(
  change: Change,
  {
    snapshot,
    evaluation,
    explanations,
    outcomes,
    carried,
    baselineViews = [],
    floors,
    bounds = [],
    boundsFor,
    ...data
  }: NewPlan,
): Promise<{ plan: Plan; views: Map<string, PlanView> }> {
  const { tx, cycle } = change;
  const number =
    1 + (await tx.plan.count({ where: { cycleId: cycle.id, kind: data.kind, ownerId: data.ownerId ?? null } }));
  const views = viewsOf(snapshot, evaluation);
  const [before, now] = [tripsOfCarriers(baselineViews), tripsOfCarriers(views.values())];
  const plan = await tx.plan.create({
    data: {
      ...data,
      cycleId: cycle.id,
      number,
      tripsSaved: before === null || now === null ? null : Math.round(before - now),
    },
  });
  await insertRows(tx, 'WholePlan', [
    { planId: plan.id, evaluation: { ...evaluation, floors, version: 2 }, limits: bounds },
  ]);
  const explained = new Lookup(explanations);
  for (const [code, view] of views) {
    const figures = outcomes?.find(({ id }) => id === code);
    const outcome: Outcome | undefined = figures && {
      baseline: moneyOf(figures.baseline),
      joint: moneyOf(figures.joint),
      share: moneyOf(figures.share),
      compensation: moneyOf(figures.compensation),
      final: moneyOf(figures.final),
    };
    await insertRows(tx, 'PlanView', [
      {
        planId: plan.id,
        companyId: change.memberWith(code).companyId,
        profit: view.profit,
        carried: writeMoney(carried?.[evaluation.companies.findIndex(({ id }) => id === code)] ?? 0n),
        outcome: outcome ?? null,
        limits: boundsFor?.(code) ?? [],
        view,
        explanation: explained.of(code),
      },
    ]);
  }
  return { plan, views };
}

/** How many lanes between members a proposal changes. Not known where agents keep their data. */
export function countChanges(snapshot: Snapshot, baseline: Evaluation, joint: Evaluation): number | undefined {
  return snapshot.outlined
    ? undefined
    : changesBetween(checkJoinedCase(snapshot.chainCase), baseline.plan, joint.plan).length;
}

const LATEST_FIRST: Prisma.PlanOrderByWithRelationInput[] = [{ cycle: { number: 'desc' } }, { number: 'desc' }];

export function latestPlan(tx: Transaction, where: Prisma.PlanWhereInput): Promise<Plan | null> {
  return tx.plan.findFirst({ where, orderBy: LATEST_FIRST });
}

export function latestPlanOrThrow(tx: Transaction, where: Prisma.PlanWhereInput): Promise<Plan> {
  return tx.plan.findFirstOrThrow({ where, orderBy: LATEST_FIRST });
}

/** The latest that a joint solve has made. Counters keep its baseline, and its proportions. */
export function uncounteredProposal(tx: Transaction, cycleId: string): Promise<Plan> {
  return latestPlanOrThrow(tx, { cycleId, kind: 'PROPOSAL', counteredBy: null });
}

export async function viewIn(tx: Transaction, planId: string, companyId: string): Promise<PlanView> {
  return (await tx.planView.findUniqueOrThrow({ where: { planId_companyId: { planId, companyId } } })).view;
}

export async function wholeOf(
  tx: Transaction,
  planId: string,
): Promise<{ evaluation: WholeEvaluation; bounds: Bound[] }> {
  const { evaluation, limits } = await tx.wholePlan.findUniqueOrThrow({ where: { planId } });
  return { evaluation, bounds: limits };
}

/** The frozen input of the solve that made a plan. The caller knows which kind of solve that was. */
export async function inputOf<Input extends { snapshot: Snapshot }>(
  tx: Transaction,
  where: Prisma.PlanWhereInput,
): Promise<Input> {
  return (await tx.solveInput.findFirstOrThrow({ where: { solve: { plans: { some: where } } } })).input as Input;
}

/** The snapshot on which a cycle's latest baseline and its proposals rest. */
export async function snapshotOf(tx: Transaction, cycleId: string): Promise<Snapshot> {
  return snapshotAsSolved(tx, { id: (await latestPlanOrThrow(tx, { cycleId, kind: 'BASELINE' })).id });
}

/** The snapshot of the solve that made a plan, with the floors that it had to lower. */
export async function snapshotAsSolved(tx: Transaction, plan: Prisma.PlanWhereInput): Promise<Snapshot> {
  const { snapshot } = await inputOf(tx, plan);
  if (!snapshot.chainCase.commitments?.length) return snapshot;
  const { floors } = (await tx.wholePlan.findFirstOrThrow({ where: { plan } })).evaluation;
  return floors ? { ...snapshot, chainCase: withFloors(snapshot.chainCase, floors) } : snapshot;
}
