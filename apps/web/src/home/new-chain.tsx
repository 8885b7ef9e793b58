import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { CodeField } from '../account/invitation-screen';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import type { PeriodUnit } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Dialog, type Entries, Form, NumberField } from '../ui/form';

const CREATE = graphql(`
  mutation CreateChain($input: ChainInput!) {
    createChain(input: $input) {
      currentCycle {
        id
      }
    }
  }
`);
/** Enough to find a counter that suits, and too few to map a partner's costs. The rules can change it. */
const MOST_TRIALS = 20;

export function HorizonFields({ horizon, firmPeriods }: { horizon: number; firmPeriods: number }): ReactNode {
  const { t } = useWords();
  return (
    <>
      <NumberField
        name="horizon"
        whole
        required
        initial={horizon}
        label={t('Periods to plan')}
        description={t('How far each cycle looks.')}
      />
      <NumberField
        name="firmPeriods"
        whole
        required
        initial={firmPeriods}
        label={t('Firm periods')}
        description={t('Ordered and settled.')}
      />
    </>
  );
}

export function NewChain({ onClose }: { onClose: () => void }): ReactNode {
  const { t } = useWords();
  const router = useRouter();
  const create = useAction(CREATE, { inline: true });
  const [periodUnit, setPeriodUnit] = useState<PeriodUnit>('MONTH');
  const [nextMonth] = useState(() =>
    new Date(Date.UTC(new Date().getFullYear(), new Date().getMonth() + 1)).toISOString().slice(0, 7),
  );
  const send = ({ text, number }: Entries): void => {
    const input = {
      periodUnit,
      name: text('name'),
      currency: text('currency').toUpperCase(),
      startPeriod: text('start'),
      horizon: number('horizon'),
      firmPeriods: number('firmPeriods'),
      code: text('code') || null,
      mostTrials: MOST_TRIALS,
      countsOnRests: true,
    };
    create.mutate(
      { input },
      { onSuccess: ({ createChain }) => router.push(addressOf('definition', { id: createChain.currentCycle.id })) },
    );
  };
  const units = [
    { value: 'MONTH', label: t('Months') },
    { value: 'WEEK', label: t('Weeks') },
  ];
  return (
    <Dialog title={t('Start a chain')} onClose={onClose}>
      <Form submit={t('Create the chain')} state={create} onSubmit={send}>
        <TextInput name="name" label={t('Name of the chain')} data-autofocus required />
        <SimpleGrid cols={2}>
          <NativeSelect
            label={t('Plan in')}
            data={units}
            value={periodUnit}
            onChange={(event) => setPeriodUnit(event.target.value as PeriodUnit)}
          />
          <TextInput
            key={periodUnit}
            name="start"
            type={periodUnit.toLowerCase()}
            label={t('First period')}
            defaultValue={periodUnit === 'MONTH' ? nextMonth : ''}
            required
          />
          <HorizonFields horizon={6} firmPeriods={1} />
        </SimpleGrid>
        <TextInput
          name="currency"
          label={t('Currency')}
          description={t('Three letters, such as EUR or COP. All members use it.')}
          maxLength={3}
          required
        />
        <CodeField />
      </Form>
    </Dialog>
  );
}
