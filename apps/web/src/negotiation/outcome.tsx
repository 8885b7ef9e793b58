import { at } from '@chainplan/lists';
import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { ProposalQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { RealisticGain, ShadowInvitation } from '../shadow/realistic-gain';
import { useFinishedYear } from '../shadow/shadow-year';
import { Chart, COLOURS } from '../ui/chart';
import { Figure, Section } from '../ui/layout';
import { Warnings, WaysOn } from './warnings';

const PROPOSAL = graphql(`
  query Proposal($id: ID!) {
    cycle(id: $id) {
      baseline {
        id
      }
      agreedPlan {
        id
        kind
        gain
        outcome {
          baseline
          joint
          share
          compensation
          final
        }
      }
      proposal {
        id
        number
        gain
        gainLow
        gainHigh
        withheld
        warnings
        proven
        moreSeconds
        changedLanes
        mostChanges
        counteredBy
        sharing {
          rule
          error
          stable
        }
        outcome {
          baseline
          joint
          share
          compensation
          final
        }
        bounds {
          member
          lineKey
          period
          least
          most
        }
      }
    }
  }
`);

type ProposedPlan = NonNullable<ProposalQuery['cycle']['proposal']>;

/** Plans of other kinds have no gain and no outcome. */
export interface Proposal extends ProposedPlan {
  gain: string;
  outcome: NonNullable<ProposedPlan['outcome']>;
  baselineId: string;
  lapsed: boolean;
  /** The baseline with the separate deals, where that stands in its place. */
  withDeals?: Pick<Proposal, 'id' | 'gain' | 'outcome'>;
}

/** The latest proposal, or null before there is one. It has `lapsed` if the negotiation ended without it. */
export function useProposal(): Reading<Proposal | null> {
  const { id } = useCycle();
  return useLoad(['proposal', id], async (api) => {
    const { proposal, baseline, agreedPlan } = (await api.send(PROPOSAL, { id })).cycle;
    if (!proposal) return null;
    const { gain, outcome } = proposal;
    if (!baseline || !gain || !outcome) throw new Error('A proposal lacks its baseline, gain or outcome.');
    const lapsed = !!agreedPlan && agreedPlan.kind !== 'PROPOSAL';
    const withDeals =
      agreedPlan?.kind === 'DEALS' && agreedPlan.gain && agreedPlan.outcome
        ? { id: agreedPlan.id, gain: agreedPlan.gain, outcome: agreedPlan.outcome }
        : undefined;
    return { ...proposal, gain, outcome, baselineId: baseline.id, lapsed, withDeals };
  });
}

/** The plan that stands, or that would if all accepted. */
export function planIdOf({ id, baselineId, lapsed, withDeals }: Proposal): string {
  return withDeals?.id ?? (lapsed ? baselineId : id);
}

/** Nothing where the gain is exact. */
function useRange({ gain, gainLow, gainHigh }: Proposal): string | undefined {
  const { t, money } = useWords();
  const { currency } = useCycle();
  if (!gainLow || (gainLow === gain && (gainHigh ?? gain) === gain)) return undefined;
  const [low, high] = [money(gainLow, currency), gainHigh && money(gainHigh, currency)];
  if (!high) return t('At least {low} is certain.', { low });
  if (low === high) return t('Planning together would gain {low}.', { low });
  return t('Allowing for what is not proven, the gain lies between {low} and {high}.', { low, high });
}

export function OutcomeFigures({ proposal }: { proposal: Proposal }): ReactNode {
  const { gain, outcome, number, lapsed, withheld, warnings, withDeals } = proposal;
  const { t, money } = useWords();
  const [range, year] = [useRange(proposal), useFinishedYear().data];
  const { currency, me } = useCycle();
  const { baseline, share } = outcome;
  if (withDeals)
    return (
      <>
        <Section
          title={t('The baseline stands with the signed deals')}
          about={t(
            'Proposal {number} was not agreed. Each deal is shared and paid among its signers, and the others keep their baseline.',
            { number },
          )}
        />
        <Figures {...withDeals} note={t('The signed deals, over the whole horizon')} />
      </>
    );
  if (withheld) {
    const alone = money(baseline, currency);
    const profit = !me.isPrivate && t('Your planned profit is {alone}.', { alone });
    return (
      <Section title={t('Everyone keeps its own plan')} about={[...warnings, range, profit].filter(Boolean).join(' ')}>
        <WaysOn proposal={proposal} />
      </Section>
    );
  }
  if (lapsed) {
    const [missed, alone] = [money(share, currency), money(baseline, currency)];
    return (
      <Section
        title={t('The baseline stands')}
        about={[
          t('Proposal {number} was not agreed in time, so there is no gain and no compensation.', { number }),
          me.isPrivate
            ? t('Your profit would have been {missed} more.', { missed })
            : t('Your planned profit is {alone}; it would have been {missed} more.', { alone, missed }),
        ].join(' ')}
      />
    );
  }
  const isFullPlan = !proposal.counteredBy && typeof proposal.mostChanges !== 'number';
  const scope = t('Proposal {number}, over the whole horizon', { number });
  return (
    <>
      <Warnings proposal={proposal} />
      <Figures gain={gain} outcome={outcome} note={range ? `${scope}. ${range}` : scope} />
      {year && <RealisticGain year={year} isTried={isFullPlan} />}
      {year === null && <ShadowInvitation />}
    </>
  );
}

function Figures({ gain, outcome, note }: Pick<Proposal, 'gain' | 'outcome'> & { note: string }): ReactNode {
  const { t, money } = useWords();
  const { currency, me } = useCycle();
  const { baseline, joint, share, compensation, final } = outcome;
  const pays = compensation.startsWith('-');
  return (
    <SimpleGrid cols={{ base: 1, xs: 2, xl: 4 }} spacing="sm">
      <Figure label={t('The chain gains')} amount={gain} currency={currency} note={note} />
      <Figure
        label={t('You are better off by')}
        amount={share}
        currency={currency}
        note={t('Your share of that gain')}
        good
      />
      <Figure
        label={pays ? t('You pay') : t('You receive')}
        value={money(compensation.replace('-', ''), currency)}
        note={t('Compensation, settled period by period')}
      />
      {me.isPrivate ? (
        <Figure
          label={t('The plan changes your profit by')}
          amount={joint}
          currency={currency}
          note={t('Before compensation, as your agent states it')}
        />
      ) : (
        <Figure
          label={t('Your final profit')}
          amount={final}
          currency={currency}
          note={t('Alone: {baseline}', { baseline: money(baseline, currency) })}
        />
      )}
    </SimpleGrid>
  );
}

/** From the baseline, through the joint plan and the compensation, to the final profit. */
export function Waterfall({ proposal }: { proposal: Proposal }): ReactNode {
  const { t, money, compact } = useWords();
  const { currency, me } = useCycle();
  const { outcome } = proposal;
  const [baseline, joint, final] = [Number(outcome.baseline), Number(outcome.joint), Number(outcome.final)];
  const [lowest, highest] = [Math.min(baseline, joint, final), Math.max(baseline, joint, final)];
  // Where the steps are small beside the profit, the axis starts nearer to them, and the caption says so.
  const floor = lowest > 4 * (highest - lowest) && highest > lowest ? lowest - (highest - lowest) : undefined;
  const bars = [
    [0, baseline],
    [baseline, joint],
    [joint, final],
    [0, final],
  ] as const;
  const values = bars.map(([from, to]) => to - from);
  const colourOf = (value: number, i: number): string =>
    i === 0 ? COLOURS.quiet : i === 3 ? COLOURS.main : value < 0 ? COLOURS.bad : COLOURS.good;
  // A small gain on a large profit must still show between the first bar and the last.
  const digits = [3, 4, 5, 6, 7].find((each) => compact(baseline, each) !== compact(final, each));
  const bar = { type: 'bar', stack: 'profit', stackStrategy: 'all', barMaxWidth: 84, silent: true } as const;
  const series = [
    { ...bar, color: 'transparent', data: bars.map(([from, to]) => Math.min(from, to)) },
    {
      ...bar,
      data: values.map((value, i) => ({ value: Math.abs(value), itemStyle: { color: colourOf(value, i) } })),
      label: {
        show: true,
        position: 'top' as const,
        formatter: ({ dataIndex: i }: { dataIndex: number }) =>
          `${i % 3 && at(values, i) > 0 ? '+' : ''}${compact(at(values, i), i % 3 ? undefined : digits)}`,
      },
    },
  ];
  return (
    <Chart
      title={t('Your profit, from alone to together')}
      about={
        me.isPrivate
          ? t('In {currency}, counted from your baseline.', { currency })
          : floor === undefined
            ? t('In {currency}.', { currency })
            : t('In {currency}. The axis does not start at zero.', { currency })
      }
      categories={[t('Baseline'), t('Joint plan'), t('Compensation'), t('Final')]}
      series={[{ name: t('Amount'), values }]}
      format={(value) => money(value, currency)}
      drawn={{ series, least: floor }}
    />
  );
}
