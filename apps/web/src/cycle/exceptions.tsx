import { Button, Group, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { usePaged } from '../api/paged';
import { graphql } from '../generated';
import type { ExceptionsQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Finder } from '../ui/finder';
import { Dialog, Form } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { useCycle } from './cycle';

const EXCEPTIONS = graphql(`
  query Exceptions($id: ID!, $resolved: Boolean!, $search: String, $first: Int!, $skip: Int) {
    exceptions(cycleId: $id, resolved: $resolved, search: $search, first: $first, skip: $skip) {
      nodes {
        id
        message
        value
        resolvedAt
        note
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const COUNTS = graphql(`
  query ExceptionCounts($id: ID!) {
    open: exceptions(cycleId: $id, resolved: false, first: 1) {
      totalCount
    }
    resolved: exceptions(cycleId: $id, resolved: true, first: 1) {
      totalCount
    }
  }
`);
const RESOLVE = graphql(`
  mutation Resolve($id: ID!, $note: String) {
    resolveException(exceptionId: $id, note: $note) {
      id
    }
  }
`);
const SHOWN_AT_FIRST = 5;
const PAGE_LENGTH = 50;

type Exception = ExceptionsQuery['exceptions']['nodes'][number];

/** The open exceptions, the most valuable first, and the resolved ones on request. Without any, nothing. */
export function Exceptions(): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  const [showsResolved, showResolved] = useState(false);
  const [resolving, setResolving] = useState<Exception>();
  const counts = useRead(COUNTS, { id }).data;
  const [open, resolved] = [counts?.open.totalCount ?? 0, counts?.resolved.totalCount ?? 0];
  if (open + resolved === 0 && !resolving) return null;
  const choice = (value: boolean, label: string): ReactNode => (
    <Button
      size="compact-sm"
      variant={showsResolved === value ? 'light' : 'default'}
      aria-pressed={showsResolved === value}
      onClick={() => showResolved(value)}
    >
      {label}
    </Button>
  );
  return (
    <Section
      title={t('Exceptions')}
      about={t('Differences above the agreed thresholds, the most valuable first.')}
      actions={
        <>
          {choice(false, t('Open ({count})##exceptions', { count: open }))}
          {choice(true, t('Resolved ({count})##exceptions', { count: resolved }))}
        </>
      }
    >
      <ExceptionTable key={String(showsResolved)} resolved={showsResolved} onResolve={setResolving} />
      {resolving && <Resolving exception={resolving} onClose={() => setResolving(undefined)} />}
    </Section>
  );
}

function ExceptionTable({
  resolved,
  onResolve,
}: {
  resolved: boolean;
  onResolve: (exception: Exception) => void;
}): ReactNode {
  const { t, money, time } = useWords();
  const { id, currency } = useCycle();
  const mayResolve = useSession().is('PLANNER', 'MANAGER');
  const [isShort, setIsShort] = useState(true);
  const list = usePaged(
    ['exceptions', id, resolved],
    async (api, ask) => (await api.send(EXCEPTIONS, { id, resolved, ...ask })).exceptions,
    { size: PAGE_LENGTH },
  );
  const count = list.total;
  if (!list.reading.data) return <Loaded reading={list.reading}>{() => null}</Loaded>;
  if (count === 0 && (isShort || !list.isLong)) return <Text size="sm">{t('None.')}</Text>;
  const rows = list.nodes.slice(0, isShort ? SHOWN_AT_FIRST : undefined).map((exception) => {
    const { id, message, value, resolvedAt, note } = exception;
    return [
      <div key={id} className="two-lines">
        {message}
        {resolvedAt && (
          <small style={{ whiteSpace: 'pre-wrap' }}>{[time(resolvedAt), note].filter(Boolean).join(' · ')}</small>
        )}
      </div>,
      money(value, currency),
      mayResolve && !resolvedAt && (
        <Button key="resolve" variant="default" size="compact-xs" onClick={() => onResolve(exception)}>
          {t('Resolve')}
        </Button>
      ),
    ];
  });
  return (
    <>
      {!isShort && <Finder label={t('Exceptions')} list={list} />}
      <DataTable label={t('Exceptions')} head={[t('What differs'), t('Value'), '']} rows={rows} />
      {isShort && rows.length < count && (
        <Group>
          <Button variant="subtle" size="compact-sm" onClick={() => setIsShort(false)}>
            {t('Show all {count}', { count })}
          </Button>
        </Group>
      )}
    </>
  );
}

function Resolving({ exception: { id, message }, onClose }: { exception: Exception; onClose: () => void }): ReactNode {
  const { t } = useWords();
  const resolve = useAction(RESOLVE, { inline: true });
  const title = t('Resolve the exception');
  return (
    <Dialog title={title} onClose={onClose}>
      <Form
        submit={title}
        state={resolve}
        onSubmit={({ text }) => resolve.mutate({ id, note: text('note').trim() || null }, { onSuccess: onClose })}
      >
        <Text size="sm">{message}</Text>
        <Textarea
          name="note"
          data-autofocus
          label={t('Note')}
          description={t('What you did about it. Only your company sees this.')}
        />
      </Form>
    </Dialog>
  );
}
