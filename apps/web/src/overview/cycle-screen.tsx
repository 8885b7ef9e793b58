'use client';
import { at } from '@chainplan/lists';
import { Group, Paper, SimpleGrid, Text, ThemeIcon } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { taskOf, useCycle } from '../cycle/cycle';
import { CyclePicker } from '../cycle/cycle-picker';
import { Exceptions } from '../cycle/exceptions';
import { Awaited } from '../cycle/progress';
import { useTurn } from '../cycle/turn';
import { stageNames, STAGES } from '../language/names';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { OutcomeFigures, useProposal } from '../negotiation/outcome';
import { Heading, Section } from '../ui/layout';
import { LinkButton } from '../ui/states';

export function CycleScreen(): ReactNode {
  const { t, period, time } = useWords();
  const cycle = useCycle();
  const { chain, periods, stage, me, deadline } = cycle;
  const proposal = useProposal().data;
  const [first, last, task] = [period(at(periods, 0)), period(at(periods, periods.length - 1)), taskOf(cycle, t)];
  const { isMine, waitsFor } = useTurn()(cycle);
  const title =
    stage === 'CLOSED'
      ? t('This cycle is settled')
      : isMine
        ? t('It is your turn')
        : me.isAwaited
          ? t('It is a colleague’s turn')
          : t('Your partners are awaited');
  return (
    <>
      <Heading
        title={chain.name}
        about={t('Cycle {number} plans {first} to {last}.', { number: cycle.number, first, last })}
        actions={<CyclePicker />}
      />
      <Stages />
      <Section
        title={title}
        about={
          <>
            {cycle.need} {waitsFor} {deadline && t('The deadline is {deadline}.', { deadline: time(deadline) })}
          </>
        }
      >
        {stage !== 'CLOSED' && <Awaited />}
        <Group>
          <LinkButton href={task.href} variant={isMine ? 'filled' : 'default'}>
            {task.label}
          </LinkButton>
          {chain.currentCycle.id !== cycle.id && (
            <LinkButton href={addressOf('cycle', { id: chain.currentCycle.id })}>
              {t('Go to the current cycle')}
            </LinkButton>
          )}
        </Group>
      </Section>
      {proposal && <OutcomeFigures proposal={proposal} />}
      <Exceptions />
    </>
  );
}

function Stages(): ReactNode {
  const { t } = useWords();
  const { stage, onlyCarries } = useCycle();
  const reached = stage === 'CLOSED' ? STAGES.length : STAGES.indexOf(stage);
  const about = [
    t('Agree on items, lanes and rules'),
    onlyCarries ? t('Approve routes and fleet') : t('Each company plans alone'),
    onlyCarries ? t('Answer your shippers') : t('Publish, then solve together'),
    t('Accept, or counter'),
    onlyCarries ? t('Run the trips') : t('Confirm, dispatch, receive'),
    t('Read the results, and settle'),
  ];
  return (
    <SimpleGrid component="ol" cols={{ base: 2, sm: 3, lg: 6 }} spacing="xs" p={0} m={0}>
      {STAGES.map((each, i) => (
        <Paper
          key={each}
          component="li"
          withBorder
          p="sm"
          aria-current={i === reached ? 'step' : undefined}
          className="stage"
        >
          <Group gap={8} wrap="nowrap">
            <ThemeIcon
              size={24}
              radius="xl"
              fz="xs"
              fw={700}
              color={i < reached ? 'teal' : undefined}
              variant={i > reached ? 'default' : 'filled'}
            >
              {i < reached ? <IconCheck size={15} /> : i + 1}
            </ThemeIcon>
            <Text size="sm" fw={650}>
              {stageNames(t)[each]}
            </Text>
          </Group>
          <Text size="xs" c="dimmed" mt={6}>
            {about[i]}
          </Text>
        </Paper>
      ))}
    </SimpleGrid>
  );
}
