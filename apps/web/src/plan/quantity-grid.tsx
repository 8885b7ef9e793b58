import type { ReactNode } from 'react';
import type { LineQuantitiesFragment as Line } from '../generated/graphql';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import { LineGrid } from '../lines/line-grid';
import { headOfItems, itemOf, placeOf } from '../lines/view';

/** The lines of a plan on which anything happens. */
export function QuantityGrid({
  label,
  periods,
  lines,
}: {
  label: string;
  periods: string[];
  lines: Line[];
}): ReactNode {
  const { t } = useWords();
  const describe = {
    [t('What')]: ({ kind }: Line) => lineKindNames(t)[kind],
    [headOfItems(lines, t)]: itemOf,
    [t('Where')]: placeOf,
  };
  return (
    <LineGrid
      label={label}
      periods={periods}
      rows={lines.filter(({ quantities }) => quantities.some(Boolean))}
      describe={describe}
    />
  );
}
