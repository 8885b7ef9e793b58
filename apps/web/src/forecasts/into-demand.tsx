import { Alert, Checkbox, Group, Text } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useLoad, useRead, useTask } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { REOPEN } from '../cycle/reopen';
import type { Dataset } from '../data/datasets';
import { definitionRows } from '../definition/rows';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Section } from '../ui/layout';
import { SignButton, useAsRead } from '../ui/sign-button';
import { LinkButton, Loaded, Problems, Refused } from '../ui/states';
import { changedFigures, ChangedSince, type Figures } from './changed-figures';
import { FORECAST, type Forecast } from './series';
import { UndoTake } from './undo-take';

const TAKE = graphql(`
  mutation TakeForecast(
    $id: ID!
    $datasetId: ID!
    $revision: Int!
    $forecastRevision: Int!
    $asScenarios: Boolean!
    $split: Boolean!
  ) {
    takeForecast(
      cycleId: $id
      datasetId: $datasetId
      revision: $revision
      forecastRevision: $forecastRevision
      asScenarios: $asScenarios
      splitUnmatched: $split
    ) {
      rows
      mismatches
    }
  }
`);
const MISMATCHES = graphql(`
  query ForecastMismatches($id: ID!, $datasetId: ID!) {
    ifSplit: forecastMismatches(cycleId: $id, datasetId: $datasetId, splitUnmatched: true)
    ifNot: forecastMismatches(cycleId: $id, datasetId: $datasetId, splitUnmatched: false)
  }
`);

const versionOf = ({ revision }: Forecast): number => revision;

interface Request {
  forecastRevision: number;
  asScenarios: boolean;
  split: boolean;
  reopens: boolean;
}

export function IntoDemand({ dataset, forecast }: { dataset: Dataset; forecast: Forecast }): ReactNode {
  const words = useWords();
  const { t, quantity } = words;
  const { id, stage } = useCycle();
  const scenarios = useLoad(['scenarios', id], (api) => definitionRows(api, id, 'SCENARIOS'));
  const take = useTask(
    async (api, { reopens, ...request }: Request) => {
      // Reopening voids every signature, so it is not done for a take that will be refused.
      if (reopens && (await api.send(FORECAST, { id })).forecast?.revision === request.forecastRevision)
        await api.send(REOPEN, { id, stage: 'DEFINITION' });
      return api.send(TAKE, { id, datasetId: dataset.id, revision: dataset.revision, ...request });
    },
    { inline: true },
  );
  const [split, setSplit] = useState(false);
  const asRead = useAsRead(forecast, versionOf);
  const changes = (read: Forecast, latest: Forecast): string[] =>
    changedFigures(figuresOf(read), figuresOf(latest), words);
  const signing = { latest: forecast, versionOf, changes, asRead, loading: take.isPending };
  const send = (asScenarios: boolean, reopens: boolean) => (seen: Forecast) =>
    take.mutate({ forecastRevision: seen.revision, asScenarios, split, reopens });
  const taken = take.data?.takeForecast;
  const foreseen = useRead(MISMATCHES, { id, datasetId: dataset.id }).data;
  const canSplit = foreseen?.ifSplit.join() !== foreseen?.ifNot.join();
  const mismatches = taken?.mismatches ?? (split ? foreseen?.ifSplit : foreseen?.ifNot) ?? [];
  const mustReopen = stage === 'LOCAL_PLAN' || stage === 'EXCHANGE';
  const reopening = (): string =>
    t('The definition is reopened to take the scenarios. Every member signs again, and approves a plan again.');
  return (
    <Section
      title={t('Demand')}
      about={t(
        'Replaces this horizon’s demand in “{name}”, and your forecasts of sales to partners. A shared market gets your sales divided by your share of it.',
        { name: dataset.name },
      )}
    >
      {mismatches.length > 0 && (
        <Problems
          color="orange"
          title={
            taken
              ? t('Taken, but these did not match your data')
              : t('Before you take it: these do not match your data')
          }
          lines={mismatches}
        />
      )}
      {canSplit && (
        <Checkbox
          label={t('Split the sales that match no buyer among the item’s buyers')}
          checked={split}
          disabled={take.isPending}
          onChange={(event) => (setSplit(event.currentTarget.checked), take.reset())}
        />
      )}
      <Loaded reading={scenarios}>
        {(rows) => (
          <>
            <Text size="sm">
              <AboutScenarios names={rows.map((row) => String(row['id']))} />
            </Text>
            <Group gap="xs">
              <SignButton
                {...signing}
                label={t('Turn the band into scenarios')}
                disabled={rows.length === 0 && stage !== 'DEFINITION' && !mustReopen}
                question={rows.length === 0 && mustReopen ? reopening : undefined}
                onSign={send(true, rows.length === 0 && mustReopen)}
              />
              <SignButton
                {...signing}
                variant="default"
                label={t('Take the plain forecast')}
                onSign={send(false, false)}
              />
            </Group>
          </>
        )}
      </Loaded>
      <Refused error={take.error} />
      {asRead.changed && <ChangedSince lines={changes(asRead.read, forecast)} />}
      {taken && (
        <Alert color="teal" icon={<IconCheck />} role="status">
          <Group justify="space-between" gap="xs">
            {t('Rows written: {rows}.', { rows: quantity(taken.rows) })}{' '}
            {stage === 'DEFINITION' || stage === 'LOCAL_PLAN'
              ? t('Your next local plan uses them.')
              : stage === 'EXCHANGE'
                ? t('To plan with them in this cycle, choose “Change my plan” in the exchange.')
                : t('This cycle keeps the plan that you approved.')}
            <LinkButton variant="default" href={addressOf('data', { id, dataset: dataset.id, table: 'demands' })}>
              {t('See the data')}
            </LinkButton>
          </Group>
        </Alert>
      )}
      <UndoTake datasetId={dataset.id} kind="DEMAND" onUndone={take.reset} />
    </Section>
  );
}

function figuresOf({ periods, series }: Forecast): Figures {
  return { periods, rows: series.map(({ key, name, forecast }) => ({ key, name, quantities: forecast })) };
}

function AboutScenarios({ names }: { names: string[] }): ReactNode {
  const { t } = useWords();
  const { stage } = useCycle();
  if (names.length > 0)
    return t(
      'With scenarios, the plan is made to do well across the band. It is spread over those of the definition: {names}.',
      { names: names.join(', ') },
    );
  if (stage === 'DEFINITION' || stage === 'LOCAL_PLAN' || stage === 'EXCHANGE')
    return t(
      'With scenarios, the plan is made to do well across the band. The definition gets three, low (30%), medium (40%) and high (30%), so every member signs it again.',
    );
  return t('This cycle’s definition has no scenarios. They can be added in the next cycle.');
}
