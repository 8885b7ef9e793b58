import { Stack, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { LineWordsFragment } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useLineChoices, useLineNames } from '../lines/lines';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Choice } from '../ui/finder';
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
        mostChanges
        gain
        outcome {
          share
        }
      }
    }
  }
`);

const nameOf = (line: LineWordsFragment): string => `${line.route ? itemOf(line) : line.itemName}: ${placeOf(line)}`;

/** All plans of a cycle have the same lanes, so any of them names those. */
export function Comments({ planId }: { planId: string }): ReactNode {
  const { t, time } = useWords();
  const { id } = useCycle();
  const mayWrite = useSession().is('PLANNER', 'MANAGER');
  const comment = useNamedAction(COMMENT);
  const comments = useRead(COMMENTS, { id }).data?.comments.nodes ?? [];
  const lanes = useLineChoices(planId, { having: 'PARTNER' });
  const [lane, setLane] = useState<LineWordsFragment>();
  const discussed = useLineNames(planId, { keys: [...new Set(comments.flatMap(({ lineKey }) => lineKey ?? []))] });
  const audiences = new Map<string | null, string>(discussed.data?.map((line) => [line.key, nameOf(line)]));
  audiences.set(null, t('All members'));
  return (
    <Section title={t('Comments')}>
      {mayWrite && (
        <Form
          key={comment.data?.addComment.id}
          submit={t('Send the comment')}
          state={comment}
          onSubmit={({ text }) =>
            comment.mutate(
              { id, text: text('text'), lineKey: text('line') || null },
              { onSuccess: () => (setLane(undefined), lanes.setSearch('')) },
            )
          }
        >
          <Choice
            name="line"
            label={t('To##discussion')}
            description={
              lanes.nodes.some(({ route }) => route)
                ? t('Only its two ends see a comment on a lane, and only its shipper and carrier one on a load.')
                : t('Only its two ends see a comment on a lane.')
            }
            none={t('All members')}
            list={lanes}
            optionOf={(line) => ({ value: line.key, label: nameOf(line) })}
            chosen={lane}
            onChoose={setLane}
          />
          <Textarea name="text" label={t('Comment')} required />
        </Form>
      )}
      <Stack gap="sm">
        {comments.map(({ id, author, companyName, lineKey, createdAt, text }) => (
          <div key={id}>
            <Text size="xs" c="dimmed">
              {[author, companyName, audiences.get(lineKey), time(createdAt)].filter(Boolean).join(' · ')}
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
  const rows = (useRead(VERSIONS, { id }).data?.plans.nodes ?? []).map(
    ({ number, counteredBy, mostChanges: changes, gain, outcome }) => [
      number,
      [
        members.find(({ code }) => code === counteredBy)?.name ?? t('The joint solve'),
        typeof changes === 'number' && t('{changes, plural, one {# lane} other {# lanes}}', { changes }),
      ]
        .filter(Boolean)
        .join(' · '),
      gain ? money(gain, currency) : '–',
      outcome ? money(outcome.share, currency) : '–',
    ],
  );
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
