import { NativeSelect, Stack, Text, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNamedAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { itemOf, placeOf, type PlanLine } from '../lines/view';
import { useSession } from '../session/session';
import { Form } from '../ui/form';
import { DataTable, Section } from '../ui/layout';

const COMMENTS = graphql(`
  query Comments($id: ID!) {
    comments(cycleId: $id, first: 500) {
      nodes {
        id
        lineKey
        author
        companyName
        text
        createdAt
      }
    }
  }
`);
const COMMENT = graphql(`
  mutation AddComment($id: ID!, $text: String!, $lineKey: String, $requestId: String) {
    addComment(cycleId: $id, text: $text, lineKey: $lineKey, requestId: $requestId) {
      id
    }
  }
`);
const VERSIONS = graphql(`
  query Versions($id: ID!) {
    plans(cycleId: $id, kind: PROPOSAL) {
      nodes {
        number
        counteredBy
        gain
        outcome {
          share
        }
      }
    }
  }
`);

export function Comments({ lines }: { lines: PlanLine[] }): ReactNode {
  const { t, time } = useWords();
  const { id } = useCycle();
  const mayWrite = useSession().is('PLANNER', 'MANAGER');
  const comment = useNamedAction(COMMENT);
  const comments = useRead(COMMENTS, { id }).data?.comments.nodes ?? [];
  const audiences = [
    { value: '', label: t('All members') },
    ...lines
      .filter(({ partner }) => partner)
      .map((line) => ({ value: line.key, label: `${line.route ? itemOf(line) : line.itemName}: ${placeOf(line)}` })),
  ];
  return (
    <Section title={t('Comments')}>
      {mayWrite && (
        <Form
          key={comment.data?.addComment.id}
          submit={t('Send the comment')}
          state={comment}
          onSubmit={({ text }) => comment.mutate({ id, text: text('text'), lineKey: text('line') || null })}
        >
          <NativeSelect
            name="line"
            label={t('To##discussion')}
            description={
              lines.some(({ route, partner }) => route && partner)
                ? t('Only its two ends see a comment on a lane, and only its shipper and carrier one on a load.')
                : t('Only its two ends see a comment on a lane.')
            }
            data={audiences}
          />
          <Textarea name="text" label={t('Comment')} required />
        </Form>
      )}
      <Stack gap="sm">
        {comments.map(({ id, author, companyName, lineKey, createdAt, text }) => (
          <div key={id}>
            <Text size="xs" c="dimmed">
              {[author, companyName, audiences.find(({ value }) => value === (lineKey ?? ''))?.label, time(createdAt)]
                .filter(Boolean)
                .join(' · ')}
            </Text>
            <Text size="sm" style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
              {text}
            </Text>
          </div>
        ))}
      </Stack>
    </Section>
  );
}

export function Versions(): ReactNode {
  const { t, money } = useWords();
  const { id, members, currency } = useCycle();
  const title = t('Versions');
  const rows = (useRead(VERSIONS, { id }).data?.plans.nodes ?? []).map(({ number, counteredBy, gain, outcome }) => [
    number,
    members.find(({ code }) => code === counteredBy)?.name ?? t('The joint solve'),
    gain ? money(gain, currency) : '–',
    outcome ? money(outcome.share, currency) : '–',
  ]);
  return (
    <Section title={title} about={t('A new version voids earlier acceptances.')}>
      <DataTable
        label={title}
        textColumns={2}
        head={[t('No.'), t('From'), t('Chain’s gain'), t('Your share')]}
        rows={rows}
      />
    </Section>
  );
}
