import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { UndoLatest } from '../data/undo-latest';
import { graphql } from '../generated';
import type { ForecastTakeKind } from '../generated/graphql';
import { useWords } from '../language/preferences';

const TAKES = graphql(`
  query ForecastTakes($id: ID!, $datasetId: ID!) {
    forecastTakes(cycleId: $id, datasetId: $datasetId) {
      id
      kind
      takenAt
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
  const { t } = useWords();
  const takes = useRead(TAKES, { id: useCycle().id, datasetId }).data?.forecastTakes ?? [];
  const question =
    kind === 'DEMAND'
      ? t(
          'Your demand and your forecasts of sales to partners get their earlier figures back. What anyone has changed since stays, and so do the definition’s scenarios.',
        )
      : t('Your safety stocks get their earlier figures back. What anyone has changed since stays.');
  const label = kind === 'DEMAND' ? t('Undo the demand') : t('Undo the stocks');
  return <UndoLatest latest={takes.find((take) => take.kind === kind)} {...{ label, question, onUndone }} />;
}
