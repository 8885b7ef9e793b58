import { Badge, Code, Text } from '@mantine/core';
import { useInterval } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';

const AGENTS = graphql(`
  query Agents($id: ID!) {
    cycle(id: $id) {
      members {
        name
        isMe
        isPrivate
        isAgentConnected
      }
    }
  }
`);
/** An agent that drops out raises no event. */
const LOOK_EVERY_MS = 5000;

/** Which agents are connected, for as long as they are needed. */
export function Agents(): ReactNode {
  const { stage } = useCycle();
  return useHasPrivateMembers() && ['LOCAL_PLAN', 'EXCHANGE', 'NEGOTIATION'].includes(stage) && <Connections />;
}

function Connections(): ReactNode {
  const { t } = useWords();
  const { id, chain } = useCycle();
  const reading = useRead(AGENTS, { id });
  useInterval(() => void reading.refetch(), LOOK_EVERY_MS, { autoInvoke: true });
  const members = reading.data?.cycle.members.filter(({ isPrivate }) => isPrivate) ?? [];
  const title = t('Agents');
  const rows = members.map(({ name, isAgentConnected }) => [
    name,
    <Badge key="state" color={isAgentConnected ? 'teal' : 'orange'}>
      {isAgentConnected ? t('Connected') : t('Not connected')}
    </Badge>,
  ]);
  return (
    <Section
      title={title}
      about={t('A joint solve or a counter waits for every agent. One that drops out goes on where it stopped.')}
    >
      <DataTable label={title} head={[t('Company'), t('Agent')]} rows={rows} textColumns={2} />
      {members.some(({ isMe, isAgentConnected }) => isMe && !isAgentConnected) && (
        <>
          <Text size="sm">
            {t('Start yours on your workbook, with an API key of the role planner in CHAINPLAN_API_KEY:')}
          </Text>
          <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
            {agentCommand(chain.id)}
          </Code>
        </>
      )}
    </Section>
  );
}

function agentCommand(chainId: string): string {
  return `chainplan agent data.xlsx --server ${window.location.origin} --chain ${chainId}`;
}
