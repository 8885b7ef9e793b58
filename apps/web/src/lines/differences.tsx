import { zip } from '@chainplan/lists';
import { List } from '@mantine/core';
import type { ReactNode } from 'react';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { Loaded } from '../ui/states';
import { itemOf, placeOf, useView, type View } from './view';

const MOST_LISTED = 8;

/** A figure's name, and how it read before and reads now. */
export type Figures = readonly (readonly [what: string, from: string, to: string])[];

/** A sentence for each figure that differs. */
export function differences(figures: Figures, { t }: Words): string[] {
  return figures.flatMap(([what, from, to]) =>
    from === to ? [] : t('{what}: from {from} to {to}', { what, from, to }),
  );
}

/** The first of many lines, and how many follow. */
export function shortened(lines: string[], { t }: Words): string[] {
  const more = lines.length - MOST_LISTED;
  return more > 0 ? [...lines.slice(0, MOST_LISTED), t('And {more} more.', { more })] : lines;
}

/** How the company's own quantities differ between two plans. */
export function QuantityDifferences({ fromId, toId }: { fromId: string; toId: string }): ReactNode {
  const words = useWords();
  const { t } = words;
  const [from, to] = [useView(fromId), useView(toId)];
  const list = (before: View, after: View): ReactNode => {
    if (before.periods.join() !== after.periods.join()) return t('It covers other periods.');
    const lines = shortened(differences(quantitiesIn(before, after, words), words), words);
    if (lines.length === 0) return t('Your quantities are the same.');
    return (
      <>
        {t('Your quantities differ:')}
        <List size="sm">
          {lines.map((line, i) => (
            <List.Item key={i}>{line}</List.Item>
          ))}
        </List>
      </>
    );
  };
  return <Loaded reading={from}>{(before) => <Loaded reading={to}>{(after) => list(before, after)}</Loaded>}</Loaded>;
}

/** Lanes come first. A line that only one plan has is 0 in the other. */
function quantitiesIn(before: View, after: View, { t, quantity, period }: Words): Figures {
  const byKey = ({ lines }: View): Map<string, number[]> => new Map(lines.map((line) => [line.key, line.quantities]));
  const [old, now, none, kinds] = [byKey(before), byKey(after), after.periods.map(() => 0), lineKindNames(t)];
  return [...after.lines, ...before.lines.filter(({ key }) => !now.has(key))]
    .sort((a, b) => Number(!a.partner) - Number(!b.partner))
    .flatMap((line) =>
      zip(after.periods, old.get(line.key) ?? none, now.get(line.key) ?? none)
        .filter(([, from, to]) => from !== to)
        .map(([label, from, to]) => {
          const what = [kinds[line.kind], itemOf(line), placeOf(line), period(label)].filter(Boolean).join(' · ');
          return [what, quantity(from), quantity(to)] as const;
        }),
    );
}
