import { Button } from '@mantine/core';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useRead, useTask } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { REOPEN } from '../cycle/reopen';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/form';
import { Section } from '../ui/layout';

const SUGGESTED = graphql(`
  query SuggestedCommitment($id: ID!) {
    suggestedCommitment(cycleId: $id)
  }
`);
const ADD = graphql(`
  mutation AddCommitment($id: ID!, $revision: Int!, $row: JSONObject!) {
    editDefinition(cycleId: $id, revision: $revision, changes: [{ table: COMMITMENTS, upsert: [$row] }]) {
      id
    }
  }
`);

type Row = Record<string, unknown>;

/** Reopens the definition if it is signed, adds the row, and shows it. */
function useAdding(): { add: (row: Row) => void; isPending: boolean } {
  const [{ id, stage, revision }, router] = [useCycle(), useRouter()];
  const task = useTask(async (api, row: Row) => {
    if (stage !== 'DEFINITION') await api.send(REOPEN, { id, stage: 'DEFINITION' });
    await api.send(ADD, { id, revision, row });
    router.push(addressOf('definition', { id, tab: 'commitments' }));
  });
  return { add: task.mutate, isPending: task.isPending };
}

/** Under a suggestion. Once there is a proposal, it has to wait for the next definition. */
export function Adopt({ row }: { row: Row }): ReactNode {
  const { t } = useWords();
  const [{ stage }, { add, isPending }] = [useCycle(), useAdding()];
  if (stage !== 'LOCAL_PLAN' && stage !== 'EXCHANGE')
    return t('The next cycle’s definition will offer to add it, if its periods are still to come.');
  return (
    <ConfirmButton
      label={t('Put it into the definition')}
      question={t('This reopens the definition. All members then sign again, and solve their plans again.')}
      loading={isPending}
      onConfirm={() => add(row)}
    />
  );
}

/** In an open definition: the company's latest suggestion, until it is added. */
export function SuggestedCommitment(): ReactNode {
  const { t, period, quantity } = useWords();
  const [{ id, stage }, { add, isPending }] = [useCycle(), useAdding()];
  const enabled = useSession().is('PLANNER', 'MANAGER') && stage === 'DEFINITION';
  const row = useRead(SUGGESTED, { id }, { enabled }).data?.suggestedCommitment;
  if (!enabled || !row) return null;
  const action = (
    <Button variant="default" loading={isPending} onClick={() => add(row)}>
      {t('Add it as a commitment')}
    </Button>
  );
  const about = t(
    '{quantity} of {item} in the chain’s units, from {first} to {last}. Your partner sees it once you add it.',
    {
      quantity: quantity(Number(row['least'])),
      item: String(row['item']),
      first: period(String(row['first'])),
      last: period(String(row['last'])),
    },
  );
  return <Section title={t('Your latest suggestion of what to reserve')} about={about} actions={action} />;
}
