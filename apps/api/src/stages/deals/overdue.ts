import type { Change } from '../../core/cycles/change.js';
import type { PartAnswer } from '../../core/exceptions/overdue.js';
import { answerOf } from './answers.js';
import { isComplete, offeredDeals, sumFor } from './deals.js';

/** What the members have answered beside the whole proposal, by company. */
export async function answersToDeals({ tx, cycle, everyone }: Change): Promise<Map<string, PartAnswer>> {
  const deals = cycle.stage === 'NEGOTIATION' ? await offeredDeals(tx, cycle.id) : [];
  return new Map(
    everyone.map((id) => {
      const hasAnswered = deals.some((deal) => answerOf(deal, id) !== 'OPEN');
      return [id, { hasAnswered, kept: sumFor(deals.filter(isComplete), id, 'share') }];
    }),
  );
}
