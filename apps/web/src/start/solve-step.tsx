import { Button, Group } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { useNamedAction, useRead, useTask } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { DataCheck } from '../data/data-check';
import { type Dataset, useReview } from '../data/datasets';
import { START_FORECAST, useRun } from '../forecasts/series';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { SOLVE_LOCAL } from '../plan/plans';
import { revisionOf } from '../tables/data-rows';
import { Section } from '../ui/layout';
import { LinkButton, Problems, Refused, Working } from '../ui/states';

const TAKE = graphql(`
  mutation TakeFirstForecast($id: ID!, $datasetId: ID!, $revision: Int!) {
    takeForecast(cycleId: $id, datasetId: $datasetId, revision: $revision, splitUnmatched: false) {
      rows
    }
  }
`);

const LEFT_OUT = graphql(`
  query FirstMismatches($id: ID!, $datasetId: ID!) {
    forecastMismatches(cycleId: $id, datasetId: $datasetId, splitUnmatched: false)
  }
`);

interface FirstDemand {
  isWorking: boolean;
  rows: number;
  failure?: string | null;
  retry: () => void;
}

/** Forecasts, and takes the forecast as demand. What is left to do follows from what is saved, so it resumes anywhere. */
function useFirstDemand(datasetId: string): FirstDemand {
  const { id } = useCycle();
  const [forecast, review] = [useRun(), useReview(datasetId)];
  const run = forecast.data?.forecast;
  const rowsOf = (wanted: string): number =>
    review.data?.dataReview.rowCounts.find(({ table }) => table === wanted)?.count ?? 0;
  const isLoaded = !!forecast.data && !!review.data;
  const isWanted = isLoaded && rowsOf('OUTLETS') > 0 && rowsOf('DEMANDS') === 0;
  const due = isWanted && !run?.running && (run?.madeAt ? 'take' : 'forecast');
  const step = useTask(
    async (api, what: typeof due): Promise<unknown> =>
      what === 'take'
        ? api.send(TAKE, { id, datasetId, revision: await revisionOf(api, datasetId) })
        : api.send(START_FORECAST, { id }),
    { inline: true },
  );
  const take = useEffectEvent(() => due && !run?.failure && step.mutate(due));
  useEffect(() => void take(), [due]);
  const failure =
    (forecast.error ?? review.error)?.message ??
    (due && !step.isPending ? (step.error?.message ?? run?.failure) : null);
  const retry = (): void =>
    void Promise.all([forecast.refetch(), review.refetch()]).then(() => due && step.mutate(due));
  return { isWorking: (!isLoaded || isWanted) && !failure, rows: rowsOf('DEMANDS'), failure, retry };
}

/** From the saved data to its first solve. */
export function SolveStep({ dataset: { id: datasetId } }: { dataset: Dataset }): ReactNode {
  const { t, period, quantity } = useWords();
  const { id, periods } = useCycle();
  const router = useRouter();
  const { isWorking, rows, failure, retry } = useFirstDemand(datasetId);
  const leftOut = useRead(LEFT_OUT, { id, datasetId }, { enabled: rows > 0 }).data?.forecastMismatches ?? [];
  const solve = useNamedAction(SOLVE_LOCAL);
  if (isWorking) return <Working>{t('Your data is saved. Forecasting your sales…')}</Working>;
  const span = [...new Set([periods[0], periods.at(-1)])].flatMap((each) => (each ? period(each) : [])).join(' – ');
  const send = (): void => solve.mutate({ id, datasetId }, { onSuccess: () => router.push(addressOf('plan', { id })) });
  return (
    <>
      {failure && (
        <Problems title={t('The forecast could not be taken as demand')} lines={[failure]}>
          <Button variant="default" size="compact-sm" mt="xs" onClick={retry}>
            {t('Try again')}
          </Button>
        </Problems>
      )}
      <Section
        title={t('Your data is saved')}
        about={
          rows > 0
            ? t('The forecast for {span} is your demand. Pairs of customer and item: {pairs}.', {
                span,
                pairs: quantity(rows),
              })
            : t('It has no demand yet, so a plan would sell nothing. Enter some under Data.')
        }
        actions={
          <Button loading={solve.isPending || solve.isSuccess} onClick={send}>
            {t('Solve my first plan')}
          </Button>
        }
      >
        <Refused error={solve.error} />
        {leftOut.length > 0 && (
          <Problems color="orange" title={t('Taken, but these did not match your data')} lines={leftOut} />
        )}
        <DataCheck cycleId={id} datasetId={datasetId} />
        <Group gap="xs">
          <LinkButton href={addressOf('forecast', { id })} variant="default">
            {t('See the forecast')}
          </LinkButton>
          <LinkButton href={addressOf('data', { id })} variant="default">
            {t('Open your data')}
          </LinkButton>
        </Group>
      </Section>
    </>
  );
}
