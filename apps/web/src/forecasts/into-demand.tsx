import { Alert, Button, Group, Text } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useAction, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { REOPEN } from '../cycle/reopen';
import type { Dataset } from '../data/datasets';
import { definitionRows } from '../definition/rows';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { ConfirmButton } from '../ui/form';
import { Section } from '../ui/layout';
import { LinkButton, Loaded, Problems } from '../ui/states';

const TAKE = graphql(`
  mutation TakeForecast($id: ID!, $datasetId: ID!, $revision: Int!, $asScenarios: Boolean!) {
    takeForecast(cycleId: $id, datasetId: $datasetId, revision: $revision, asScenarios: $asScenarios) {
      rows
      leftOut
    }
  }
`);

export function IntoDemand({ dataset }: { dataset: Dataset }): ReactNode {
  const { t, quantity } = useWords();
  const { id, stage } = useCycle();
  const [take, reopen] = [useAction(TAKE), useAction(REOPEN)];
  const scenarios = useLoad(['scenarios', id], (api) => definitionRows(api, id, 'SCENARIOS'));
  const send = (asScenarios: boolean): void =>
    take.mutate({ id, datasetId: dataset.id, revision: dataset.revision, asScenarios });
  const busy = take.isPending || reopen.isPending;
  const taken = take.data?.takeForecast;
  const label = t('Turn the band into scenarios');
  const mustReopen = stage === 'LOCAL_PLAN' || stage === 'EXCHANGE';
  return (
    <Section
      title={t('Demand')}
      about={t(
        'Replaces this horizon’s demand in “{name}”, and your forecasts of sales to partners. A shared market gets your sales divided by your share of it.',
        { name: dataset.name },
      )}
    >
      <Loaded reading={scenarios}>
        {(rows) => (
          <>
            <Text size="sm">
              <AboutScenarios names={rows.map((row) => String(row['id']))} />
            </Text>
            <Group gap="xs">
              {rows.length === 0 && mustReopen ? (
                <ConfirmButton
                  label={label}
                  loading={busy}
                  question={t(
                    'The definition is reopened to take the scenarios. Every member signs again, and approves a plan again.',
                  )}
                  onConfirm={() => reopen.mutate({ id, stage: 'DEFINITION' }, { onSuccess: () => send(true) })}
                />
              ) : (
                <Button
                  loading={busy}
                  disabled={rows.length === 0 && stage !== 'DEFINITION'}
                  onClick={() => send(true)}
                >
                  {label}
                </Button>
              )}
              <Button variant="default" disabled={busy} onClick={() => send(false)}>
                {t('Take the plain forecast')}
              </Button>
            </Group>
          </>
        )}
      </Loaded>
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
      {!!taken?.leftOut.length && (
        <Problems
          color="orange"
          title={t('Left out, because your data has no such market or partner')}
          lines={taken.leftOut}
        />
      )}
    </Section>
  );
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
