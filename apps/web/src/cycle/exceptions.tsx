import { Button, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { DataTable, Section } from '../ui/layout';
import { useCycle } from './cycle';

const EXCEPTIONS = graphql(`
  query Exceptions($id: ID!) {
    exceptions(cycleId: $id, first: 1000) {
      nodes {
        id
        message
        value
        resolvedAt
      }
    }
  }
`);
const RESOLVE = graphql(`
  mutation Resolve($id: ID!) {
    resolveException(exceptionId: $id) {
      id
    }
  }
`);
const SHOWN_AT_FIRST = 5;

/** The open exceptions, the most valuable first. Without any, nothing. */
export function Exceptions(): ReactNode {
  const { t, money } = useWords();
  const { id, currency } = useCycle();
  const mayResolve = useSession().is('PLANNER', 'MANAGER');
  const [all, setAll] = useState(false);
  const resolve = useAction(RESOLVE);
  const open = useRead(EXCEPTIONS, { id }).data?.exceptions.nodes.filter(({ resolvedAt }) => !resolvedAt) ?? [];
  if (open.length === 0) return null;
  const title = t('Exceptions');
  const more = !all && open.length > SHOWN_AT_FIRST && (
    <Button variant="subtle" size="compact-sm" onClick={() => setAll(true)}>
      {t('Show all {count}', { count: open.length })}
    </Button>
  );
  const rows = open.slice(0, all ? undefined : SHOWN_AT_FIRST).map(({ id, message, value }) => [
    <Text key={id} size="sm" miw={260}>
      {message}
    </Text>,
    money(value, currency),
    mayResolve && (
      <Button key="resolve" variant="default" size="compact-xs" onClick={() => resolve.mutate({ id })}>
        {t('Resolve')}
      </Button>
    ),
  ]);
  return (
    <Section
      title={title}
      about={t('Differences above the agreed thresholds, the most valuable first.')}
      actions={more}
    >
      <DataTable label={title} head={[t('What differs'), t('Value'), '']} rows={rows} />
    </Section>
  );
}
