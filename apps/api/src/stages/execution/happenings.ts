import {
  type Consignment,
  type Happenings,
  type ManagedLane,
  replayActuals,
  type Replayed,
  type Snapshot,
} from '@chainplan/cycle';
import { type Evaluation, sumOf } from '@chainplan/planning';
import type { WholeCycle } from '../../core/cycles/change.js';
import { snapshotOf, wholeOf } from '../../core/plans/plans.js';
import type { Order, OrderStep, StepKind } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';

export type OrderWithSteps = Order & { steps: OrderStep[] };

/** What an order's steps of one kind add up to, in the chain's units; with `upTo`, only until that period. */
export function moved({ steps }: Pick<OrderWithSteps, 'steps'>, kind: StepKind, upTo?: string): number {
  return sumOf(steps, (step) =>
    step.kind === kind && (upTo === undefined || step.period <= upTo) ? step.quantity : 0,
  );
}

export interface Execution extends Happenings {
  snapshot: Snapshot;
  consignments: (OrderWithSteps & Consignment)[];
  /** Replays what is recorded, or these happenings in its place. */
  replay: (happenings?: Happenings) => Replayed;
}

/** Everything recorded in a cycle, by all members. */
export async function executionOf(
  tx: Transaction,
  { id: cycleId, agreedPlanId, participants }: WholeCycle,
): Promise<Execution> {
  const codes = new Map(participants.map(({ companyId, code }) => [companyId, code]));
  const snapshot = await snapshotOf(tx, cycleId);
  const agreed = (await wholeOf(tx, agreedPlanId!)).evaluation;
  const actuals = (await tx.actual.findMany({ where: { cycleId } })).map((actual) => ({
    ...actual,
    member: codes.get(actual.companyId)!,
  }));
  const orders = await tx.order.findMany({
    where: { cycleId, sellerId: { not: null } },
    include: { steps: true },
    orderBy: { number: 'asc' },
  });
  const consignments = orders.map((order) => ({
    ...order,
    dispatches: order.steps.filter(({ kind }) => kind === 'DISPATCH'),
    receipts: order.steps.filter(({ kind }) => kind === 'RECEIPT'),
  }));
  return {
    snapshot,
    actuals,
    consignments,
    replay: (happenings = { actuals, consignments }) =>
      withOutlinesAsAgreed(snapshot, agreed, replayActuals(snapshot, agreed.plan, happenings)),
  };
}

/** A private member's stock and costs are not known here. So its books cannot fall short, and its profit counts as planned. */
function withOutlinesAsAgreed({ outlined = [] }: Snapshot, agreed: Evaluation, replayed: Replayed): Replayed {
  const { evaluation, shortfalls } = replayed;
  const companies = evaluation.companies.map((each, i) => (outlined.includes(each.id) ? agreed.companies[i]! : each));
  return {
    ...replayed,
    evaluation: { ...evaluation, companies },
    shortfalls: shortfalls.filter(({ companies }) => !companies.some((id) => outlined.includes(id))),
  };
}

/** The buyer's stock at the end of the firm periods, by what is recorded, in the chain's units. */
export function levelOf({ to, item }: ManagedLane, { position }: Replayed): number {
  return position.stocks.find((stock) => stock.site === to && stock.item === item)?.quantity ?? 0;
}
