import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import type { LineKind } from '../generated/graphql';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import type { View } from './view';

/** Picks one kind of a plan's lines, or none for all. It offers those of `among` that the plan has. */
export function KindFilter({
  view,
  among,
  value,
  onChange,
}: {
  view: View;
  among?: readonly LineKind[];
  value: LineKind | undefined;
  onChange: (kind: LineKind | undefined) => void;
}): ReactNode {
  const { t } = useWords();
  const kinds = view.lineCounts.map(({ kind }) => kind).filter((kind) => among?.includes(kind) ?? true);
  return (
    <NativeSelect
      size="xs"
      aria-label={t('What')}
      value={value ?? ''}
      data={[
        { value: '', label: t('All kinds') },
        ...kinds.map((kind) => ({ value: kind, label: lineKindNames(t)[kind] })),
      ]}
      onChange={({ target }) => onChange(kinds.find((kind) => kind === target.value))}
    />
  );
}
