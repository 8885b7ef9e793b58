'use client';
import { SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Agents } from '../agents/agents';
import { useCycle } from '../cycle/cycle';
import { Exceptions } from '../cycle/exceptions';
import { OldDataNote } from '../cycle/old-data-note';
import { NotYet, StageBar } from '../cycle/progress';
import { SolveStatus, useSolve } from '../cycle/solve';
import { GainMoves } from '../explanations/gain-moves';
import { Shortages } from '../explanations/shortages';
import { useWords } from '../language/preferences';
import { useView } from '../lines/view';
import { Account } from '../months/account';
import { CustomerOrders } from '../plan/customer-orders';
import { Heading } from '../ui/layout';
import { useAsRead } from '../ui/sign-button';
import { Loaded } from '../ui/states';
import { Accept } from './accept';
import { Counter } from './counter';
import { Comments, Versions } from './discussion';
import { LaneChart } from './lane-chart';
import { LoadLimits } from './load-limits';
import { OutcomeFigures, planIdOf, type Proposal, useProposal, Waterfall } from './outcome';
import { type Compared, comparedIdOf } from './pairs';
import { SeparateDeals } from './separate-deals';
import { SmallerDeals } from './smaller-deals';

export function NegotiationScreen(): ReactNode {
  const { t } = useWords();
  const about = [
    t('The baseline is what everyone earns by planning alone. With compensation, no company ends below it.'),
    useCycle().months && t('The exception is what you advance for the monthly plan, until later gains pay it back.'),
  ];
  return (
    <>
      <Heading title={t('Negotiation')} about={about.filter(Boolean).join(' ')} />
      <Loaded reading={useProposal()}>
        {(proposal) =>
          proposal ? <Negotiation proposal={proposal} /> : <NotYet title={t('There is no proposal yet')} />
        }
      </Loaded>
    </>
  );
}

function Negotiation({ proposal }: { proposal: Proposal }): ReactNode {
  const { me, stage } = useCycle();
  const [baseline, proposed] = [useView(proposal.baselineId), useView(comparedIdOf(proposal))];
  // The last version stays in the grid while the next one loads, and so does whatever is being typed there.
  const [compared, setCompared] = useState<Compared>();
  if (baseline.data && proposed.data && (compared?.proposal !== proposal || compared.proposed !== proposed.data))
    setCompared({ proposal, baseline: baseline.data, proposed: proposed.data });
  // The reader's own counter is no surprise. A colleague's is.
  const [sentId, setSentId] = useState<string>();
  const [takenId, setTakenId] = useState<string>();
  const [latestCounter, asRead] = [useSolve('COUNTER'), useAsRead(proposal, ({ id }) => id)];
  const [sent, taken] = [sentId, takenId].map((id) => (latestCounter?.id === id ? latestCounter : undefined));
  if (asRead.changed && (sent ?? taken)?.plan?.id === proposal.id) asRead.accept(proposal);
  const { id } = proposal;
  // A joint solve that is about this version has been given more time.
  const search = useSolve('JOINT');
  const isBaseline = proposal.lapsed || proposal.withheld;
  const planId = proposal.withheld && !proposal.lapsed ? proposal.baselineId : planIdOf(proposal);
  return (
    <>
      <StageBar stage="NEGOTIATION" roles={['PLANNER', 'MANAGER']}>
        {!me.accepted && <Accept proposal={proposal} asRead={asRead} />}
      </StageBar>
      <OldDataNote />
      {stage === 'NEGOTIATION' && search?.plan?.id === id && <SolveStatus solve={search} />}
      {compared && !isBaseline && <LoadLimits {...compared} />}
      <OutcomeFigures proposal={proposal} />
      <Account />
      {(!isBaseline || proposal.withDeals) && (
        <SimpleGrid cols={{ base: 1, lg: proposal.lapsed ? 1 : 2 }}>
          {!proposal.lapsed && <Waterfall proposal={proposal} />}
          {compared && <LaneChart {...compared} />}
        </SimpleGrid>
      )}
      <Loaded reading={baseline.data ? proposed : baseline}>{() => null}</Loaded>
      {stage === 'NEGOTIATION' && !proposal.withheld && (
        <SmallerDeals proposal={proposal} taken={taken} onSent={setTakenId} />
      )}
      <SeparateDeals />
      {compared && <Counter {...compared} sent={sent} onSent={setSentId} />}
      {!isBaseline && <GainMoves planId={id} />}
      <CustomerOrders key={id} planId={planId} />
      <Shortages planId={planId} />
      <Agents />
      <Exceptions />
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Comments planId={proposal.baselineId} />
        <Versions />
      </SimpleGrid>
    </>
  );
}
