import { NativeSelect, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { allPages } from '../api/client';
import { useAction, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import type { Dataset } from '../data/datasets';
import { graphql } from '../generated';
import type { SafetyStocksQuery } from '../generated/graphql';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { Section } from '../ui/layout';
import { SignButton } from '../ui/sign-button';
import { Loaded, Refused } from '../ui/states';
import { changedFigures, type Figures } from './changed-figures';
import { decimalsFor, FORECAST, type Series } from './series';
import { UndoTake } from './undo-take';

const SUGGESTIONS = graphql(`
  query SafetyStocks($id: ID!, $datasetId: ID!, $serviceLevel: Float!, $after: String) {
    safetyStocks(cycleId: $id, datasetId: $datasetId, serviceLevel: $serviceLevel, first: 5000, after: $after) {
      nodes {
        site
        item
        exposure
        present
        suggested
        holdingCost
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const TAKE = graphql(`
  mutation TakeSafetyStocks($id: ID!, $datasetId: ID!, $revision: Int!, $forecastRevision: Int, $serviceLevel: Float!) {
    takeSafetyStocks(
      cycleId: $id
      datasetId: $datasetId
      revision: $revision
      forecastRevision: $forecastRevision
      serviceLevel: $serviceLevel
    ) {
      rows
    }
  }
`);

const SERVICE_LEVELS = [0.8, 0.85, 0.9, 0.95, 0.975, 0.98, 0.99, 0.995, 0.999];

type Stock = SafetyStocksQuery['safetyStocks']['nodes'][number];

interface SafetyStocksProps {
  dataset: Dataset;
  series: Series[];
  editable: boolean;
}

export function SafetyStocks({ dataset: { id: datasetId, revision }, series, editable }: SafetyStocksProps): ReactNode {
  const words = useWords();
  const { t, percent, period } = words;
  const { id, currency, periods } = useCycle();
  const [serviceLevel, setServiceLevel] = useState(0.95);
  const take = useAction(TAKE, { inline: true });
  const variables = { id, datasetId, serviceLevel };
  const reading = useLoad(['safety stocks', variables], async (api) => ({
    // Read first, so that it is never newer than the figures.
    forecastRevision: (await api.send(FORECAST, { id })).forecast?.revision,
    rows: await allPages(async (after) => (await api.send(SUGGESTIONS, { ...variables, after })).safetyStocks),
  }));
  const items = new Map(series.map((each) => [each.item, each]));
  const isChanged = ({ suggested, present }: Stock, at: number): boolean => suggested[at] !== present[at];
  const columnsFor = (rows: Stock[]): Column<Stock>[] => [
    wordsColumn<Stock>(t('Site'), rows, ({ site }) => site),
    wordsColumn<Stock>(t('Item'), rows, ({ item }) => items.get(item)?.itemName ?? item),
    wordsColumn<Stock>(t('Unit'), rows, ({ item }) => items.get(item)?.unit ?? ''),
    {
      id: 'exposure',
      label: t('Covers'),
      unit: t('periods'),
      get: ({ exposure }) => exposure,
      width: 90,
      isNumber: true,
    },
    {
      id: 'holdingCost',
      label: t('Cost to hold'),
      unit: t('{currency}, all periods', { currency }),
      get: ({ holdingCost }) => holdingCost,
      width: 150,
      isNumber: true,
      decimals: 2,
      total: true,
    },
    ...periods.map<Column<Stock>>((label, at) => ({
      id: label,
      label: period(label),
      get: ({ suggested }) => suggested[at],
      mark: (row) => (isChanged(row, at) ? 'changed' : undefined),
      width: 100,
      isNumber: true,
      decimals: decimalsFor(rows.map(({ suggested }) => ({ forecast: suggested }))),
    })),
  ];
  const title = t('Safety stocks');
  const figuresOf = ({ rows }: { rows: Stock[] }): Figures => ({
    periods,
    rows: rows.map(({ site, item, suggested }) => ({
      key: JSON.stringify([site, item]),
      name: `${site}, ${items.get(item)?.itemName ?? item}`,
      quantities: suggested,
    })),
  });
  const isTaken = reading.data?.rows.every((row) => !periods.some((_, at) => isChanged(row, at)));
  return (
    <Section
      title={title}
      about={t(
        'Enough to cover the forecast’s error until new goods can arrive: the lead time and the firm periods. Yellow differs from your data. A stock without a cost for going under gets one, so that the plan may dip into it.',
      )}
      actions={
        editable &&
        !!reading.data?.rows.length && (
          <SignButton
            // Figures from an earlier visit, which show only until the present ones come, are not what is read.
            key={`${serviceLevel} ${reading.isFetchedAfterMount}`}
            label={isTaken ? t('In your data') : t('Take these stocks')}
            disabled={isTaken}
            loading={take.isPending}
            latest={reading.data}
            versionOf={({ rows }) => JSON.stringify(rows)}
            changes={(read, latest) => changedFigures(figuresOf(read), figuresOf(latest), words)}
            onSign={({ forecastRevision }) => take.mutate({ ...variables, revision, forecastRevision })}
          />
        )
      }
    >
      <Refused error={take.error} />
      {editable && <UndoTake datasetId={datasetId} kind="SAFETY_STOCKS" />}
      <NativeSelect
        label={t('Service level')}
        description={t('The chance of not running out.')}
        maw={260}
        data={SERVICE_LEVELS.map((level) => ({ value: String(level), label: percent(level) }))}
        value={String(serviceLevel)}
        onChange={(event) => setServiceLevel(Number(event.currentTarget.value))}
      />
      <Loaded reading={reading}>
        {({ rows }) =>
          rows.length > 0 ? (
            <Grid<Stock> label={title} rows={rows} columns={columnsFor(rows)} />
          ) : (
            <Text size="sm">
              {t('None of your sites sells what is forecast. Add outlets or sales to partners to your data.')}
            </Text>
          )
        }
      </Loaded>
    </Section>
  );
}
