import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import type { View } from '../lines/view';
import { Section } from '../ui/layout';
import { listsOf } from './lists';

/** Nothing for a company without suppliers or batches. */
export function PlanLists({ view }: { view: View }): ReactNode {
  return listsOf(view, useCycle().currency, useWords()).map(({ title, about, columns, rows }) => (
    <Section key={title} title={title} about={about}>
      <Grid
        label={title}
        rows={rows}
        columns={columns.map(({ label, get, isNumber }, place) =>
          isNumber
            ? { id: label, label, get, isNumber, decimals: 2, width: 120 }
            : { ...wordsColumn(label, rows, (row) => String(get(row) ?? '')), isKey: place < 2 },
        )}
      />
    </Section>
  ));
}
