import { writeMoney } from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import { sumCents } from '@chainplan/planning';
import { participantsOf } from '../../core/cycles/loaders.js';
import { planWithId } from '../../core/plans/loaders.js';
import { centsOf } from '../../core/plans/plans.js';
import type { Cycle, DealPart, SeparateDeal } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batched } from '../../platform/graphql/batch.js';
import { answerOf } from './answers.js';
import { neededForNotice, NOTICE_HOURS } from './conclusion.js';
import { isComplete, whyNoDeals } from './deals.js';
import type { DealMoney, DealTotal, DealType, SeparateDeals } from './types.js';

const offeredIn = (ids: string[]): { cycleId: { in: string[] }; isSetAside: false } => ({
  cycleId: { in: ids },
  isSetAside: false,
});

const ownDealsOf = batched(
  async ({ reader }, ids) => {
    const deals = await reader.separateDeal.findMany({ where: offeredIn(ids), orderBy: { number: 'asc' } });
    if (deals.length === 0) return [];
    const where = { dealId: { in: deals.map(({ id }) => id) } };
    const parts = lookupBy(await reader.dealPart.findMany({ where }), ({ dealId }) => dealId);
    return deals.map((deal) => ({ ...deal, part: parts.of(deal.id) }));
  },
  ({ cycleId }) => cycleId,
);

/** Past the `Reader`, so nothing of these may leave but a `totalOf` them. */
const allDealsOf = batched(
  ({ app }, ids) => app.db.separateDeal.findMany({ where: offeredIn(ids) }),
  ({ cycleId }) => cycleId,
);

function totalOf(deals: readonly SeparateDeal[]): DealTotal {
  return { count: deals.length, gain: writeMoney(sumCents(deals.map(({ gain }) => centsOf(gain)))) };
}

function moneyIn(parts: readonly DealPart[]): DealMoney {
  const sum = (name: keyof DealMoney): string => writeMoney(sumCents(parts.map((part) => centsOf(part[name]))));
  return {
    share: sum('share'),
    firmShare: sum('firmShare'),
    compensation: sum('compensation'),
    firmCompensation: sum('firmCompensation'),
  };
}

/** Of a cycle that this request has from the `Reader`. */
export async function dealsShownIn(actor: Actor, cycle: Cycle): Promise<SeparateDeals> {
  const me = actor.company.id;
  const [own, all, members, agreed] = await Promise.all([
    ownDealsOf(actor, cycle.id),
    allDealsOf(actor, cycle.id),
    participantsOf(actor, cycle.id),
    planWithId(actor, cycle.agreedPlanId),
  ]);
  const statusOf = (deal: SeparateDeal): DealType['status'] => {
    if (!agreed) return isComplete(deal) ? 'COMPLETE' : 'OFFERED';
    return agreed.kind === 'DEALS' && isComplete(deal) ? 'STANDING' : 'LAPSED';
  };
  return {
    whyNone: cycle.stage === 'NEGOTIATION' ? await whyNoDeals(actor.reader, cycle.id) : undefined,
    deals: own.map(({ part, ...deal }) => ({
      ...{ id: deal.id, number: deal.number, gain: deal.gain, status: statusOf(deal) },
      ...{ sentence: part.sentence, moves: part.moves, own: moneyIn([part]) },
      signers: members
        .filter(({ companyId }) => deal.signerIds.includes(companyId))
        .map(({ companyId, name }) => ({ name, isMe: companyId === me, answer: answerOf(deal, companyId) })),
    })),
    others: totalOf(all.filter(({ signerIds }) => !signerIds.includes(me))),
    complete: totalOf(all.filter(isComplete)),
    own: moneyIn(own.filter(isComplete).map(({ part }) => part)),
    neededForNotice: neededForNotice(members),
    noticeHours: NOTICE_HOURS,
  };
}
