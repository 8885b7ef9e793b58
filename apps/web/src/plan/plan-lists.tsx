import type { ReactNode } from 'react';
import { IN_GRID, type Paged } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import type { GridContent } from '../grid/edits';
import { PagedGrid } from '../grid/paged-grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { type PlanLine, useLines } from '../lines/lines';
import type { View } from '../lines/view';
import { Section } from '../ui/layout';
import { batchesOf, type Entry, type List, purchasesOf } from './lists';

/** Nothing for a company without suppliers or batches. */
export function PlanLists({ view }: { view: View }): ReactNode {
  const [words, { currency }, { id, periods }] = [useWords(), useCycle(), view];
  const paging = { size: IN_GRID };
  const purchases = useLines(
    view.supplied.totalCount ? id : undefined,
    { kinds: 'PURCHASE', having: 'QUANTITY' },
    paging,
  );
  const batches = useLines(
    view.inBatches.totalCount ? id : undefined,
    { kinds: 'PRODUCTION', having: 'TERMS' },
    paging,
  );
  return (
    <>
      <Entries lines={purchases} listOf={(lines) => purchasesOf(lines, periods, currency, words)} />
      <Entries lines={batches} listOf={(lines) => batchesOf(lines, periods, words)} />
    </>
  );
}

function Entries({
  lines,
  listOf,
}: {
  lines: Paged<PlanLine>;
  listOf: (lines: readonly PlanLine[]) => List;
}): ReactNode {
  const { title, about, rows } = listOf(lines.nodes);
  if (rows.length === 0 && !lines.isLong && !lines.reading.error) return null;
  return (
    <Section title={title} about={about}>
      <PagedGrid label={title} list={lines} contentOf={(some) => contentOf(listOf(some))} />
    </Section>
  );
}

function contentOf({ columns, rows }: List): GridContent<Entry> {
  return {
    rows,
    columns: columns.map(({ label, get, isNumber }, place) =>
      isNumber
        ? { id: label, label, get, isNumber, decimals: 2, width: 120 }
        : { ...wordsColumn(label, rows, (row) => String(get(row) ?? '')), isKey: place < 2 },
    ),
  };
}
