'use client';
import { Anchor, Badge, Button, Group, Paper, SimpleGrid, Stack, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { useRead } from '../api/hooks';
import { useKeptDatasets } from '../company/kept-data';
import { taskOf } from '../cycle/cycle';
import { useTurn } from '../cycle/turn';
import { graphql } from '../generated';
import type { HomeQuery } from '../generated/graphql';
import { stageNames } from '../language/names';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { useSession } from '../session/session';
import { Heading, Section } from '../ui/layout';
import { LinkButton, Loaded, Notice } from '../ui/states';
import { StartOffer } from './guided-start';
import { NewChain } from './new-chain';

const HOME = graphql(`
  query Home {
    chains(first: 500) {
      nodes {
        id
        name
        currency
        currentCycle {
          id
          number
          stage
          need
          deadline
          members {
            name
            signed
            isMe
            isAwaited
          }
        }
      }
    }
  }
`);
const LAST_GAIN = graphql(`
  query LastGain($id: ID!) {
    cycles(chainId: $id, first: 2) {
      nodes {
        inventedActuals
        chainResults {
          actualGain
        }
      }
    }
  }
`);

type Chain = HomeQuery['chains']['nodes'][number];

export function HomeScreen(): ReactNode {
  const { t } = useWords();
  const [creating, setCreating] = useState(false);
  const [reading, kept] = [useRead(HOME, {}), useKeptDatasets()];
  const start = useSession().is('ADMIN', 'MANAGER') && (
    <Button
      variant={reading.data?.chains.nodes.length ? 'filled' : 'default'}
      leftSection={<IconPlus size={16} />}
      onClick={() => setCreating(true)}
    >
      {t('Start a chain')}
    </Button>
  );
  return (
    <>
      <Heading title={t('Home')} actions={!!reading.data?.chains.nodes.length && start} />
      {creating && <NewChain onClose={() => setCreating(false)} />}
      {reading.data && <StartOffer hasChain={reading.data.chains.nodes.length > 0} />}
      <Loaded reading={reading}>
        {({ chains: { nodes } }) =>
          nodes.length === 0 ? (
            <Notice title={t('Your company is in no chain yet')} action={start}>
              {t(
                'A chain is a standing agreement to plan together. Start one and invite a supplier or a customer, or open the link that a partner has sent you.',
              )}
            </Notice>
          ) : (
            <>
              <Tasks chains={nodes} />
              <SimpleGrid cols={{ base: 1, md: 2 }}>
                {nodes.map((chain) => (
                  <ChainCard key={chain.id} chain={chain} />
                ))}
              </SimpleGrid>
            </>
          )
        }
      </Loaded>
      {kept.length > 0 && (
        <Section
          title={t('Data from former chains')}
          about={[...new Set(kept.map(({ chainName }) => chainName))].join(', ')}
          actions={
            <LinkButton href={addressOf('company', { tab: 'kept' })} variant="default">
              {t('Open your data')}
            </LinkButton>
          }
        />
      )}
    </>
  );
}

function Tasks({ chains }: { chains: Chain[] }): ReactNode {
  const { t, time } = useWords();
  const turnIn = useTurn();
  const due = ({ currentCycle }: Chain): string => currentCycle.deadline ?? 'never';
  const mine = chains
    .filter(({ currentCycle }) => turnIn(currentCycle).isMine)
    .sort((a, b) => due(a).localeCompare(due(b)));
  return (
    <Section
      title={t('What needs you now')}
      about={mine.length === 0 && t('Nothing. You get a notification when it is your turn.')}
    >
      {mine.map(({ id, name, currentCycle: cycle }) => (
        <Paper key={id} p="sm" bg="var(--wash)">
          <Group justify="space-between" gap="sm">
            <div style={{ flex: '1 1 260px' }}>
              <Text fw={600}>{name}</Text>
              <Text size="sm" c="dimmed">
                {cycle.need} {cycle.deadline && t('The deadline is {deadline}.', { deadline: time(cycle.deadline) })}
              </Text>
            </div>
            <LinkButton href={taskOf(cycle, t).href}>{taskOf(cycle, t).label}</LinkButton>
          </Group>
        </Paper>
      ))}
    </Section>
  );
}

function ChainCard({ chain: { id, name, currency, currentCycle: cycle } }: { chain: Chain }): ReactNode {
  const { t, money } = useWords();
  const cycles = useRead(LAST_GAIN, { id }).data?.cycles.nodes;
  const last = cycles?.find(({ chainResults }) => chainResults);
  const { length } = cycle.members;
  const { waitsFor } = useTurn()(cycle);
  return (
    <Paper withBorder p="md">
      <Stack gap={4}>
        <Group justify="space-between" wrap="nowrap" align="flex-start">
          <Anchor component={Link} href={addressOf('cycle', { id: cycle.id })} fw={650}>
            {name}
          </Anchor>
          <Badge flex="none">{stageNames(t)[cycle.stage]}</Badge>
        </Group>
        <Text size="sm" c="dimmed">
          {t('Cycle {number} · companies: {length}', { number: cycle.number, length })}
        </Text>
        {waitsFor && <Text size="sm">{waitsFor}</Text>}
        <Text size="sm" c="dimmed" mt="xs">
          {last ? t('The chain’s gain in the last cycle') : cycles && t('No cycle is settled yet.')}{' '}
          {last?.inventedActuals && t('(invented actuals)')}
        </Text>
        {last?.chainResults && (
          <Text fz={21} fw={650} className="figure">
            {money(last.chainResults.actualGain, currency)}
          </Text>
        )}
      </Stack>
    </Paper>
  );
}
