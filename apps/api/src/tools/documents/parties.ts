import { listOf, msg, quote } from '@chainplan/tables';
import { type Party, plain } from '@chainplan/ubl';
import type { Participant } from '../../generated/client.js';
import { badDocument, type Receiving } from './receiving.js';

export function nameOf({ ids, name }: Party): string {
  return name ?? ids[0] ?? '';
}

export function asParty({ code, name }: Participant): Party {
  return { ids: [code], name };
}

/** By its code, or else by its name. A party that could be two is neither. */
export function identify<Known extends { code: string; name: string }>(
  { ids, name = '' }: Party,
  known: readonly Known[],
): Known | undefined {
  const codes = new Set(ids);
  const byCode = known.filter(({ code }) => codes.has(plain(code)));
  const fits =
    byCode.length > 0 ? byCode : known.filter((each) => plain(each.name).toLowerCase() === name.toLowerCase());
  return fits.length === 1 ? fits[0] : undefined;
}

/** The members that sell and buy in a document, as far as they are members. The company must be one of them. */
export function membersIn({
  change: { members, me },
  document,
}: Receiving): Partial<Record<'seller' | 'buyer', Participant>> {
  const [seller, buyer] = [document.seller, document.buyer].map((party) => party && identify(party, members));
  if (seller === me || buyer === me) return { seller, buyer };
  const parties = [document.seller, document.buyer].flatMap((party) => (party ? quote(nameOf(party)) : []));
  throw badDocument(
    msg(
      'Your company is not a party to this document, which names {parties}. In this chain your code is {code} and your name {name}.',
      { parties: listOf(parties, 'and'), code: quote(me.code), name: quote(me.name) },
    ),
  );
}

/** The two ends of the orders that a document is about. */
export function endsOf(receiving: Receiving): Record<'seller' | 'buyer' | 'partner', Participant> {
  const { change, document } = receiving;
  const { seller, buyer } = membersIn(receiving);
  if (seller && buyer && seller !== buyer) return { seller, buyer, partner: seller === change.me ? buyer : seller };
  const stranger = seller ? document.buyer : document.seller;
  if (!stranger) throw new Error('Only a forecast may lack its buyer.');
  const other = quote(nameOf(stranger));
  throw badDocument(
    msg('{other} is not one of your partners in this chain, and orders are kept only between members.', { other }),
  );
}

/** The buyer, in a document that only the seller can apply. */
export function buyerOfOwnSale(receiving: Receiving): Participant {
  const { seller, buyer } = endsOf(receiving);
  if (seller === receiving.change.me) return buyer;
  throw badDocument(
    msg('Only the seller, {name}, can apply this document. You see its effect in your orders once it has.', {
      name: seller.name,
    }),
  );
}
