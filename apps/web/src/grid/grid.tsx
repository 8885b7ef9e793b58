import { at, last, searched, type Some } from '@chainplan/lists';
import { Button, Group, Stack, Text } from '@mantine/core';
import { useElementSize, useWindowEvent } from '@mantine/hooks';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type CSSProperties, type MouseEvent, type ReactNode, useEffect, useId, useMemo, useRef } from 'react';
import { IN_GRID } from '../api/paged';
import { ExportMenu, fileOfSheets, type FileSource } from '../files/export-menu';
import { useWords } from '../language/preferences';
import { SearchBox } from '../ui/finder';
import { asSheet } from './as-sheet';
import { type Column, isEditable, showValue } from './column';
import type { Cell, GridContent } from './edits';
import styles from './grid.module.css';
import { type GridControl, type OnChange, useGridControl } from './use-grid-control';
import { useSearch } from './use-search';
import { fitted, pinnedCount, stretch } from './widths';

const ROW_HEIGHT = 30;
const HEAD_HEIGHT = 46;
const MOST_OPTIONS = 200;
const MOST_TOTALS_IN_VIEW = 4;

/** Without `onChange`, the grid is read-only. With it, its rows need keys. */
export type Editable<Row> =
  { onChange?: undefined } | { onChange: OnChange<Row> | undefined; keyOf: (row: Row) => string };

export interface GridProps<Row> extends Omit<GridContent<Row>, 'all'> {
  label: string;
  /** While it is being saved, it is dimmed and takes no input. */
  busy?: boolean;
  errorAt?: (row: Row, column: Column<Row>) => string | undefined;
  /** The sets of rows that each get a total, where all of them together would make no sense. */
  totalsOf?: (rows: readonly Row[]) => { label: string; rows: readonly Row[] }[] | undefined;
  /** What it exports, if not its cells as they stand. */
  file?: FileSource;
  /** Its rows are a page of a list that has a search of its own. */
  isPage?: boolean;
}

/** A grid that behaves like a spreadsheet. Only the rows in sight are drawn, and one input moves to the active cell. */
export function Grid<Row>({
  label,
  onChange,
  busy,
  errorAt,
  file,
  totalsOf,
  isPage,
  ...given
}: GridProps<Row> & Editable<Row>): ReactNode {
  const words = useWords();
  const { t } = words;
  const { ref: frame, width } = useElementSize();
  const stretched = useMemo(
    () =>
      stretch(
        given.columns.map((column) => fitted(column, given.rows)),
        width,
      ),
    [given.columns, given.rows, width],
  );
  const all = given.rows;
  const { search, setSearch, shown, keep } = useSearch(given, words);
  const control = useGridControl(
    { ...given, all, rows: shown, columns: stretched, newRow: onChange && given.newRow },
    onChange,
    keep,
  );
  const { content, active, corner, range, editing } = control;
  const { rows, columns, newRow } = content;
  const scroller = useRef<HTMLDivElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const listId = useId();
  useWindowEvent('beforeunload', (event) => editing && event.preventDefault());
  const count = rows.length + (newRow ? 1 : 0);
  // eslint-disable-next-line react-hooks/incompatible-library -- Nothing from it is passed to a memoised component.
  const virtual = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const lefts = useMemo(
    () => columns.reduce<Some<number>>((edges, { width }) => [...edges, last(edges) + width], [0]),
    [columns],
  );
  const pinned = pinnedCount(columns, lefts, width);
  const placeOf = (i: number): { style: CSSProperties; 'data-pinned': boolean } => ({
    style: { width: at(columns, i).width, left: i < pinned ? lefts[i] : undefined },
    'data-pinned': i < pinned,
  });
  const totals = useMemo(() => {
    if (all.length < 2 || !columns.some(({ total }) => total)) return [];
    return (totalsOf?.(all) ?? [{ label: t('Total'), rows: all }]).map(({ label, rows }) => ({
      label,
      sums: columns.map(({ total, get }) => (total ? sumOf(rows, get) : undefined)),
    }));
  }, [all, columns, totalsOf, t]);
  const footRows = totals.length > MOST_TOTALS_IN_VIEW ? 0 : totals.length;

  const isTyping = !!editing;
  useEffect(() => {
    const box = scroller.current;
    if (!box || document.activeElement !== input.current) return;
    const top = corner.row * ROW_HEIGHT;
    box.scrollTop = Math.min(
      top,
      Math.max(box.scrollTop, top + HEAD_HEIGHT + (1 + Math.max(1, footRows)) * ROW_HEIGHT - box.clientHeight),
    );
    if (corner.column < pinned && !isTyping) return;
    box.scrollLeft = Math.min(
      Math.max(0, at(lefts, corner.column) - at(lefts, pinned)),
      Math.max(box.scrollLeft, at(lefts, corner.column + 1) - box.clientWidth),
    );
  }, [corner.row, corner.column, lefts, pinned, footRows, isTyping]);

  const errorOf = (row: Row | undefined, column: Column<Row>): string | undefined => {
    if (row === undefined) return undefined;
    const value = column.get(row);
    if (column.isNumber && typeof value === 'string') return t('This is not a number.');
    return (typeof value === 'number' ? column.check?.(value) : undefined) ?? errorAt?.(row, column);
  };
  const press = (event: MouseEvent, cell: Cell): void => {
    event.preventDefault();
    control.select(cell, event.shiftKey);
    input.current?.focus({ preventScroll: true });
  };

  function drawCell(row: Row | undefined, column: Column<Row>, cell: Cell): ReactNode {
    const value = row && column.get(row);
    const error = errorOf(row, column);
    const text = showValue(column, value ?? (row && column.hint?.(row)), words);
    return (
      <div
        key={column.id}
        role="gridcell"
        className={styles.cell}
        {...placeOf(cell.column)}
        title={error ?? text}
        aria-selected={
          cell.row >= range.top && cell.row <= range.bottom && cell.column >= range.left && cell.column <= range.right
        }
        aria-invalid={!!error}
        aria-readonly={!!onChange && !!row && !isEditable(column, row)}
        data-number={column.isNumber}
        data-mark={row === undefined || value === undefined ? 'quiet' : column.mark?.(row)}
        onMouseDown={(event) => press(event, cell)}
        onMouseEnter={(event) =>
          event.buttons === 1 && document.activeElement === input.current && !editing && control.select(cell, true)
        }
        onDoubleClick={control.open}
      >
        {text}
      </div>
    );
  }

  const [row, column] = [rows[active.row], at(columns, active.column)];
  const error = errorOf(row, column);
  const offered = (editing && row && column.offered?.(row)) ?? column.options?.map(({ label }) => label);
  return (
    <Stack gap={6} ref={frame} inert={busy} opacity={busy ? 0.5 : undefined}>
      <Group gap={4} justify="flex-end">
        <Group gap="xs" flex="1 1 auto">
          {!isPage && (all.length > IN_GRID || search) && <SearchBox label={label} onSearch={setSearch} />}
          {search && (
            <Text size="xs" c="dimmed" role="status">
              {t('{found} of {total}', { found: words.quantity(rows.length), total: words.quantity(all.length) })}
            </Text>
          )}
          {onChange && <Tools control={control} canRemove={!!newRow} />}
        </Group>
        <ExportMenu small file={file ?? fileOfSheets(label, () => [asSheet(label, { columns, rows: all }, words)])} />
      </Group>
      <div ref={scroller} className={styles.scroller}>
        <div
          role="grid"
          aria-label={label}
          aria-rowcount={count + 1}
          aria-multiselectable
          style={{ width: lefts.at(-1) }}
        >
          <div role="row" className={styles.head} style={{ height: HEAD_HEIGHT }}>
            {columns.map(({ id, label, unit, help, isNumber }, i) => (
              <div
                key={id}
                role="columnheader"
                className={styles.cell}
                {...placeOf(i)}
                title={help}
                data-number={isNumber}
              >
                {label}
                {unit && <small>{unit}</small>}
              </div>
            ))}
          </div>
          <div role="rowgroup" className={styles.body} style={{ height: virtual.getTotalSize() }}>
            {virtual.getVirtualItems().map(({ index, start }) => (
              <div
                key={index}
                role="row"
                aria-rowindex={index + 2}
                className={styles.row}
                style={{ top: start, height: ROW_HEIGHT }}
              >
                {columns.map((each, i) => drawCell(rows[index], each, { row: index, column: i }))}
              </div>
            ))}
          </div>
          {totals.map(({ label, sums }, place) => (
            <div
              key={label}
              role="row"
              className={styles.foot}
              style={{ height: ROW_HEIGHT, bottom: footRows > 0 ? (footRows - 1 - place) * ROW_HEIGHT : 'auto' }}
            >
              {columns.map(({ id }, i) => (
                <div
                  key={id}
                  role="gridcell"
                  className={styles.cell}
                  {...placeOf(i)}
                  data-number={i > 0}
                  title={i === 0 ? label : undefined}
                >
                  {i === 0 ? label : sums[i] !== undefined && words.quantity(sums[i])}
                </div>
              ))}
            </div>
          ))}
        </div>
        <input
          ref={input}
          className={styles.input}
          style={{
            top: HEAD_HEIGHT + active.row * ROW_HEIGHT,
            left: lefts[active.column],
            width: column.width,
            height: ROW_HEIGHT,
          }}
          aria-label={[
            label,
            t('row {row}', { row: active.row + 1 }),
            column.label,
            row && showValue(column, column.get(row), words),
            error,
          ]
            .filter(Boolean)
            .join(', ')}
          data-editing={!!editing}
          list={editing && column.options ? listId : undefined}
          autoComplete="off"
          inputMode={onChange ? undefined : 'none'}
          value={editing?.text ?? ''}
          onChange={(event) => control.type(event.target.value)}
          onKeyDown={control.onKeyDown}
          onBlur={control.commit}
          onCopy={control.onClipboard}
          onCut={control.onClipboard}
          onPaste={control.onClipboard}
        />
        <datalist id={listId}>
          {optionsFor(offered ?? [], editing?.text).map((label) => (
            <option key={label} value={label} />
          ))}
        </datalist>
      </div>
      {onChange && (
        <Text size="xs" mih={18} role="status" c={error || control.cutOff ? 'var(--mantine-color-error)' : 'dimmed'}>
          {control.cutOff
            ? t('Some of what you pasted falls outside the cells that you can edit, and was left out.')
            : (error ?? (column.help && `${column.label}: ${column.help}`))}
        </Text>
      )}
    </Stack>
  );
}

function Tools<Row>({ control, canRemove }: { control: GridControl<Row>; canRemove: boolean }): ReactNode {
  const { t } = useWords();
  const { top, bottom, left, right } = control.range;
  const tool = (name: string, keys: string | undefined, use?: (() => void) | false): ReactNode => (
    <Button
      variant="subtle"
      bg="transparent"
      color="gray"
      size="compact-xs"
      title={keys}
      disabled={!use}
      onClick={use || undefined}
    >
      {name}
    </Button>
  );
  return (
    <Group gap={4}>
      {tool(t('Undo'), 'Ctrl+Z', control.undo)}
      {tool(t('Redo'), 'Ctrl+Y', control.redo)}
      {tool(t('Fill down'), 'Ctrl+D', bottom > top && (() => control.fill('down')))}
      {tool(t('Fill right'), 'Ctrl+R', right > left && (() => control.fill('right')))}
      {canRemove && tool(t('Remove rows'), undefined, control.removeRows)}
    </Group>
  );
}

/** Of more than a browser can list, those that fit what is typed so far. */
function optionsFor(labels: readonly string[], typed?: string): readonly string[] {
  return labels.length > MOST_OPTIONS ? searched(labels, typed, (label) => [label]).slice(0, MOST_OPTIONS) : labels;
}

function sumOf<Row>(rows: readonly Row[], get: Column<Row>['get']): number {
  return rows.reduce((sum, row) => {
    const value = get(row);
    return typeof value === 'number' ? sum + value : sum;
  }, 0);
}
