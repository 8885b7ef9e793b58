import type { ReactNode } from 'react';
import type { LineWordsFragment } from '../generated/graphql';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import { DataTable } from '../ui/layout';
import { itemOf, placeOf } from './view';

interface Move {
  line: LineWordsFragment;
  period: string;
  before: number;
  after: number;
}

/** What a change or a deal does to the reader's own lines. */
export function Moves({ moves }: { moves: readonly Move[] }): ReactNode {
  const { t, quantity, period } = useWords();
  const rows = moves
    .filter(({ line }) => line.kind !== 'STOCK')
    .map(({ line, before, after, ...move }) => [
      <div key="what" className="two-lines">
        {[itemOf(line), period(move.period)].filter(Boolean).join(', ')}
        <small>{[lineKindNames(t)[line.kind], placeOf(line)].filter(Boolean).join(' · ')}</small>
      </div>,
      <span key="quantity">
        {quantity(before)} → <b>{quantity(after)}</b>
      </span>,
    ]);
  return (
    rows.length > 0 && (
      <div className="short-list">
        <DataTable label={t('What changes for you')} head={[t('What changes for you'), t('Quantity')]} rows={rows} />
      </div>
    )
  );
}
