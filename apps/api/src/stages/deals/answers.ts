import { msg, type Text } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Cycle, SeparateDeal } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { found, notNow, Refusal } from '../../platform/refusals/refusal.js';
import { isComplete } from './deals.js';

export const ANSWERS = ['OPEN', 'SIGNED', 'DECLINED'] as const;
export type Answer = (typeof ANSWERS)[number];

export function answerOf({ signedBy, declinedBy }: SeparateDeal, companyId: string): Answer {
  return signedBy.includes(companyId) ? 'SIGNED' : declinedBy.includes(companyId) ? 'DECLINED' : 'OPEN';
}

export function requireNegotiation(change: Change): void {
  change.requireStage('NEGOTIATION');
  if (change.isOverdue) throw notNow(msg('The deadline has passed.'));
}

/** An answer replaces the company's earlier one, until all have signed. Only the deal's signers learn of it. */
export async function answerDeal(actor: Actor, id: string, answer: Answer): Promise<Cycle> {
  const { cycleId } = found(await actor.reader.separateDeal.findFirst({ where: { id } }));
  return stepInCycle(actor, cycleId, async (change) => {
    const { tx, me } = change;
    const before = await tx.separateDeal.findUniqueOrThrow({ where: { id } });
    const { number, signerIds } = before;
    if (before.isSetAside) throw new Refusal('STALE', msg('Separate deal {number} is no longer on offer.', { number }));
    if (answerOf(before, me.companyId) === answer) return;
    requireNegotiation(change);
    if (isComplete(before))
      throw notNow(msg('All have signed separate deal {number}, so no signature can be taken back.', { number }));

    const answering = (given: Answer): string[] =>
      signerIds.filter((each) => (each === me.companyId ? answer : answerOf(before, each)) === given);
    const deal = await tx.separateDeal.update({
      where: { id },
      data: { signedBy: answering('SIGNED'), declinedBy: answering('DECLINED') },
    });
    const news = newsOf(answer, me.name, number);
    await change.audit('answerDeal', news, signerIds);
    if (!isComplete(deal)) {
      const partners = signerIds.filter((each) => each !== me.companyId);
      await notify(change, partners, news, { screen: 'negotiation' });
      return announce(tx, `company:${me.companyId}`);
    }
    const signed = msg('All have signed separate deal {number}. It stands unless all accept the whole proposal.', {
      number,
    });
    await notify(change, signerIds, signed, { screen: 'negotiation' });
    // Every member sees how many deals are complete.
    await announce(tx, `cycle:${cycleId}`);
  });
}

function newsOf(answer: Answer, name: string, number: number): Text {
  if (answer === 'SIGNED') return msg('{name} has signed separate deal {number}.', { name, number });
  return answer === 'DECLINED'
    ? msg('{name} has declined separate deal {number}.', { name, number })
    : msg('{name} has taken back its answer to separate deal {number}.', { name, number });
}
