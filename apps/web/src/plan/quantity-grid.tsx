import { NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { IN_GRID } from '../api/paged';
import type { LineKind, LineMeasure, LineQuantitiesFragment as Line } from '../generated/graphql';
import type { GridContent } from '../grid/edits';
import { PagedGrid } from '../grid/paged-grid';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { KindFilter } from '../lines/kind-filter';
import { lineColumns } from '../lines/line-grid';
import { useLines } from '../lines/lines';
import { countOf, headOfItems, itemOf, placeOf, type View } from '../lines/view';

export function quantitiesOf(rows: readonly Line[], periods: readonly string[], words: Words): GridContent<Line> {
  const { t } = words;
  const kinds = lineKindNames(t);
  const describe = {
    [t('What')]: ({ kind }: Line) => kinds[kind],
    [headOfItems(rows, t)]: itemOf,
    [t('Where')]: placeOf,
  };
  return { rows, columns: lineColumns<Line>({ periods, rows, describe }, words) };
}

/** The lines of a plan on which anything happens. Of many, those that are worth most come first. */
export function QuantityGrid({ label, view, empty }: { label: string; view: View; empty: ReactNode }): ReactNode {
  const words = useWords();
  const { t } = words;
  const [kind, setKind] = useState<LineKind>();
  const [largest, setLargest] = useState<LineMeasure | ''>(countOf(view) > IN_GRID ? 'VALUE' : '');
  const filter = { kinds: kind, largest: largest || undefined };
  const list = useLines(view.id, { having: 'QUANTITY' }, { size: IN_GRID, filter });
  const filters = (
    <>
      <KindFilter view={view} value={kind} onChange={setKind} />
      <NativeSelect
        size="xs"
        aria-label={t('Sort by')}
        value={largest}
        data={[
          { value: 'VALUE', label: t('Largest value first') },
          { value: 'QUANTITY', label: t('Largest quantity first') },
          { value: '', label: t('By kind') },
        ]}
        onChange={({ target }) => setLargest(target.value as LineMeasure | '')}
      />
    </>
  );
  return (
    <PagedGrid
      label={label}
      list={list}
      contentOf={(lines) => quantitiesOf(lines, view.periods, words)}
      filters={filters}
      empty={empty}
    />
  );
}
