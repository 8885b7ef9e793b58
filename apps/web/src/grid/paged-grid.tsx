import type { ReactNode } from 'react';
import type { Paged } from '../api/paged';
import { fileOfSheets } from '../files/export-menu';
import { useWords } from '../language/preferences';
import { Finder } from '../ui/finder';
import { Loaded } from '../ui/states';
import { asSheet } from './as-sheet';
import type { GridContent } from './edits';
import { type Editable, Grid, type GridProps } from './grid';

interface PagedProps<Node, Row> extends Pick<GridProps<Row>, 'label' | 'busy' | 'errorAt'> {
  list: Paged<Node>;
  contentOf: (nodes: readonly Node[]) => GridContent<Row>;
  filters?: ReactNode;
  /** Stands in place of a list without rows. */
  empty?: ReactNode;
}

/** One page of a list that stays on the server. Its export has all pages. */
export function PagedGrid<Node, Row>({
  list,
  contentOf,
  filters,
  empty,
  ...grid
}: PagedProps<Node, Row> & Editable<Row>): ReactNode {
  const words = useWords();
  const { label } = grid;
  const file = fileOfSheets(label, async (api) => [asSheet(label, contentOf(await list.all(api)), words)]);
  return (
    <>
      <Finder label={label} list={list}>
        {filters}
      </Finder>
      <Loaded reading={list.reading}>
        {() =>
          list.nodes.length > 0 ? (
            <Grid
              key={`${list.page} ${list.search}`}
              {...grid}
              {...contentOf(list.nodes)}
              busy={grid.busy || (list.isLong && list.reading.isPlaceholderData)}
              file={list.isLong ? file : undefined}
              isPage
            />
          ) : (
            !list.isLong && empty
          )
        }
      </Loaded>
    </>
  );
}
