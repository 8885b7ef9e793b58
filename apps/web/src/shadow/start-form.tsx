import { Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction } from '../api/hooks';
import { useCycle, useTrialsLeft } from '../cycle/cycle';
import { graphql } from '../generated';
import type { ShadowBasis } from '../generated/graphql';
import { unitOfPeriod } from '../language/period-units';
import { useWords } from '../language/preferences';
import { type Entries, Form, NumberField, PercentField } from '../ui/form';
import { DataChoice } from './leave';
import type { State } from './shadow-year';

const START = graphql(`
  mutation StartShadowYear($id: ID!, $input: ShadowYearInput!, $datasetId: ID, $requestId: String) {
    startShadowYear(cycleId: $id, input: $input, datasetId: $datasetId, requestId: $requestId) {
      id
    }
  }
`);

/** The server's defaults. */
const USUAL = { length: { MONTH: 12, WEEK: 52, DAY: 91 }, error: 0.2, runs: 10 };

/** It opens with the choices of the `last` one. */
export function StartForm({ last, onStarted }: { last?: State; onStarted?: () => void }): ReactNode {
  const { t } = useWords();
  const { id, periods, firmPeriods } = useCycle();
  const [start, trialsLeft] = [useNamedAction(START), useTrialsLeft()];
  const [basis, setBasis] = useState<ShadowBasis>(last?.basis ?? 'PAST_SALES');
  const length = last?.length ?? Math.max(USUAL.length[unitOfPeriod(periods[0] ?? '')], firmPeriods);
  const send = ({ text, number, fraction }: Entries): void => {
    const drawn = basis === 'FORECAST' && { error: fraction('error'), runs: number('runs') };
    const input = { basis, length: number('length'), window: number('window'), ...drawn };
    start.mutate({ id, input, datasetId: text('datasetId') || null }, { onSuccess: onStarted });
  };
  return (
    <Form submit={t('Run it')} state={start} onSubmit={send}>
      <Radio.Group aria-label={t('Demand')} value={basis} onChange={(value) => setBasis(value as ShadowBasis)}>
        <Stack gap="xs">
          <Radio
            value="PAST_SALES"
            label={t('On past sales')}
            description={t(
              'The members’ last year of sales comes again, with today’s costs and capacities. Each forecast knows only the sales until then.',
            )}
          />
          <Radio
            value="FORECAST"
            label={t('On the forecast')}
            description={t(
              'Demand misses the members’ forecast at random. Several runs give a range, and a chance of losing.',
            )}
          />
        </Stack>
      </Radio.Group>
      <SimpleGrid cols={2} maw={520}>
        <NumberField name="length" label={t('Periods to run')} initial={length} whole required />
        <NumberField
          name="window"
          label={t('Periods that each step plans')}
          initial={last?.window ?? periods.length}
          whole
          required
        />
        {basis === 'FORECAST' && (
          <>
            <PercentField name="error" label={t('Forecast error')} initial={last?.error ?? USUAL.error} required />
            <NumberField name="runs" label={t('Runs')} initial={last?.runs ?? USUAL.runs} whole required />
          </>
        )}
      </SimpleGrid>
      <DataChoice />
      <Text size="xs" c="dimmed" maw={820}>
        {t(
          'Running it allows this cycle’s shadow years to use your data and sales history. Partners are asked where their leave is needed. It counts as a trial question. Questions left: {count}.',
          { count: trialsLeft },
        )}
      </Text>
    </Form>
  );
}
