import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { Problems } from '../ui/states';

export interface Figures {
  periods: readonly string[];
  rows: { key: string; name: string; quantities: readonly number[] }[];
}

const MOST_LINES = 8;

/** One line for each figure that differs, from what to what. */
export function changedFigures(read: Figures, latest: Figures, { t, period, quantity }: Words): string[] {
  const cellsOf = ({ periods, rows }: Figures): Map<string, { name: string; label: string; value?: number }> =>
    new Map(
      rows.flatMap(({ key, name, quantities }) =>
        periods.map((label, at) => [key + label, { name, label, value: quantities[at] }] as const),
      ),
    );
  const [before, after] = [cellsOf(read), cellsOf(latest)];
  const changed = [...new Map([...before, ...after])].filter(
    ([key]) => before.get(key)?.value !== after.get(key)?.value,
  );
  const show = (value?: number): string => (value === undefined ? '–' : quantity(value, 2));
  const lines = changed
    .slice(0, changed.length > MOST_LINES ? MOST_LINES - 1 : MOST_LINES)
    .map(([key, { name, label }]) =>
      t('{name}, {period}: from {before} to {after}', {
        name,
        period: period(label),
        before: show(before.get(key)?.value),
        after: show(after.get(key)?.value),
      }),
    );
  const more = changed.length - lines.length;
  return more > 0 ? [...lines, t('And {more} more.', { more })] : lines;
}

export function ChangedSince({ lines }: { lines: string[] }): ReactNode {
  const { t } = useWords();
  return (
    lines.length > 0 && (
      <Problems color="orange" title={t('The forecast has changed since you read it')} lines={lines} />
    )
  );
}
