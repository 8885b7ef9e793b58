import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { PeriodUnit, StartSettingsInput } from '../generated/graphql';
import { PERIOD_INPUTS, periodUnits } from '../language/period-units';
import { useWords } from '../language/preferences';
import { NumberField } from '../ui/form';
import { Section } from '../ui/layout';
import type { Change, Preview } from './preview';

/** The proposed currency and periods. Each is kept as soon as its field is left. */
export function ChainSettings({ preview, change }: { preview: Preview; change: Change }): ReactNode {
  const { t } = useWords();
  const { settings, currencyFrom, lastSale } = preview;
  const field = <Name extends keyof StartSettingsInput>(
    name: Name,
    read: (text: string) => StartSettingsInput[Name],
  ): object => ({
    required: true,
    withAsterisk: false,
    defaultValue: settings[name],
    onBlur({ target }: { target: HTMLInputElement }): void {
      const value = read(target.value);
      if (target.validity.valid && value !== settings[name]) change({ settings: { [name]: value } });
    },
  });
  return (
    <Section title={t('Currency and periods')}>
      <SimpleGrid cols={{ base: 1, xs: 2, md: 5 }} style={{ alignItems: 'end' }}>
        <TextInput
          key={`name ${settings.name}`}
          label={t('Name of the chain')}
          {...field('name', (text) => text.trim())}
        />
        <TextInput
          key={`currency ${settings.currency}`}
          label={t('Currency')}
          description={
            currencyFrom ? t('From {sheet}', { sheet: currencyFrom }) : t('Three letters, such as EUR or COP.')
          }
          maxLength={3}
          pattern="[A-Za-z]{3}"
          {...field('currency', (text) => text.toUpperCase())}
        />
        <NativeSelect
          label={t('Plan in')}
          data={periodUnits(t)}
          value={settings.periodUnit}
          onChange={({ target }) => change({ settings: { periodUnit: target.value as PeriodUnit } })}
        />
        <TextInput
          key={`start ${settings.startPeriod}`}
          type={PERIOD_INPUTS[settings.periodUnit]}
          label={t('First period')}
          description={lastSale && t('Last sale: {lastSale}', { lastSale })}
          {...field('startPeriod', String)}
        />
        <NumberField
          key={`horizon ${settings.horizon}`}
          whole
          label={t('Periods to plan')}
          {...field('horizon', Number)}
        />
      </SimpleGrid>
    </Section>
  );
}
