import { Checkbox, NativeSelect, SimpleGrid, Text, TextInput, Title } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { Clashes } from '../drafts/clashes';
import { Unsavable } from '../drafts/unsavable';
import { useSaving } from '../drafts/use-draft';
import { graphql } from '../generated';
import type { SettingsInput, SharingRule } from '../generated/graphql';
import type { Language } from '../language/catalogues';
import { sharingRules, STAGES } from '../language/names';
import { PERIOD_INPUTS, unitOfPeriod } from '../language/period-units';
import { useWords } from '../language/preferences';
import { readNumber, readPercent, writeNumber } from '../language/read-number';
import type { Words } from '../language/words';
import { Form, NumberField, PercentField } from '../ui/form';
import { Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { isWeight, type Rule, rulesOf, type Settings as Saved, SETTINGS } from './rules';
import { type Fields, nameFields, type Texts, useFields } from './use-fields';

const CHANGE = graphql(`
  mutation ChangeSettings($id: ID!, $revision: Int!, $input: SettingsInput!) {
    changeSettings(cycleId: $id, revision: $revision, input: $input) {
      id
    }
  }
`);

export function Settings({ editable }: { editable: boolean }): ReactNode {
  const { t } = useWords();
  const reading = useRead(SETTINGS, { id: useCycle().id });
  return (
    <Section title={t('Rules')} about={t('All members see these. The defaults suit most chains.')}>
      <Loaded reading={reading}>{({ cycle }) => <SettingsForm settings={cycle} editable={editable} />}</Loaded>
    </Section>
  );
}

function SettingsForm({ settings, editable }: { settings: Saved; editable: boolean }): ReactNode {
  const words = useWords();
  const { t, language } = words;
  const { id } = useCycle();
  const groups = rulesOf(settings, words);
  const rules = groups.flatMap((group) => group.rules);
  const fields = useFields(Object.fromEntries(rules.map((rule) => [rule.name, textOf(rule, language)])));
  const { draft, texts } = fields;
  const input = inputOf(rules, texts, settings, language);
  const refuse = nameFields(([, list, i]) =>
    list === 'deadlines' ? input.deadlines?.[Number(i)]?.stage : `weight ${input.weights?.[Number(i)]?.member}`,
  );
  const saving = useSaving(draft, (api) => api.send(CHANGE, { id, revision: settings.revision, input }).catch(refuse));
  const columns = rules.map((rule) => ({
    label: rule.fullLabel ?? rule.label,
    get: (row: Texts) => row[rule.name],
    options:
      rule.kind === 'sharing'
        ? sharingOptions(t)
        : rule.kind === 'flag'
          ? [
              { value: 'true', label: t('Yes') },
              { value: 'false', label: t('No') },
            ]
          : undefined,
  }));
  return (
    <>
      {!editable && <Unsavable draft={draft} />}
      <Form
        submit={t('Save the rules')}
        state={saving}
        onEdit={() => saving.error && saving.reset()}
        onSubmit={saving.save}
        disabled={!editable}
      >
        {groups.map(({ title, about, columns, rules }, i) => (
          <Fragment key={i}>
            {title && (
              <Title order={3} mt="xs">
                {title}
              </Title>
            )}
            {about && (
              <Text size="xs" c="dimmed">
                {about}
              </Text>
            )}
            <SimpleGrid cols={{ base: columns > 4 ? 2 : 1, sm: columns > 4 ? 3 : 2, lg: columns }}>
              {rules
                .filter((rule) => !isWeight(rule) || texts['sharingRule'] === 'WEIGHTS')
                .filter(({ needs }) => !needs || texts[needs])
                .map((rule) => (
                  <RuleField key={rule.name} rule={rule} fields={fields} />
                ))}
            </SimpleGrid>
          </Fragment>
        ))}
        {!saving.isPending && <Clashes draft={draft} columns={columns} />}
      </Form>
    </>
  );
}

function sharingOptions(t: Words['t']): { value: string; label: string }[] {
  return Object.entries(sharingRules(t)).map(([value, { name }]) => ({ value, label: name }));
}

function RuleField({ rule, fields }: { rule: Rule; fields: Fields }): ReactNode {
  const { t } = useWords();
  const { number: cycleNumber } = useCycle();
  const { name, kind, label, help: description } = rule;
  const clashes = fields.draft.clashes.some(({ path }) => path[0] === name);
  const error = clashes && t('Someone else has changed this too. Choose below.');
  const props = { ...fields.bind(name), label, description, error };
  const required = !rule.isOptional;
  switch (kind) {
    case 'period':
      return (
        <TextInput
          {...props}
          required
          type={PERIOD_INPUTS[unitOfPeriod(String(rule.value))]}
          disabled={cycleNumber > 1}
        />
      );
    case 'sharing':
      return (
        <NativeSelect
          {...props}
          description={sharingRules(t)[props.value as SharingRule].why}
          data={sharingOptions(t)}
        />
      );
    case 'flag':
      return (
        <Checkbox
          {...{ label, description, error }}
          style={{ gridColumn: '1 / -1' }}
          checked={props.value === 'true'}
          onChange={({ target }) => fields.set(name, String(target.checked))}
        />
      );
    case 'percent':
      return <PercentField {...props} required={required} most={rule.most} />;
    default:
      return <NumberField {...props} required={required} whole={kind === 'whole'} />;
  }
}

function textOf({ kind, value }: Rule, language: Language): string {
  if (typeof value !== 'number') return String(value ?? '');
  return writeNumber(+((kind === 'percent' ? 100 : 1) * value).toPrecision(12), language);
}

/** A field that was not touched keeps its saved value to the last digit, so that it counts as no change. */
function valueOf(rule: Rule, text: string, language: Language): Rule['value'] {
  if (text === textOf(rule, language)) return rule.value;
  if (rule.kind === 'flag') return text === 'true';
  if (rule.kind === 'period' || rule.kind === 'sharing') return text;
  return (rule.kind === 'percent' ? readPercent : readNumber)(text, language) ?? null;
}

function inputOf(rules: Rule[], texts: Texts, { members }: Saved, language: Language): SettingsInput {
  const entriesOf = (some: Rule[]): [string, Rule['value']][] =>
    some.map((rule) => [rule.name, valueOf(rule, texts[rule.name] ?? '', language)]);
  const values = new Map(entriesOf(rules));
  const number = (name: string): number => Number(values.get(name));
  return {
    ...Object.fromEntries(entriesOf(rules.filter(({ path }) => path.length === 2))),
    deliveryTolerance: number('deliveryTolerance'),
    weights:
      values.get('sharingRule') === 'WEIGHTS'
        ? members.map(({ code }) => ({ member: code, weight: number(`weight ${code}`) }))
        : undefined,
    thresholds: {
      forecast: number('forecast'),
      version: number('version'),
      confirmation: number('confirmation'),
      deviation: number('deviation'),
    },
    deadlines: STAGES.filter((stage) => values.get(stage) !== null).map((stage) => ({ stage, hours: number(stage) })),
  };
}
