import type { Forecast, Terms } from '@chainplan/cycle';
import type { Agreement, PrivatePlan } from '@chainplan/private';
import { requirePrivate } from '../../core/agents/rules.js';
import { WHOLE_CYCLE } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import { wholeOf } from '../../core/plans/plans.js';
import type { PeriodUnit, Stage } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { found } from '../../platform/refusals/refusal.js';

/** What an agent has to know of its cycle. All of it is something that its company may see. */
export interface AgentBrief {
  code: string;
  stage: Stage;
  revision: number;
  periodUnit: PeriodUnit;
  approvedPlanId: string | null;
  terms: Terms;
  /** By shared market. */
  consensus: [string, Forecast][];
  /** The baseline and the proposals, oldest first. */
  plans: { name: string; isAgreed: boolean; agreement: Agreement }[];
}

export async function briefFor(actor: Actor, cycleId: string): Promise<AgentBrief> {
  const { reader, app, company } = actor;
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  const me = cycle.participants.find(({ companyId }) => companyId === company.id) ?? null;
  requirePrivate(me);
  const markets = await reader.sharedMarket.findMany({ where: { cycleId, revision: { gt: 0 } } });
  const where = { cycleId, kind: { in: ['BASELINE' as const, 'PROPOSAL' as const] } };
  const plans: AgentBrief['plans'] = [];
  const all = await reader.plan.findMany({ where, orderBy: [{ kind: 'asc' }, { number: 'asc' }] });
  const baseline = all.findLast(({ kind }) => kind === 'BASELINE');
  for (const { id, kind, number } of all.filter((plan) => plan.kind === 'PROPOSAL' || plan === baseline)) {
    const { agreements } = (await wholeOf(app.db, id)).evaluation as PrivatePlan;
    const name = kind === 'BASELINE' ? 'baseline' : `proposal-${number}`;
    const agreement = agreements[me.code];
    if (!agreement) throw new Error('A private plan has no agreement with one of its members.');
    plans.push({ name, isAgreed: id === cycle.agreedPlanId, agreement });
  }
  return {
    code: me.code,
    stage: cycle.stage,
    revision: cycle.revision,
    periodUnit: cycle.chain.periodUnit,
    approvedPlanId: me.approvedPlanId,
    terms: await termsOf(reader, cycle),
    consensus: markets.map(({ id, consensus }) => [id, consensus ?? []]),
    plans,
  };
}
