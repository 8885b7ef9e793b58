import { Mark, Text } from '@mantine/core';
import { createContext, type ReactNode, use } from 'react';
import { useWords } from '../language/preferences';
import type { Revision } from './review';

/** `since` is the revision that first changed the term. */
type Change = Revision['changes'][number] & { since: number };

/** By path, each term that differs from what it was before these revisions, which are given newest first. */
export function netChanges(revisions: readonly Revision[]): Map<string, Change> {
  const net = new Map<string, Change>();
  for (const change of revisions.flatMap(({ revision, changes }) =>
    changes.map((each) => ({ ...each, since: revision })),
  )) {
    const key = JSON.stringify(change.path);
    net.set(key, { ...change, after: (net.get(key) ?? change).after });
  }
  return new Map([...net].filter(([, { before, after }]) => before !== after));
}

export const Marks = createContext(new Map<string, Change>());

export function useIsMarked(): (path: unknown[]) => boolean {
  const marks = use(Marks);
  return (path) => marks.has(JSON.stringify(path));
}

/** Whether a row is new, or any of its terms has changed. */
export function useHasMarks(): (path: unknown[]) => boolean {
  const paths = [...use(Marks).values()].flatMap(({ path }) =>
    (path ?? []).map((_, i, all) => JSON.stringify(all.slice(0, i + 1))),
  );
  const marked = new Set(paths);
  return (path) => marked.has(JSON.stringify(path));
}

/** A term's value. If it has changed, it stands out, with what it was. */
export function Marked({
  path,
  date,
  isRow,
  children,
}: {
  path: unknown[];
  /** Of a series, which may also have changed for all dates at once. */
  date?: string;
  isRow?: boolean;
  children: ReactNode;
}): ReactNode {
  const { t } = useWords();
  const marks = use(Marks);
  const [change] = (date ? [path, [...path, date]] : [path])
    .flatMap((each) => marks.get(JSON.stringify(each)) ?? [])
    .sort((a, b) => a.since - b.since);
  if (!change) return children;
  return (
    <>
      <Mark px={3} fw={650} bg="var(--mantine-color-yellow-2)" c="black">
        {children}
      </Mark>{' '}
      <Text span size="xs" fw={400}>
        {isRow || change.before === null ? t('(new)') : t('(was {value})', { value: change.was })}
      </Text>
    </>
  );
}
