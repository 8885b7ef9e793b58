import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { AtStake, paidOrReceived } from '../cycle/at-stake';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { differences, QuantityDifferences } from '../lines/differences';
import { newlyAdvanced, useAccount } from '../months/account';
import { ExpectedGain } from '../months/expected-gain';
import { mayLeave } from '../navigation/address';
import { type AsRead, SignButton } from '../ui/sign-button';
import { useDeals } from './deals';
import type { Proposal } from './outcome';

const ACCEPT = graphql(`
  mutation Accept($id: ID!) {
    acceptProposal(proposalId: $id) {
      id
    }
  }
`);

export function Accept({ proposal, asRead }: { proposal: Proposal; asRead: AsRead<Proposal> }): ReactNode {
  const words = useWords();
  const { t, money } = words;
  const { id: cycleId, currency, me } = useCycle();
  const account = useAccount(cycleId);
  const advance = account ? newlyAdvanced(account) : 0;
  const accept = useAction(ACCEPT);
  const deals = useDeals();
  const signed = deals?.deals.filter(({ status }) => status === 'COMPLETE').map(({ number }) => number) ?? [];
  const givenUp = ({ outcome }: Proposal): string =>
    t(
      'If all accept, your fully signed {count, plural, one {deal {numbers} lapses} other {deals {numbers} lapse}}. You give up a share of {given} for one of {share} in this proposal, both over the whole horizon.',
      {
        count: signed.length,
        numbers: signed.join(', '),
        given: money(deals?.own.share ?? 0, currency),
        share: money(outcome.share, currency),
      },
    );
  const changes = (read: Proposal, latest: Proposal): ReactNode[] => {
    const both = (pick: (each: Proposal) => string): [string, string] => [
      money(pick(read), currency),
      money(pick(latest), currency),
    ];
    const [before, now] = [read, latest].map(({ outcome }) => paidOrReceived(outcome.compensation, currency, words));
    return [
      t('Proposal {number} has replaced proposal {old}.', { number: latest.number, old: read.number }),
      ...differences(
        [
          [t('Your share'), ...both(({ outcome }) => outcome.share)],
          me.isPrivate
            ? [t('The plan changes your profit by'), ...both(({ outcome }) => outcome.joint)]
            : [t('Your final profit'), ...both(({ outcome }) => outcome.final)],
          [t('Chain’s gain'), ...both(({ gain }) => gain)],
        ],
        words,
      ),
      ...(before === now ? [] : [t('Compensation: it said “{before}”, and now {now}.', { before, now })]),
      ...latest.warnings.filter((warning) => !read.warnings.includes(warning)),
      <QuantityDifferences key="quantities" fromId={read.id} toId={latest.id} />,
    ];
  };
  return (
    <>
      {!proposal.withheld && <AtStake label={t('Compensation')} amount={proposal.outcome.compensation} />}
      {advance > 0 && (
        <div>
          {' '}
          <Text size="sm">
            {t('You advance for the monthly plan')}: <b>{money(advance, currency)}</b>
          </Text>
          <ExpectedGain cycleId={cycleId} isBrief />
        </div>
      )}
      <SignButton
        label={t('Accept proposal {number}', { number: proposal.number })}
        loading={accept.isPending}
        latest={proposal}
        asRead={asRead}
        versionOf={({ id }) => id}
        changes={changes}
        question={signed.length > 0 ? givenUp : undefined}
        onSign={({ id }) => mayLeave() && accept.mutate({ id })}
      />
    </>
  );
}
