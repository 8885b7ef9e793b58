import type { Some } from '@chainplan/lists';
import { List, Select } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { eventNames } from '../language/names';
import { useWords } from '../language/preferences';
import { Chart, COLOURS, type Series as Line } from '../ui/chart';
import { decimalsFor, type Run, type Series } from './series';

const HISTORY = graphql(`
  query ForecastHistory($id: ID!, $item: String!, $customer: String) {
    forecastHistory(cycleId: $id, item: $item, customer: $customer) {
      period
      quantity
      outlier
      part
    }
  }
`);

const MOST_CHOICES = 100;
const [HISTORY_COLOUR, OVERRIDE_COLOUR] = ['#868e96', '#f59f00'];
const EVENT_COLOURS: Record<string, string> = { promotion: '#ae3ec9', holiday: '#1098ad', 'stock-out': '#e03131' };

export function SeriesChart({ run, all }: { run: Run; all: Some<Series> }): ReactNode {
  const { t, date, quantity } = useWords();
  const { id } = useCycle();
  const [chosen, choose] = useState<string | null>(null);
  const series = all.find(({ key }) => key === chosen) ?? all[0];
  const { item, customer, method, overrides, actuals } = series;
  const history =
    useLoad(['history', id, run.madeAt, series.key], (api) => api.send(HISTORY, { id, item, customer }), {
      fixed: true,
    }).data?.forecastHistory ?? [];

  const past = (values: Line['values']): Line['values'] => [...values, ...run.periods.map(() => null)];
  const ahead = (values: Line['values']): Line['values'] => [...history.map(() => null), ...values];
  const outliers = history.filter(({ outlier }) => outlier).map((each) => date(each.period));
  const labels = [...history.map((each) => each.period), ...run.periods];
  const figures = [...history.map((each) => each.quantity), ...series.forecast];
  const marks = Object.entries(eventNames(t)).map(([kind, name]): Line => {
    const marked = new Set(series.events.flatMap((event) => (event.kind === kind ? event.period : [])));
    const values = labels.map((label, i) => (marked.has(label) ? (figures[i] ?? null) : null));
    return { name, type: 'points', colour: EVENT_COLOURS[kind], values };
  });
  const lines: Line[] = [
    {
      name: t('Sales'),
      type: 'line',
      colour: HISTORY_COLOUR,
      values: past(history.map((each) => each.quantity)),
    },
    { name: t('Forecast'), type: 'line', colour: COLOURS.main, values: ahead(series.forecast) },
    { name: t('Low'), type: 'edge', colour: COLOURS.main, values: ahead(series.low) },
    { name: t('High'), type: 'edge', colour: COLOURS.main, values: ahead(series.high) },
    { name: t('Override'), type: 'points', colour: OVERRIDE_COLOUR, values: ahead(overrides) },
    {
      name: t('Before the override'),
      type: 'points',
      colour: COLOURS.quiet,
      values: ahead(series.statistical.map((value, i) => (overrides[i] === null ? null : value))),
    },
    { name: t('Actual'), type: 'points', colour: COLOURS.good, values: ahead(actuals) },
    {
      name: t('Outlier'),
      type: 'points',
      colour: COLOURS.bad,
      values: past(history.map((each) => (each.outlier ? each.quantity : null))),
    },
    {
      name: t('Part of a period'),
      type: 'points',
      colour: HISTORY_COLOUR,
      values: past(history.map((each) => (each.part ? each.quantity : null))),
    },
    ...marks,
  ];
  const notes = [
    `${t('Methods, weighted by back-testing')}: ${method}.`,
    ...(outliers.length > 0 ? [`${t('Left out as outliers')}: ${outliers.join(', ')}.`] : []),
    ...series.notes,
  ];
  const decimals = decimalsFor([series]);
  return (
    <Chart
      title={series.unit ? `${series.name} (${series.unit})` : series.name}
      about={t('Demand should fall inside the band in 8 periods out of 10.')}
      actions={
        all.length > 1 && (
          <Select
            aria-label={t('Item and customer')}
            size="xs"
            searchable
            allowDeselect={false}
            limit={MOST_CHOICES}
            data={all.map(({ key, name }) => ({ value: key, label: name }))}
            value={series.key}
            onChange={choose}
            onFocus={(event) => event.currentTarget.select()}
          />
        )
      }
      categories={labels.map(date)}
      series={lines.filter(({ values }) => values.some((value) => value !== null))}
      format={(value) => quantity(value, decimals)}
    >
      <List size="sm" listStyleType="none" p={0}>
        {notes.map((note) => (
          <List.Item key={note}>{note}</List.Item>
        ))}
      </List>
    </Chart>
  );
}
