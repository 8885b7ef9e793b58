import { useRead } from '../api/hooks';
import { paidOrReceived } from '../cycle/at-stake';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { SeparateDealsQuery } from '../generated/graphql';
import type { Words } from '../language/words';

const SEPARATE_DEALS = graphql(`
  query SeparateDeals($id: ID!) {
    cycle(id: $id) {
      separateDeals {
        whyNone
        neededForNotice
        noticeHours
        others {
          count
          gain
        }
        complete {
          count
          gain
        }
        own {
          share
          firmShare
          compensation
          firmCompensation
        }
        deals {
          id
          number
          status
          sentence
          gain
          signers {
            name
            isMe
            answer
          }
          own {
            share
            firmShare
            compensation
            firmCompensation
          }
          moves {
            line {
              ...LineWords
            }
            period
            before
            after
          }
        }
      }
    }
  }
`);

export type Deals = SeparateDealsQuery['cycle']['separateDeals'];
export type Deal = Deals['deals'][number];

export function useDeals(): Deals | undefined {
  return useRead(SEPARATE_DEALS, { id: useCycle().id }).data?.cycle.separateDeals;
}

/** What one deal, or all that are signed, mean for the reader's own money. */
export function describeMoney(own: Deals['own'], currency: string, words: Words): string {
  const { t, money } = words;
  const [inAll, now] = [own.compensation, own.firmCompensation].map((each) => paidOrReceived(each, currency, words));
  const [share, firm] = [money(own.share, currency), money(own.firmShare, currency)];
  return [
    own.share === own.firmShare
      ? t('You are better off by {share}.', { share })
      : t(
          'You are better off by {share} over the whole horizon. Only this cycle’s firm periods bind, and your share in them is {firm}. The later periods are planned and agreed anew.',
          { share, firm },
        ),
    own.compensation === own.firmCompensation
      ? t('As compensation, {inAll}.', { inAll })
      : t('As compensation, {inAll} over the whole horizon. In this cycle’s settlement, {now}.', { inAll, now }),
  ].join(' ');
}
