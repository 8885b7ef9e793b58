import { NativeSelect, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { CodeField } from '../account/invitation-screen';
import { useNamedAction } from '../api/hooks';
import { graphql } from '../generated';
import type { PeriodUnit } from '../generated/graphql';
import { PERIOD_INPUTS, periodUnits } from '../language/period-units';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Dialog, type Entries, Form, NumberField } from '../ui/form';

const CREATE = graphql(`
  mutation CreateChain($input: ChainInput!, $requestId: String) {
    createChain(input: $input, requestId: $requestId) {
      currentCycle {
        id
      }
    }
  }
`);
/** Enough to find a counter that suits, and too few to map a partner's costs. The rules can change it. */
const MOST_TRIALS = 20;

export function CurrencyField({ initial = '' }: { initial?: string }): ReactNode {
  const { t, language } = useWords();
  const [code, setCode] = useState(initial);
  const name =
    /^[A-Z]{3}$/.test(code) &&
    (new Intl.DisplayNames(language, { type: 'currency', fallback: 'none' }).of(code) ??
      t('No currency has this code.'));
  return (
    <div>
      <TextInput
        name="currency"
        label={t('Currency')}
        description={t('Three letters, such as EUR or COP. All members use it.')}
        defaultValue={initial}
        onChange={({ target }) => setCode(target.value.toUpperCase())}
        maxLength={3}
        required
      />
      <Text size="xs" mt={4} mih={17} role="status">
        {name}
      </Text>
    </div>
  );
}

export function NewChain({ onClose }: { onClose: () => void }): ReactNode {
  const { t } = useWords();
  const router = useRouter();
  const create = useNamedAction(CREATE);
  const [periodUnit, setPeriodUnit] = useState<PeriodUnit>('MONTH');
  const isDaily = periodUnit === 'DAY';
  const [nextMonth] = useState(() =>
    new Date(Date.UTC(new Date().getFullYear(), new Date().getMonth() + 1)).toISOString().slice(0, 7),
  );
  const send = ({ text, number }: Entries): void => {
    const input = {
      periodUnit,
      name: text('name'),
      currency: text('currency').toUpperCase(),
      startPeriod: text('startPeriod'),
      horizon: number('horizon'),
      firmPeriods: number('firmPeriods'),
      code: text('code') || null,
      mostTrials: MOST_TRIALS,
      countsOnRests: true,
    };
    if (create.isSuccess) return;
    create.mutate(
      { input },
      { onSuccess: ({ createChain }) => router.push(addressOf('definition', { id: createChain.currentCycle.id })) },
    );
  };
  return (
    <Dialog title={t('Start a chain')} onClose={onClose}>
      <Form
        submit={t('Create the chain')}
        state={{ ...create, isPending: create.isPending || create.isSuccess }}
        onSubmit={send}
      >
        <TextInput name="name" label={t('Name of the chain')} data-autofocus required />
        <SimpleGrid cols={2}>
          <NativeSelect
            label={t('Plan in')}
            data={periodUnits(t)}
            value={periodUnit}
            onChange={(event) => setPeriodUnit(event.target.value as PeriodUnit)}
          />
          <TextInput
            key={periodUnit}
            name="startPeriod"
            type={PERIOD_INPUTS[periodUnit]}
            label={t('First period')}
            defaultValue={periodUnit === 'MONTH' ? nextMonth : ''}
            required
          />
          <NumberField
            key={`horizon ${isDaily}`}
            name="horizon"
            whole
            required
            initial={isDaily ? 28 : 6}
            label={t('Periods to plan')}
            description={t('How far each cycle looks.')}
          />
          <NumberField
            key={`firm ${isDaily}`}
            name="firmPeriods"
            whole
            required
            initial={isDaily ? 7 : 1}
            label={t('Firm periods')}
            description={t('Ordered and settled.')}
          />
        </SimpleGrid>
        <CurrencyField />
        <CodeField />
      </Form>
    </Dialog>
  );
}
