import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNamedAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Refused } from '../ui/states';

const GIVE = graphql(`
  mutation GiveMoreTime($id: ID!, $requestId: String) {
    giveMoreTime(id: $id, requestId: $requestId) {
      id
    }
  }
`);

interface Props {
  /** A plan, or a solve that has failed. The server says whether more time can help it. */
  of: { id: string; moreSeconds?: number | null };
  /** What else follows from it. */
  note?: string;
  onGiven?: (solveId: string) => void;
}

export function MoreTime({ of: { id, moreSeconds }, note, onGiven }: Props): ReactNode {
  const { t } = useWords();
  const give = useNamedAction(GIVE);
  if (!moreSeconds) return null;
  const length =
    moreSeconds < 120
      ? t('The search goes on from where it stood, for up to {seconds} s.', { seconds: Math.ceil(moreSeconds) })
      : t('The search goes on from where it stood, for up to {minutes} min.', { minutes: Math.ceil(moreSeconds / 60) });
  return (
    <>
      <Group mt="xs" gap="xs">
        <Button
          variant="default"
          loading={give.isPending}
          onClick={() => give.mutate({ id }, { onSuccess: ({ giveMoreTime }) => onGiven?.(giveMoreTime.id) })}
        >
          {t('Give it more time')}
        </Button>
        <Text size="sm" flex="1 1 16rem">
          {[length, note].filter(Boolean).join(' ')}
        </Text>
      </Group>
      <Refused error={give.error} />
    </>
  );
}
