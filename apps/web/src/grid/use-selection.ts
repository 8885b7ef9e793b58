import { useState } from 'react';
import type { Cell, GridContent } from './edits';

interface Selection {
  active: Cell;
  corner: Cell;
}

const START: Cell = { row: 0, column: 0 };

/**
 * The selected cells, which stay with their row's key and their column's id when others come and go.
 * The last function announces rows of the grid's own making: in those, places hold, though a key may have been typed over.
 */
export function useSelection<Row>({
  rows,
  columns,
  keyOf,
}: GridContent<Row>): [Selection, (selection: Selection) => void, (rows: readonly Row[]) => void] {
  const [selection, setSelection] = useState<Selection>({ active: START, corner: START });
  const [seenRows, setSeenRows] = useState(rows);
  const ids = columns.map(({ id }) => id);
  const [seenIds, setSeenIds] = useState(ids);
  if ((keyOf && rows !== seenRows) || ids.join() !== seenIds.join()) {
    const follow = ({ row, column }: Cell): Cell => ({
      row: keyOf ? placeAfter(row, seenRows, rows, keyOf) : row,
      column: placeAfter(column, seenIds, ids, String),
    });
    setSelection({ active: follow(selection.active), corner: follow(selection.corner) });
    setSeenRows(rows);
    setSeenIds(ids);
  }
  return [selection, setSelection, setSeenRows];
}

/** The place after the last stays the one after the last, and what has gone leaves the selection where it was. */
function placeAfter<Item>(
  place: number,
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): number {
  const [item, successor] = [before[place], after[place]];
  if (item === undefined) return before.length > 0 ? after.length : place;
  const key = keyOf(item);
  if (successor !== undefined && keyOf(successor) === key) return place;
  const found = after.findIndex((each) => keyOf(each) === key);
  return found < 0 ? place : found;
}
