import { zip } from '@chainplan/lists';
import { List } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLoad } from '../api/hooks';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { Loaded } from '../ui/states';
import { allLines, type PlanLine } from './lines';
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
  const both = useLoad(
    ['all lines', fromId, toId],
    (api) => Promise.all([allLines(api, fromId), allLines(api, toId)]),
    {
      fixed: true,
    },
  );
  const list = (before: View, after: View): ReactNode => {
    if (before.periods.join() !== after.periods.join()) return t('It covers other periods.');
    return <Loaded reading={both}>{([old, now]) => sentences(quantitiesIn(old, now, after.periods, words))}</Loaded>;
  };
  const sentences = (figures: Figures): ReactNode => {
    const lines = shortened(differences(figures, words), words);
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
function quantitiesIn(
  before: PlanLine[],
  after: PlanLine[],
  periods: string[],
  { t, quantity, period }: Words,
): Figures {
  const byKey = (lines: PlanLine[]): Map<string, number[]> => new Map(lines.map((line) => [line.key, line.quantities]));
  const [old, now, none, kinds] = [byKey(before), byKey(after), periods.map(() => 0), lineKindNames(t)];
  return [...after, ...before.filter(({ key }) => !now.has(key))]
    .sort((a, b) => Number(!a.partner) - Number(!b.partner))
    .flatMap((line) =>
      zip(periods, old.get(line.key) ?? none, now.get(line.key) ?? none)
        .filter(([, from, to]) => from !== to)
        .map(([label, from, to]) => {
          const what = [kinds[line.kind], itemOf(line), placeOf(line), period(label)].filter(Boolean).join(' · ');
          return [what, quantity(from), quantity(to)] as const;
        }),
    );
}
