import type { FamilyLine, Following, Money, MonthlyAccount, MonthlyPlan, Position } from '@chainplan/cycle';
import type { Month } from '@chainplan/planning';
import type { Text } from '@chainplan/tables';
import type { Cycle, MonthlyView } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';

// Each joint solve under a monthly level writes one record, and one view for each member. They repeat the monthly plan
// that stands, so a cycle needs only those of the cycle before.

/** A monthly plan is agreed with the proposal of the cycle that made it. Until then, the one before it stands. */
interface Plans<Plan> {
  standing?: Plan;
  proposed?: Plan;
}

/** Which of a cycle's plans is agreed. Every proposal has the accounts of the first. */
export type Agreed = 'BASELINE' | 'PROPOSAL';

export interface StoredPlan extends MonthlyPlan {
  madeAt: string;
  /** What it was made for. With other companies, or another horizon, a new one is due. */
  companyIds: string[];
  months: number;
}

/** Of a company that has left: what a cycle pays back, and what stays open after that. */
export interface FormerAdvance {
  companyId: string;
  repaid: Money;
  advanced: Money;
}

export interface MonthlyRecord extends Plans<StoredPlan> {
  former?: Record<Agreed, FormerAdvance[]>;
  following?: Following;
  /** Where planning alone all along would leave the firm periods. Absent once no monthly plan steers. */
  alone?: Position;
}

export interface Year {
  /** The number of the cycle that made it. */
  madeIn: number;
  madeAt: string;
  months: Month[];
  lines: FamilyLine[];
  /** Of the whole chain. Absent where it is not known. */
  expectedGain?: Money;
  warnings: Text[];
}

/** The most of a month's band that has given way to commitments, by one of its lanes. */
export interface Committed {
  lineKey: string;
  month: string;
  most: number;
}

export interface OwnLevel extends Plans<Year> {
  /** Of the plan that this cycle's proposal follows. */
  committed?: Committed[];
  accounts: Record<Agreed, MonthlyAccount>;
  warnings: Text[];
}

/** Each figure is a part of a resource's regular time. */
export interface Offer {
  site: string;
  resource: string;
  /** By the latest monthly plan. */
  counted: number;
  reached: number;
  /** For the monthly plans to come. */
  taken: number | null;
}

/** Nothing before the negotiation has ended. */
export async function agreedIn(db: Transaction | Reader, { agreedPlanId }: Cycle): Promise<Agreed | undefined> {
  if (agreedPlanId === null) return undefined;
  return (await (db as Reader).plan.count({ where: { id: agreedPlanId, kind: 'PROPOSAL' } })) ? 'PROPOSAL' : 'BASELINE';
}

export function inForce<Plan>({ standing, proposed }: Plans<Plan>, agreed: Agreed | undefined): Plan | undefined {
  return agreed === 'BASELINE' ? standing : (proposed ?? standing);
}

export async function recordOf(tx: Transaction, cycleId: string): Promise<MonthlyRecord | undefined> {
  return (await tx.monthlyLevel.findUnique({ where: { cycleId } }))?.record;
}

/** The cycle before this one, if it had a monthly level, with the views that `db` can read. */
export async function levelBefore(
  db: Transaction | Reader,
  { chainId, number }: Cycle,
): Promise<{ cycle: Cycle; agreed: Agreed; views: MonthlyView[] } | undefined> {
  const cycle = await (db as Reader).cycle.findFirst({ where: { chainId, number: number - 1 } });
  const views = cycle ? await (db as Reader).monthlyView.findMany({ where: { cycleId: cycle.id } }) : [];
  if (!cycle || views.length === 0) return undefined;
  return { cycle, agreed: (await agreedIn(db, cycle)) ?? 'BASELINE', views };
}
