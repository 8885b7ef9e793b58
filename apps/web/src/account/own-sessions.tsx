import { Badge, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import type { AccountQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';
import { deviceName } from './device';

const END = graphql(`
  mutation EndSession($id: ID!) {
    endSession(sessionId: $id)
  }
`);
const END_OTHERS = graphql(`
  mutation EndOtherSessions {
    endOtherSessions
  }
`);

export function OwnSessions({ sessions }: Pick<AccountQuery['account'], 'sessions'>): ReactNode {
  const { t, time } = useWords();
  const [end, endOthers] = [useAction(END), useAction(END_OTHERS)];
  return (
    <Section
      title={t('Sessions')}
      about={t('Where you are signed in, and since when.')}
      actions={
        sessions.length > 1 && (
          <Button variant="default" loading={endOthers.isPending} onClick={() => endOthers.mutate({})}>
            {t('End all others')}
          </Button>
        )
      }
    >
      {sessions.map(({ id, createdAt, ipAddress, userAgent, isCurrent, isSingleSignOn }) => (
        <Group key={id} justify="space-between" wrap="nowrap">
          <div style={{ overflowWrap: 'anywhere' }}>
            <Text size="sm">{userAgent ? deviceName(userAgent) : t('Unknown device')}</Text>
            <Text size="xs" c="dimmed">
              {[time(createdAt), ipAddress, isSingleSignOn && t('Single sign-on')].filter(Boolean).join(' · ')}
            </Text>
          </div>
          {isCurrent ? (
            <Badge flex="none">{t('This session')}</Badge>
          ) : (
            <Button
              variant="default"
              size="compact-sm"
              flex="none"
              loading={end.isPending && end.variables.id === id}
              onClick={() => end.mutate({ id })}
            >
              {t('End the session')}
            </Button>
          )}
        </Group>
      ))}
    </Section>
  );
}
