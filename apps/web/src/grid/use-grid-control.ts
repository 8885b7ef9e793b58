import { at } from '@chainplan/lists';
import { type ClipboardEvent, type KeyboardEvent, useState } from 'react';
import { useWords } from '../language/preferences';
import { isEditable, readValue, writeValue } from './column';
import { type Cell, copy, fill, type GridContent, paste, type Range, rangeOf, repeat, withEdited } from './edits';
import { useSelection } from './use-selection';

const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-15, 0],
  PageDown: [15, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};
const MOST_UNDO = 100;

/** A cell being typed in. Opened with F2 or a double click, the arrow keys move within its text. */
interface Editing {
  text: string;
  opened: boolean;
}

/** `from` are the rows that the person saw and edited. */
export type OnChange<Row> = (rows: readonly Row[], from: readonly Row[]) => void;

export interface GridControl<Row> {
  /** What to draw. It holds still while a cell is typed in, whatever is saved meanwhile. */
  content: GridContent<Row>;
  active: Cell;
  /** The moving corner of the selection. */
  corner: Cell;
  range: Range;
  editing?: Editing;
  cutOff: boolean;
  select: (cell: Cell, extend?: boolean) => void;
  open: () => void;
  type: (text: string) => void;
  commit: () => void;
  undo?: () => void;
  redo?: () => void;
  fill: (direction: 'down' | 'right') => void;
  removeRows: () => void;
  onKeyDown: (event: KeyboardEvent) => void;
  onClipboard: (event: ClipboardEvent) => void;
}

function areSame<Row>(a: readonly Row[], b: readonly Row[]): boolean {
  return a === b || (a.length === b.length && a.every((row, i) => row === b[i]));
}

/** Selection, typing, the clipboard and undo, as a spreadsheet has them. `onShow` gets the edited rows that are in view. */
export function useGridControl<Row>(
  latest: GridContent<Row>,
  onChange: OnChange<Row> | undefined,
  onShow: (rows: readonly Row[]) => void,
): GridControl<Row> {
  const words = useWords();
  const [editing, setEditing] = useState<Editing & { content: GridContent<Row> }>();
  const content = editing?.content ?? latest;
  const { rows, all = rows, columns, newRow } = content;
  const [selection, setSelection, setOwnRows] = useSelection(content);
  const [cutOff, setCutOff] = useState(false);
  const [history, setHistory] = useState({
    past: [] as (readonly Row[])[],
    future: [] as (readonly Row[])[],
    present: rows,
  });
  // Rows that come from elsewhere, as after saving, start a new history.
  const { past, future } = areSame(history.present, rows) ? history : { past: [], future: [] };

  const within = ({ row, column }: Cell, spare = 0): Cell => ({
    row: Math.max(0, Math.min(row, rows.length - (newRow ? 0 : 1) + spare)),
    column: Math.max(0, Math.min(column, columns.length - 1)),
  });
  const [active, corner] = [within(selection.active), within(selection.corner)];
  const range = rangeOf(active, corner);
  const [row, column] = [rows[active.row] ?? newRow?.(), at(columns, active.column)];
  const canType = !!onChange && row !== undefined && isEditable(column, row);

  function show(next: typeof history): void {
    setHistory(next);
    setOwnRows(next.present);
    onShow(next.present);
    onChange?.(withEdited(all, rows, next.present), all);
  }
  function change(present: readonly Row[]): void {
    setCutOff(false);
    if (present !== rows) show({ past: [...past.slice(-MOST_UNDO), rows], future: [], present });
  }
  function commit(): void {
    if (editing) change(fill(content, rangeOf(active, active), () => readValue(column, editing.text, words)));
    setEditing(undefined);
  }
  function select(cell: Cell, extend = false): void {
    commit();
    // Typing in the last row adds one, and the next cell may be in that.
    const to = within(cell, editing ? 1 : 0);
    setSelection({ active: extend ? active : to, corner: to });
  }
  const open = (): void =>
    setEditing(canType ? { text: writeValue(column, column.get(row), words), opened: true, content } : undefined);
  const clear = (): void => change(fill(content, range, () => undefined));
  const [previous, following] = [past.at(-1), future.at(0)];
  const undo = previous && (() => show({ past: past.slice(0, -1), future: [rows, ...future], present: previous }));
  const redo = following && (() => show({ past: [...past, rows], future: future.slice(1), present: following }));

  function commandFor({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): (() => void) | undefined {
    const command = ctrlKey || metaKey;
    if (key === 'Enter') return () => select({ ...active, row: active.row + (shiftKey ? -1 : 1) });
    if (key === 'Tab') {
      const next = active.column + (shiftKey ? -1 : 1);
      if (next >= 0 && next < columns.length) return () => select({ ...active, column: next });
      // At the edge, Tab leaves the grid, so that the keyboard is never trapped in it.
      return undefined;
    }
    if (key === 'Escape') return editing && (() => setEditing(undefined));
    if (editing?.opened || (editing && !key.startsWith('Arrow'))) return undefined;
    const move = MOVES[key];
    if (move) {
      const [from, far] = [shiftKey ? corner : active, command ? 1e9 : 1];
      return () => select({ row: from.row + move[0] * far, column: from.column + move[1] * far }, shiftKey);
    }
    if (key === 'F2') return open;
    if (key === 'Delete' || key === 'Backspace') return clear;
    const all = (): void =>
      setSelection({ active: { row: 0, column: 0 }, corner: { row: rows.length - 1, column: columns.length - 1 } });
    const commands: Record<string, (() => void) | undefined> = {
      a: all,
      z: shiftKey ? redo : undo,
      y: redo,
      d: () => change(repeat(content, range, 'down')),
      r: () => change(repeat(content, range, 'right')),
    };
    return command ? commands[key.toLowerCase()] : undefined;
  }

  function onClipboard(event: ClipboardEvent): void {
    if (editing) return;
    event.preventDefault();
    if (event.type !== 'paste') event.clipboardData.setData('text/plain', copy(content, range, words));
    if (event.type === 'cut') clear();
    if (event.type !== 'paste' || !onChange) return;
    const pasted = paste(content, range, event.clipboardData.getData('text/plain'), words);
    change(pasted.rows);
    setCutOff(pasted.cutOff);
    setSelection({
      active: { row: pasted.range.top, column: pasted.range.left },
      corner: { row: pasted.range.bottom, column: pasted.range.right },
    });
  }

  return {
    content,
    active,
    corner,
    range,
    editing,
    cutOff,
    select,
    open,
    commit,
    undo,
    redo,
    onClipboard,
    type: (text) => setEditing(canType ? { text, opened: editing?.opened ?? false, content } : undefined),
    fill: (direction) => change(repeat(content, range, direction)),
    removeRows: () => change(rows.toSpliced(range.top, range.bottom - range.top + 1)),
    onKeyDown(event) {
      const command = event.nativeEvent.isComposing ? undefined : commandFor(event);
      if (command) event.preventDefault();
      command?.();
    },
  };
}
