import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { ForecastTakeKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { ConfirmButton } from '../ui/form';
import { Problems, Refused } from '../ui/states';

const TAKES = graphql(`
  query ForecastTakes($id: ID!, $datasetId: ID!) {
    forecastTakes(cycleId: $id, datasetId: $datasetId) {
      id
      kind
      takenAt
    }
  }
`);
const UNDO = graphql(`
  mutation UndoForecastTake($takeId: ID!) {
    undoForecastTake(takeId: $takeId) {
      rows
      kept
    }
  }
`);

interface UndoTakeProps {
  datasetId: string;
  kind: ForecastTakeKind;
  onUndone?: () => void;
}

/** Offers to undo the latest take of a kind, whoever made it, and then the one before. */
export function UndoTake({ datasetId, kind, onUndone }: UndoTakeProps): ReactNode {
  const { t, time, quantity } = useWords();
  const takes = useRead(TAKES, { id: useCycle().id, datasetId }).data?.forecastTakes ?? [];
  const undo = useAction(UNDO, { inline: true });
  const latest = takes.find((take) => take.kind === kind);
  // Ids rise with time. A newer take ends what there is to say of the last undo.
  const undone =
    latest && undo.variables && latest.id > undo.variables.takeId ? undefined : undo.data?.undoForecastTake;
  const question =
    kind === 'DEMAND'
      ? t(
          'Your demand and your forecasts of sales to partners get their earlier figures back. What anyone has changed since stays, and so do the definition’s scenarios.',
        )
      : t('Your safety stocks get their earlier figures back. What anyone has changed since stays.');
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
            label={kind === 'DEMAND' ? t('Undo the demand') : t('Undo the stocks')}
            loading={undo.isPending}
            question={question}
            onConfirm={() => undo.mutate({ takeId: latest.id }, { onSuccess: onUndone })}
          />
        </Group>
      )}
    </>
  );
}
