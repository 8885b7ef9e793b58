import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { ConfirmButton } from '../ui/form';
import { Problems, Refused } from '../ui/states';

const UNDO = graphql(`
  mutation UndoForecastTake($takeId: ID!) {
    undoForecastTake(takeId: $takeId) {
      rows
      kept
    }
  }
`);

interface UndoProps {
  latest: { id: string; takenAt: string } | undefined;
  label: string;
  question: string;
  onUndone?: () => void;
}

/** Offers to undo the latest time that proposed figures were taken into the data, whoever took them. */
export function UndoLatest({ latest, label, question, onUndone }: UndoProps): ReactNode {
  const { t, time, quantity } = useWords();
  const undo = useAction(UNDO, { inline: true });
  // Ids rise with time. A newer take ends what there is to say of the last undo.
  const undone =
    latest && undo.variables && latest.id > undo.variables.takeId ? undefined : undo.data?.undoForecastTake;
  return (
    <>
      <Refused error={undo.error} />
      {undone && (
        <Text size="sm" role="status">
          {t('Undone. Rows put back: {rows}.', { rows: quantity(undone.rows) })}
        </Text>
      )}
      {!!undone?.kept.length && (
        <Problems color="orange" title={t('Changed since, and left as it is')} lines={undone.kept} />
      )}
      {latest && (
        <Group gap="xs">
          <Text size="sm">{t('Last taken: {time}', { time: time(latest.takenAt) })}</Text>
          <ConfirmButton
            key={latest.id}
            variant="default"
            size="compact-sm"
            label={label}
            loading={undo.isPending}
            question={question}
            onConfirm={() => undo.mutate({ takeId: latest.id }, { onSuccess: onUndone })}
          />
        </Group>
      )}
    </>
  );
}
