import { Button, Group, NumberInput, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { allPages } from '../api/client';
import { useAction, useLoad, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { revisionOf as definitionRevisionOf } from '../definition/rows';
import { graphql } from '../generated';
import type { StockProposalKind, StockProposalsQuery } from '../generated/graphql';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { wordsColumn } from '../lines/line-grid';
import { mayLeave } from '../navigation/address';
import { revisionOf } from '../tables/data-rows';
import { Dialog } from '../ui/form';
import { SignButton } from '../ui/sign-button';
import { Loaded, Refused } from '../ui/states';
import { UndoLatest } from './undo-latest';

const PROPOSALS = graphql(`
  query StockProposals($datasetId: ID!, $kind: StockProposalKind!, $days: Int!, $after: String) {
    stockProposals(datasetId: $datasetId, kind: $kind, days: $days, first: 5000, after: $after) {
      nodes {
        site
        item
        name
        unit
        reason
        present
        proposed
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);
const TAKES = graphql(`
  query StockProposalTakes($datasetId: ID!) {
    stockProposalTakes(datasetId: $datasetId) {
      id
      kind
      takenAt
    }
  }
`);
const TAKE = graphql(`
  mutation TakeStockProposals(
    $datasetId: ID!
    $kind: StockProposalKind!
    $days: Int!
    $revision: Int!
    $definitionRevision: Int
  ) {
    takeStockProposals(
      datasetId: $datasetId
      kind: $kind
      days: $days
      revision: $revision
      definitionRevision: $definitionRevision
    )
  }
`);

type Proposal = StockProposalsQuery['stockProposals']['nodes'][number];

const isChanged = ({ proposed, present }: Proposal, i: number): boolean => proposed[i] !== present[i];

/** The buttons that propose figures for the Stocks table. */
export function StockProposals({ datasetId }: { datasetId: string }): ReactNode {
  const { t } = useWords();
  const [kind, setKind] = useState<StockProposalKind>();
  const titles = { DAYS_OF_COVER: t('Propose safety stocks'), CLOSING_VALUES: t('Propose closing values') };
  return (
    <Group gap="xs">
      {(['DAYS_OF_COVER', 'CLOSING_VALUES'] as const).map((each) => (
        <Button key={each} variant="default" size="compact-md" fz="sm" onClick={() => mayLeave() && setKind(each)}>
          {titles[each]}
        </Button>
      ))}
      {kind && (
        <Dialog title={titles[kind]} onClose={() => setKind(undefined)} wide>
          <Proposals datasetId={datasetId} kind={kind} />
        </Dialog>
      )}
    </Group>
  );
}

function Proposals({ datasetId, kind }: { datasetId: string; kind: StockProposalKind }): ReactNode {
  const { t } = useWords();
  const cycleId = useCycle().id;
  const isClosing = kind === 'CLOSING_VALUES';
  const [typed, setTyped] = useState<string | number>(isClosing ? 30 : 7);
  const [days] = useDebouncedValue(Math.max(1, Number(typed)), 300);
  const take = useAction(TAKE, { inline: true });
  const takes = useRead(TAKES, { datasetId }).data?.stockProposalTakes;
  const variables = { datasetId, kind, days };
  // The revisions are read first, so that they are never newer than the figures.
  const reading = useLoad(['stock proposals', variables], async (api) => ({
    revision: await revisionOf(api, datasetId),
    definitionRevision: await definitionRevisionOf(api, cycleId),
    rows: await allPages(async (after) => (await api.send(PROPOSALS, { ...variables, after })).stockProposals),
  }));
  const columnsFor = useColumns(isClosing);
  const isTaken = reading.data?.rows.every((row) => !row.proposed.some((_, i) => isChanged(row, i)));
  return (
    <Stack gap="sm">
      <Text size="sm">
        {isClosing
          ? t(
              'Without a value, what is left after the last period counts as wasted. Each unit is valued at 99% of the least that it can cost, so that none is made only to be kept. What partners charge is not counted. The limit is what you will sell or use in these days after the horizon.',
            )
          : t(
              'Enough for what you will sell, use or transfer in these days after each period. A stock without a cost for going under gets one, so that the plan may dip into it.',
            )}{' '}
        {t('Yellow differs from your data, and replaces it.')}
      </Text>
      <Group justify="space-between" align="flex-end">
        <NumberInput
          label={t('Days of cover')}
          w={140}
          min={1}
          max={365}
          clampBehavior="strict"
          allowDecimal={false}
          value={typed}
          onChange={setTyped}
        />
        {!!reading.data?.rows.length && (
          <SignButton
            key={`${days} ${reading.isFetchedAfterMount}`}
            label={isTaken ? t('In your data') : t('Take these figures')}
            disabled={isTaken || days !== typed}
            loading={take.isPending}
            latest={reading.data}
            versionOf={({ rows }) => JSON.stringify(rows.map(({ site, item, proposed }) => [site, item, proposed]))}
            changes={() => [t('Your data or the definition has changed, and with it these figures.')]}
            onSign={({ revision, definitionRevision }) => take.mutate({ ...variables, revision, definitionRevision })}
          />
        )}
      </Group>
      <Refused error={take.error} />
      <UndoLatest
        latest={takes?.find((each) => each.kind === kind)}
        label={t('Undo')}
        question={t('Your stocks get their earlier figures back. What anyone has changed since stays.')}
      />
      <Loaded reading={reading}>
        {({ rows }) =>
          rows.length > 0 ? (
            <Grid<Proposal> label={t('Proposed figures')} rows={rows} columns={columnsFor(rows)} />
          ) : (
            <Text size="sm">{t('There is nothing to propose. Enter what you sell, and how you get it.')}</Text>
          )
        }
      </Loaded>
    </Stack>
  );
}

function useColumns(isClosing: boolean): (rows: Proposal[]) => Column<Proposal>[] {
  const { t, period } = useWords();
  const { currency, periods } = useCycle();
  const heads = isClosing
    ? [{ label: t('Closing value'), unit: t('{currency} per unit', { currency }) }, { label: t('Closing limit') }]
    : periods.map((label) => ({ label: period(label) }));
  const figures = heads.map<Column<Proposal>>((head, i) => ({
    ...head,
    id: String(i),
    get: ({ proposed }) => proposed[i],
    mark: (row) => (isChanged(row, i) ? 'changed' : undefined),
    width: Math.max(100, 22 + 7.3 * head.label.length),
    isNumber: true,
  }));
  return (rows) => [
    wordsColumn<Proposal>(t('Site'), rows, ({ site }) => site),
    wordsColumn<Proposal>(t('Item'), rows, ({ name, unit }) => (unit ? `${name} (${unit})` : name)),
    ...figures,
    {
      id: 'reason',
      label: t('Why'),
      get: ({ reason }) => reason,
      width: 24 + 6.6 * Math.max(...rows.slice(0, 200).map(({ reason }) => reason.length)),
    },
  ];
}
