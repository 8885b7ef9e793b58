'use client';
import { Lookup, zip } from '@chainplan/lists';
import { Button, NativeSelect, SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Agents } from '../agents/agents';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { Exceptions } from '../cycle/exceptions';
import { NotYet, StageBar } from '../cycle/progress';
import { GainMoves } from '../explanations/gain-moves';
import { Shortages } from '../explanations/shortages';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { itemOf, placeOf, type PlanLine, sum, useView, type View } from '../lines/view';
import { mayLeave } from '../navigation/address';
import { Chart, COLOURS } from '../ui/chart';
import { Heading } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Counter, type Edit } from './counter';
import { Comments, Versions } from './discussion';
import { OutcomeFigures, type Proposal, useProposal, Waterfall } from './outcome';

const ACCEPT = graphql(`
  mutation Accept($id: ID!) {
    acceptProposal(proposalId: $id) {
      id
    }
  }
`);

export function NegotiationScreen(): ReactNode {
  const { t } = useWords();
  return (
    <>
      <Heading
        title={t('Negotiation')}
        about={t('The baseline is what everyone earns by planning alone. With compensation, no company ends below it.')}
      />
      <Loaded reading={useProposal()}>
        {(proposal) =>
          proposal ? <Negotiation proposal={proposal} /> : <NotYet title={t('There is no proposal yet')} />
        }
      </Loaded>
    </>
  );
}

function Negotiation({ proposal }: { proposal: Proposal }): ReactNode {
  const { t } = useWords();
  const { me } = useCycle();
  const accept = useAction(ACCEPT);
  const [baseline, proposed] = [useView(proposal.baselineId), useView(proposal.id)];
  // Kept here, so that what a planner has typed outlives a partner's new version.
  const [edits, setEdits] = useState<Edit[]>([]);
  const { id, number } = proposal;
  const isBaseline = proposal.lapsed || proposal.withheld;
  return (
    <>
      <StageBar stage="NEGOTIATION" roles={['PLANNER', 'MANAGER']}>
        {!me.accepted && (
          <Button loading={accept.isPending} onClick={() => mayLeave() && accept.mutate({ id })}>
            {t('Accept proposal {number}', { number })}
          </Button>
        )}
      </StageBar>
      <OutcomeFigures proposal={proposal} />
      {!proposal.withheld && (
        <SimpleGrid cols={{ base: 1, lg: 2 }}>
          {!proposal.lapsed && <Waterfall proposal={proposal} />}
          {baseline.data && proposed.data && <LaneChart baseline={baseline.data} proposed={proposed.data} />}
        </SimpleGrid>
      )}
      <Loaded reading={baseline}>
        {(before) => (
          <Loaded reading={proposed}>
            {(after) => (
              <Counter
                key={id}
                proposal={proposal}
                baseline={before}
                proposed={after}
                typed={edits}
                onTyped={setEdits}
              />
            )}
          </Loaded>
        )}
      </Loaded>
      {!isBaseline && <GainMoves planId={id} />}
      <Shortages planId={isBaseline ? proposal.baselineId : id} />
      <Agents />
      <Exceptions />
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Comments lines={proposed.data?.lines ?? []} />
        <Versions />
      </SimpleGrid>
    </>
  );
}

/** One lane at a time; at first the one whose change is worth most. */
function LaneChart({ baseline, proposed }: { baseline: View; proposed: View }): ReactNode {
  const { t, period, quantity } = useWords();
  const [key, setKey] = useState<string>();
  const before = new Lookup(baseline.lines.map((line) => [line.key, line.quantities]));
  const change = ({ key, quantities, unitValues }: PlanLine): number =>
    sum(zip(quantities, before.of(key), unitValues).map(([now, was, value]) => Math.abs(now - was) * value));
  const lanes = proposed.lines.filter(({ partner }) => partner).sort((a, b) => change(b) - change(a));
  const lane = lanes.find((line) => line.key === key) ?? lanes[0];
  if (!lane) return null;
  return (
    <Chart
      title={t('What changes on a lane')}
      actions={
        <NativeSelect
          size="xs"
          maw={200}
          aria-label={t('Lane')}
          value={lane.key}
          data={lanes.map((line) => ({ value: line.key, label: `${itemOf(line)}: ${placeOf(line)}` }))}
          onChange={(event) => setKey(event.target.value)}
        />
      }
      about={`${itemOf(lane)}: ${placeOf(lane)}`}
      categories={proposed.periods.map(period)}
      format={quantity}
      series={[
        { name: t('Baseline'), values: before.of(lane.key), colour: COLOURS.quiet },
        { name: t('Proposal'), values: lane.quantities, colour: COLOURS.main },
      ]}
    />
  );
}
