'use client';
import { hasSome } from '@chainplan/lists';
import { List, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { PrivateNote } from '../agents/private-note';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { CyclePicker } from '../cycle/cycle-picker';
import { NotYet, StageBar } from '../cycle/progress';
import { GainMoves } from '../explanations/gain-moves';
import { StressTest } from '../explanations/stress-test';
import { sharingRules } from '../language/names';
import { useWords } from '../language/preferences';
import { OutcomeFigures, planIdOf, type Proposal, useProposal, Waterfall } from '../negotiation/outcome';
import { SeparateDeals } from '../negotiation/separate-deals';
import { Account } from '../months/account';
import { useSession } from '../session/session';
import { Heading, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { FreightStatement } from './freight-statement';
import { hasResults, HISTORY } from './results';
import { Settlement } from './settlement';
import { SignSettlement } from './sign-settlement';
import { TrackRecord } from './track-record';
import { TripsSaved } from './trips-saved';
import { Unfinished } from './unfinished';

export function BenefitsScreen(): ReactNode {
  const { t } = useWords();
  const { id, chain, number, stage, me } = useCycle();
  const isManager = useSession().is('MANAGER');
  const proposal = useProposal();
  const settled =
    useRead(HISTORY, { chainId: chain.id, isManager })
      .data?.cycles.nodes.filter(hasResults)
      .filter((each) => each.number <= number)
      .reverse() ?? [];
  const last = settled.at(-1);
  const settlement = last && (
    <>
      {last.settlement && <Settlement results={last} settlement={last.settlement} />}
      <Account cycleId={last.id} />
      <FreightStatement results={last} />
    </>
  );
  const sign = last?.id === id && last.settlement && <SignSettlement settlement={last.settlement} />;
  const comesFirst = stage === 'PERFORMANCE' || stage === 'CLOSED';
  return (
    <>
      <Heading
        title={t('Benefits')}
        about={t(
          'What the chain gains, what is yours, why that is fair, what you pay or receive, and whether it came true.',
        )}
        actions={<CyclePicker />}
      />
      <StageBar stage="PERFORMANCE" roles={['MANAGER']}>
        {!me.settled && sign}
      </StageBar>
      <PrivateNote />
      {isManager && <Unfinished settled={settled} sign={sign} />}
      {comesFirst && settlement}
      <Loaded reading={proposal}>
        {(latest) =>
          latest ? (
            <>
              <OutcomeFigures proposal={latest} />
              {!latest.lapsed && !latest.withheld && (
                <SimpleGrid cols={{ base: 1, lg: 2 }}>
                  <Waterfall proposal={latest} />
                  <Fairness proposal={latest} />
                </SimpleGrid>
              )}
              {!latest.lapsed && !latest.withheld && <TripsSaved proposal={latest} />}
              {!latest.lapsed && !latest.withheld && <GainMoves planId={latest.id} />}
              {latest.withDeals && (
                <>
                  <SeparateDeals />
                  <TripsSaved proposal={{ ...latest, ...latest.withDeals }} />
                  <GainMoves planId={latest.withDeals.id} />
                </>
              )}
              {(stage === 'NEGOTIATION' || stage === 'EXECUTION') && <StressTest planId={planIdOf(latest)} />}
            </>
          ) : (
            !last && <NotYet title={t('The gain shows here after the first joint solve')} />
          )
        }
      </Loaded>
      {hasSome(settled) && <TrackRecord settled={settled} />}
      {!comesFirst && settlement}
    </>
  );
}

function Fairness({ proposal: { outcome, gain, sharing } }: { proposal: Proposal }): ReactNode {
  const { t, money, percent } = useWords();
  const { currency, me, months } = useCycle();
  if (!outcome || !sharing) return null;
  const { baseline, joint, share } = outcome;
  const [alone, together, part, error] = [
    money(baseline, currency),
    money(joint, currency),
    percent(Number(share) / (Number(gain) || 1)),
    money(sharing.error, currency),
  ];
  const reasons = [
    me.isPrivate
      ? t('The agreed payments never leave you under your baseline.')
      : t('If everyone planned alone, you would make {alone}. The agreed payments never leave you under that.', {
          alone,
        }),
    !!months && t('The exception is what you advance for the monthly plan, until later gains pay it back.'),
    me.isPrivate
      ? t(
          'At contract prices, the joint plan changes your profit by {together}. Compensation brings that to your share.',
          { together },
        )
      : t(
          'At contract prices, the joint plan gives you {together}. Compensation brings that to your baseline plus your share.',
          { together },
        ),
    `${sharingRules(t)[sharing.rule].why} ${t('That gives you {part} of the gain.', { part })}`,
    Number(sharing.error) > 0 && t('Groups were sampled, so a share may be off by about {error}.', { error }),
    sharing.stable === true && t('No group of members would do better by planning without the rest.'),
    sharing.stable === false &&
      t(
        'Some group of members could gain more without the rest. The nucleolus rule avoids that where it can be avoided.',
      ),
    t('All compensations sum to zero. The split trusts the costs that members state.'),
  ];
  return (
    <Section title={t('Why this is fair')}>
      <List size="sm" spacing="sm">
        {reasons.map((reason, i) => reason && <List.Item key={i}>{reason}</List.Item>)}
      </List>
    </Section>
  );
}
