import { Button, Group, NativeSelect, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { useDatasets } from '../data/datasets';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Form } from '../ui/form';

const ALLOW = graphql(`
  mutation AllowShadowYears($id: ID!, $datasetId: ID) {
    allowShadowYears(cycleId: $id, datasetId: $datasetId) {
      id
    }
  }
`);
const WITHDRAW = graphql(`
  mutation WithdrawShadowLeave($id: ID!) {
    withdrawShadowLeave(cycleId: $id) {
      id
    }
  }
`);

/** A field of a form. There is no choice with one dataset, or once a plan is approved. */
export function DataChoice(): ReactNode {
  const { t } = useWords();
  const [{ me }, datasets = []] = [useCycle(), useDatasets().data];
  if (me.approved || datasets.length < 2) return null;
  const data = datasets.map(({ id, name }) => ({ value: id, label: name }));
  return <NativeSelect name="datasetId" label={t('Your data')} data={data} maw={400} />;
}

export function LeaveForm(): ReactNode {
  const { t } = useWords();
  const [{ id }, allow] = [useCycle(), useAction(ALLOW, { inline: true })];
  return (
    <Form
      submit={t('Allow it')}
      state={allow}
      onSubmit={({ text }) => allow.mutate({ id, datasetId: text('datasetId') || null })}
    >
      <Text size="sm" maw={820}>
        {t(
          'It needs your leave to use your data and sales history. Partners see neither, only the chain’s figures and their own. The leave holds for this cycle, until the definition changes or you withdraw it.',
        )}
      </Text>
      <DataChoice />
    </Form>
  );
}

/** For a company that has given it. */
export function Leave(): ReactNode {
  const { t } = useWords();
  const [{ id }, withdraw] = [useCycle(), useAction(WITHDRAW)];
  return (
    <Group gap="xs">
      <Text size="sm" c="dimmed">
        {t('Your company allows this cycle’s shadow years to use its data and sales history.')}
      </Text>
      <Button variant="subtle" size="compact-sm" loading={withdraw.isPending} onClick={() => withdraw.mutate({ id })}>
        {t('Withdraw the leave')}
      </Button>
    </Group>
  );
}
