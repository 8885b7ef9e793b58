import { Checkbox, NativeSelect, SimpleGrid, Text, TextInput, Title } from '@mantine/core';
import { useCounter } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { SettingsQuery, SharingRule } from '../generated/graphql';
import { HorizonFields } from '../home/new-chain';
import { sharingRules, stageNames, STAGES } from '../language/names';
import { useWords } from '../language/preferences';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { type Entries, Form, NumberField } from '../ui/form';
import { Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const SETTINGS = graphql(`
  query Settings($id: ID!) {
    cycle(id: $id) {
      startPeriod
      horizon
      firmPeriods
      sharingRule
      shortfallRate
      riskWeight
      minimumGain
      solveSeconds
      deliveryTolerance
      countsOnRests
      band
      bandPeriods
      graceHours
      mostTrials
      thresholds {
        forecast
        version
        confirmation
        deviation
      }
      deadlines {
        stage
        hours
      }
      members {
        code
        name
        weight
      }
    }
  }
`);
const CHANGE = graphql(`
  mutation ChangeSettings($id: ID!, $revision: Int!, $input: SettingsInput!) {
    changeSettings(cycleId: $id, revision: $revision, input: $input) {
      id
    }
  }
`);
const COLUMNS = { base: 1, xs: 2, lg: 4 };

export function Settings({ editable }: { editable: boolean }): ReactNode {
  const { t } = useWords();
  const [resets, { increment: reset }] = useCounter();
  const reading = useRead(SETTINGS, { id: useCycle().id });
  return (
    <Section title={t('Rules')} about={t('All members see these. The defaults suit most chains.')}>
      <Loaded reading={reading}>
        {({ cycle }) => (
          <SettingsForm key={JSON.stringify([cycle, resets])} reset={reset} settings={cycle} editable={editable} />
        )}
      </Loaded>
    </Section>
  );
}

function SettingsForm({
  settings,
  editable,
  reset,
}: {
  settings: SettingsQuery['cycle'];
  editable: boolean;
  reset: () => void;
}): ReactNode {
  const { t } = useWords();
  const { id, revision, number: cycleNumber, currency } = useCycle();
  const change = useAction(CHANGE, { inline: true });
  const [rule, setRule] = useState(settings.sharingRule);
  const [unsaved, setUnsaved] = useState(false);
  useLeaveWarning(unsaved, reset);
  const rules = sharingRules(t);
  const thresholds = {
    forecast: t('Buyer’s against seller’s forecast'),
    version: t('A version against the last'),
    confirmation: t('Order against confirmation'),
    deviation: t('Plan against actual'),
  };

  function send({ text, number }: Entries): void {
    const fraction = (name: string): number => number(name) / (text(name).includes('%') ? 1 : 100);
    const unlessEmpty = (name: string, read = number): number | null => (text(name).trim() ? read(name) : null);
    const input = {
      startPeriod: text('start') || undefined,
      horizon: number('horizon'),
      firmPeriods: number('firmPeriods'),
      sharingRule: rule,
      weights:
        rule === 'WEIGHTS'
          ? settings.members.map(({ code }) => ({ member: code, weight: number(`weight ${code}`) }))
          : undefined,
      shortfallRate: fraction('shortfall'),
      riskWeight: fraction('risk'),
      minimumGain: number('minimumGain'),
      solveSeconds: number('seconds'),
      deliveryTolerance: fraction('tolerance'),
      countsOnRests: text('rests') !== '',
      band: unlessEmpty('band', fraction),
      bandPeriods: unlessEmpty('bandPeriods'),
      graceHours: unlessEmpty('grace'),
      mostTrials: unlessEmpty('trials'),
      thresholds: {
        forecast: fraction('forecast'),
        version: fraction('version'),
        confirmation: fraction('confirmation'),
        deviation: fraction('deviation'),
      },
      deadlines: STAGES.filter((stage) => text(stage)).map((stage) => ({ stage, hours: number(stage) })),
    };
    change.mutate({ id, revision, input }, { onSuccess: reset });
  }

  return (
    <Form
      submit={t('Save the rules')}
      state={change}
      onSubmit={send}
      onEdit={() => setUnsaved(true)}
      disabled={!editable}
    >
      <SimpleGrid cols={COLUMNS}>
        <TextInput
          name="start"
          type={settings.startPeriod.includes('W') ? 'week' : 'month'}
          defaultValue={settings.startPeriod}
          disabled={cycleNumber > 1}
          label={t('First period')}
          description={t('Later cycles roll on.')}
        />
        <HorizonFields {...settings} />
        <NumberField
          name="seconds"
          required
          initial={settings.solveSeconds}
          label={t('Time limit (seconds)')}
          description={t('For each solve.')}
        />
      </SimpleGrid>
      <Title order={3} mt="xs">
        {t('Money')}
      </Title>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <NativeSelect
          label={t('Sharing the gain')}
          description={rules[rule].why}
          value={rule}
          data={Object.entries(rules).map(([value, { name }]) => ({ value, label: name }))}
          onChange={(event) => setRule(event.target.value as SharingRule)}
        />
        <NumberField
          name="minimumGain"
          required
          initial={settings.minimumGain}
          label={t('Minimum gain ({currency})', { currency })}
          description={t(
            'Money moves only when the gain that is certain is above this. Otherwise everyone’s own plan is proposed.',
          )}
        />
        <NumberField
          name="shortfall"
          required
          initial={100 * settings.shortfallRate}
          label={t('Charge for short deliveries (%)')}
          description={t(
            'A seller pays its buyer this part of the value of what it does not dispatch in the period ordered.',
          )}
        />
        <NumberField
          name="risk"
          required
          initial={100 * settings.riskWeight}
          label={t('Weight on the worst outcomes (%)')}
          description={t('With demand scenarios: 0 plans for the best average, and 100 for the worst tenth of them.')}
        />
      </SimpleGrid>
      {rule === 'WEIGHTS' && (
        <SimpleGrid cols={COLUMNS}>
          {settings.members.map(({ code, name, weight }) => (
            <NumberField
              key={code}
              name={`weight ${code}`}
              required
              initial={weight}
              label={t('Weight of {name}', { name })}
            />
          ))}
        </SimpleGrid>
      )}
      <Title order={3} mt="xs">
        {t('Orders and changes')}
      </Title>
      <Checkbox
        name="rests"
        defaultChecked={settings.countsOnRests}
        label={t('Plans count on what earlier orders still owe')}
        description={t('Otherwise it is ordered anew, unless its seller has promised it.')}
      />
      <SimpleGrid cols={COLUMNS}>
        <NumberField
          name="tolerance"
          initial={100 * settings.deliveryTolerance}
          label={t('Over-delivery allowed (%)')}
          description={t('Of what is confirmed.')}
        />
        <NumberField
          name="band"
          initial={typeof settings.band === 'number' ? 100 * settings.band : undefined}
          label={t('Band around the last plan (%)')}
          description={t('Empty: lanes move freely.')}
        />
        <NumberField
          name="bandPeriods"
          whole
          initial={settings.bandPeriods ?? undefined}
          label={t('Periods that the band holds')}
          description={t('Empty: all that were planned.')}
        />
        <NumberField
          name="trials"
          whole
          initial={settings.mostTrials ?? undefined}
          label={t('Trial questions for each member')}
          description={t('They hint at partners’ costs.')}
        />
      </SimpleGrid>
      <Title order={3} mt="xs">
        {t('Exceptions above a difference of (%)')}
      </Title>
      <SimpleGrid cols={COLUMNS}>
        {(Object.keys(thresholds) as (keyof typeof thresholds)[]).map((name) => (
          <NumberField
            key={name}
            name={name}
            required
            initial={100 * settings.thresholds[name]}
            label={thresholds[name]}
          />
        ))}
      </SimpleGrid>
      <Title order={3} mt="xs">
        {t('Deadlines (hours from the start of the stage)')}
      </Title>
      <Text size="xs" c="dimmed">
        {t('Empty means none. If the negotiation’s passes, everyone’s own plan stands.')}
      </Text>
      <SimpleGrid cols={{ base: 2, sm: 3, lg: 6 }}>
        {STAGES.map((stage) => (
          <NumberField
            key={stage}
            name={stage}
            required={stage === 'NEGOTIATION'}
            initial={settings.deadlines.find((each) => each.stage === stage)?.hours}
            label={stageNames(t)[stage]}
          />
        ))}
      </SimpleGrid>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <NumberField
          name="grace"
          initial={settings.graceHours ?? undefined}
          label={t('Grace period, in hours')}
          description={t(
            'This long after a deadline, the others go on without a member that has not answered. Empty: they wait.',
          )}
        />
      </SimpleGrid>
    </Form>
  );
}
