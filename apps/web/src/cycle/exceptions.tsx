import { Button, Group, NativeSelect, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { allPages } from '../api/client';
import { useAction, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { ExceptionsQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Dialog, Form } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { useCycle } from './cycle';

const EXCEPTIONS = graphql(`
  query Exceptions($id: ID!, $after: String) {
    exceptions(cycleId: $id, first: 1000, after: $after) {
      nodes {
        id
        message
        value
        resolvedAt
        note
      }
      pageInfo {
        hasNextPage
        endCursor
      }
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
  const all =
    useLoad(['exceptions', id], (api) =>
      allPages(async (after) => (await api.send(EXCEPTIONS, { id, after })).exceptions),
    ).data ?? [];
  if (all.length === 0 && !resolving) return null;
  const [open, resolved] = [all.filter(({ resolvedAt }) => !resolvedAt), all.filter(({ resolvedAt }) => resolvedAt)];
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
          {choice(false, t('Open ({count})##exceptions', { count: open.length }))}
          {choice(true, t('Resolved ({count})##exceptions', { count: resolved.length }))}
        </>
      }
    >
      <ExceptionTable
        key={String(showsResolved)}
        exceptions={showsResolved ? resolved : open}
        onResolve={setResolving}
      />
      {resolving && <Resolving exception={resolving} onClose={() => setResolving(undefined)} />}
    </Section>
  );
}

function ExceptionTable({
  exceptions,
  onResolve,
}: {
  exceptions: Exception[];
  onResolve: (exception: Exception) => void;
}): ReactNode {
  const { t, money, time, quantity } = useWords();
  const { currency } = useCycle();
  const mayResolve = useSession().is('PLANNER', 'MANAGER');
  const [chosenPage, setPage] = useState<number>();
  const count = exceptions.length;
  if (count === 0) return <Text size="sm">{t('None.')}</Text>;
  const pages = Array.from({ length: Math.ceil(count / PAGE_LENGTH) }, (_, i) => ({
    value: String(i),
    label: `${quantity(i * PAGE_LENGTH + 1)} – ${quantity(Math.min(count, (i + 1) * PAGE_LENGTH))}`,
  }));
  const [isShort, page] = [chosenPage === undefined, Math.min(chosenPage ?? 0, pages.length - 1)];
  const rows = exceptions
    .slice(page * PAGE_LENGTH, isShort ? SHOWN_AT_FIRST : (page + 1) * PAGE_LENGTH)
    .map((exception) => {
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
      <DataTable label={t('Exceptions')} head={[t('What differs'), t('Value'), '']} rows={rows} />
      {rows.length < count && (
        <Group>
          {isShort ? (
            <Button variant="subtle" size="compact-sm" onClick={() => setPage(0)}>
              {t('Show all {count}', { count })}
            </Button>
          ) : (
            <NativeSelect
              size="xs"
              label={t('Rows shown')}
              value={page}
              data={pages}
              onChange={({ target }) => setPage(Number(target.value))}
            />
          )}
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
