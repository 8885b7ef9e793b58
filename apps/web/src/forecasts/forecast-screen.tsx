'use client';
import { hasSome, type Some } from '@chainplan/lists';
import { Button, NativeSelect, Text } from '@mantine/core';
import { IconChartLine } from '@tabler/icons-react';
import { Fragment, type ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { type Dataset, useDatasets } from '../data/datasets';
import { useWords } from '../language/preferences';
import { addressOf, mayLeave, useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { Heading } from '../ui/layout';
import { LinkButton, Loaded, Notice, Problems } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { Accuracy } from './accuracy';
import { Events } from './events';
import { IntoDemand } from './into-demand';
import { Overrides } from './overrides';
import { PartnerForecasts } from './partner-forecasts';
import { SafetyStocks } from './safety-stocks';
import { type Run, START_FORECAST, useForecast, useRun } from './series';
import { SeriesChart } from './series-chart';
import { UnlistedItems } from './unlisted-items';

export function ForecastScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage } = useCycle();
  const [tab = 'own', chooseTab] = useChoice('tab');
  const [reading, datasets, start] = [useRun(), useDatasets(), useAction(START_FORECAST)];
  const run = reading.data?.forecast;
  const [chosen] = useChoice('dataset');
  const dataset = datasets.data?.find((each) => each.id === chosen) ?? datasets.data?.[0];
  const editable = useSession().is('PLANNER') && stage !== 'CLOSED';
  const tabs = [
    { value: 'own', label: t('Your forecast') },
    { value: 'events', label: t('Events') },
    { value: 'plan', label: t('Use it in the plan') },
    { value: 'partners', label: t('With partners') },
  ];
  const actions = editable && (
    <Button
      variant={run?.madeAt ? 'default' : 'filled'}
      loading={start.isPending || run?.running}
      onClick={() => mayLeave() && start.mutate({ id })}
    >
      {run?.madeAt ? t('Forecast again') : t('Make a forecast')}
    </Button>
  );
  return (
    <>
      <Heading
        title={t('Forecast')}
        about={t('From your sales before this cycle. Partners see only what you publish with your plan.')}
        actions={actions}
      />
      <Tabs label={t('Parts')} tabs={tabs} value={tab} onChange={chooseTab} />
      {tab === 'partners' ? (
        <PartnerForecasts />
      ) : (
        <Loaded reading={reading}>
          {({ salesRevision }) => (
            <>
              {' '}
              {run && <Warnings run={run} salesRevision={salesRevision} />}
              {tab === 'own' && stage !== 'CLOSED' && dataset && (
                <UnlistedItems key={dataset.id} dataset={dataset} editable={editable} />
              )}
              {tab === 'events' ? (
                <Events />
              ) : run?.madeAt ? (
                <Loaded reading={datasets}>
                  {(all) => hasSome(all) && <Made run={run} datasets={all} tab={tab} editable={editable} />}
                </Loaded>
              ) : (
                <NoForecast />
              )}
            </>
          )}
        </Loaded>
      )}
    </>
  );
}

function NoForecast(): ReactNode {
  const { t } = useWords();
  return (
    <Notice
      icon={<IconChartLine />}
      title={t('This cycle has no forecast yet')}
      action={
        <LinkButton variant="default" href={addressOf('sales')}>
          {t('Sales history')}
        </LinkButton>
      }
    >
      {t('A planner imports the sales history, and then makes a forecast here. Two years or more show the seasons.')}
    </Notice>
  );
}

function Warnings({ run, salesRevision }: { run: Run; salesRevision: number }): ReactNode {
  const { failure, madeAt, periods, skipped } = run;
  const { t, quantity } = useWords();
  const cycle = useCycle();
  const canBeRenewed = !!madeAt && !run.running && cycle.stage !== 'CLOSED';
  const warnings = [
    canBeRenewed &&
      salesRevision !== run.salesRevision &&
      t('Your sales history has changed since this forecast was made, or its events have. Forecast again.'),
    canBeRenewed &&
      cycle.periods.join() !== periods.join() &&
      t('The horizon has changed since this forecast was made. Forecast again.'),
    ...run.warnings,
    skipped > 0 &&
      t('Series without dates, or without sales in the ten years before this cycle, are left out: {skipped}.', {
        skipped: quantity(skipped),
      }),
  ];
  return (
    <>
      <Problems lines={failure ? [failure] : []} />
      <Problems color="orange" lines={warnings.filter((line) => line !== false)} />
    </>
  );
}

function Made({
  run,
  datasets,
  tab,
  editable,
}: {
  run: Run;
  datasets: Some<Dataset>;
  tab: string;
  editable: boolean;
}): ReactNode {
  const { t, time } = useWords();
  const [chosen, choose] = useChoice('dataset');
  const dataset = datasets.find(({ id }) => id === chosen) ?? datasets[0];
  const reading = useForecast(run, dataset.id);
  if (tab === 'plan') {
    return (
      <>
        {datasets.length > 1 && (
          <NativeSelect
            label={t('The data to fill')}
            maw={320}
            data={datasets.map(({ id, name }) => ({ value: id, label: name }))}
            value={dataset.id}
            onChange={(event) => choose(event.currentTarget.value)}
          />
        )}
        <Loaded reading={reading}>
          {(forecast) => (
            <Fragment key={dataset.id}>
              {editable && <IntoDemand dataset={dataset} forecast={forecast} />}
              <SafetyStocks dataset={dataset} series={forecast.series} editable={editable} />
            </Fragment>
          )}
        </Loaded>
      </>
    );
  }
  return (
    <Loaded reading={reading}>
      {({ series, periods }) =>
        hasSome(series) && (
          <>
            <SeriesChart run={{ ...run, periods }} all={series} />
            <Overrides periods={periods} series={series} editable={editable} />
            <Accuracy series={series} />
            <Text size="xs" c="dimmed">
              {t('Forecast made:')} {run.madeAt && time(run.madeAt)}
            </Text>
          </>
        )
      }
    </Loaded>
  );
}
