import { type Delivery, withheldOf } from '@chainplan/cycle';
import { zip } from '@chainplan/lists';
import type { Cents } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { sumFor, type WithParts } from '../deals/deals.js';
import type { Transport } from '../trips/transport.js';
import { carriedIn } from './freight.js';
import { dealKey, type Item } from './lines.js';

// Each separate deal is settled among its own signers, so that nobody else pays or gets any of its money.

/** For each signer. Only what it has failed the deal's other signers counts. `before` is as for `carriedIn`. */
export function withheldUnder(
  deal: WithParts,
  deliveries: readonly Delivery[],
  transport: Transport,
  before?: number,
): Cents[] {
  const { signerIds } = deal;
  return withheldOf(
    signerIds.map((member) => ({ member, compensation: sumFor([deal], member, 'firmCompensation') })),
    deliveries.filter(({ buyer }) => signerIds.includes(buyer)),
    carriedIn(transport, before, signerIds),
    transport.cycle.chain.currency,
  );
}

export function dealItems(deals: readonly WithParts[], deliveries: readonly Delivery[], transport: Transport): Item[] {
  return deals.flatMap((deal): Item[] => {
    const { number, signerIds } = deal;
    return [
      {
        ...{ kind: 'COMPENSATION', key: dealKey(deal, 'compensation') },
        label: msg('Compensation under separate deal {number}', { number }),
        amounts: signerIds.map((id) => [id, sumFor([deal], id, 'firmCompensation')]),
      },
      {
        ...{ kind: 'WITHHELD', key: dealKey(deal, 'withheld') },
        label: msg('Compensation under separate deal {number}, not earned by a member that fell short', { number }),
        amounts: zip(signerIds, withheldUnder(deal, deliveries, transport)),
      },
    ];
  });
}
