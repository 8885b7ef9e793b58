import { at } from '@chainplan/lists';
import type { ReactNode } from 'react';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { Section } from '../ui/layout';
import type { Series } from './series';

/** Over the periods that have an actual. */
function total({ actuals }: Series, of: (actual: number, period: number) => number): number {
  return actuals.reduce<number>((sum, actual, period) => sum + (actual === null ? 0 : of(actual, period)), 0);
}

function miss(series: Series, which: 'statistical' | 'forecast'): number {
  return total(series, (actual, period) => Math.abs(at(series[which], period) - actual));
}

/** Whether the planner's overrides did better than the history alone. Nothing until actuals come. */
export function Accuracy({ series }: { series: Series[] }): ReactNode {
  const { t } = useWords();
  const rows = series.filter(({ actuals }) => actuals.some((actual) => actual !== null));
  if (rows.length === 0) return null;
  const closer = (row: Series): string => {
    const [alone, overridden] = [miss(row, 'statistical'), miss(row, 'forecast')];
    if (alone === overridden) return '–';
    return overridden < alone ? t('Your overrides') : t('The history alone');
  };
  const number = (label: string, get: Column<Series>['get'], unit?: string): Column<Series> => ({
    id: label,
    label,
    unit,
    get,
    width: 150,
    isNumber: true,
    decimals: 1,
  });
  const error = (which: 'statistical' | 'forecast') => (row: Series) => {
    const sold = total(row, (actual) => actual);
    return sold > 0 ? (100 * miss(row, which)) / sold : undefined;
  };
  const title = t('Forecast against actual sales');
  const inError = t('error, %');
  return (
    <Section
      title={title}
      about={t('The error is the sum of the misses, over the sales of the periods that have actuals.')}
    >
      <Grid<Series>
        label={title}
        rows={rows}
        columns={[
          wordsColumn<Series>(t('Item and customer'), rows, ({ name }) => name),
          wordsColumn<Series>(t('Closer'), rows, closer),
          number(t('Sold'), (row) => total(row, (actual) => actual)),
          number(t('The history alone'), error('statistical'), inError),
          number(t('With overrides'), error('forecast'), inError),
        ]}
      />
    </Section>
  );
}
