import { Button, Checkbox, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useLoad, useNamedAction } from '../api/hooks';
import { isSame } from '../drafts/cells';
import { graphql } from '../generated';
import type { AdoptStudyMutationVariables } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { type AsRead, SignButton } from '../ui/sign-button';
import { Refused } from '../ui/states';
import { type Answer, totalOf, useFigures } from './figures';
import { type Data, DataDialog } from './planning-data';
import { Remarks } from './remarks';
import { caseOf, type Run, type Study } from './studies';

const ADOPT = graphql(`
  mutation AdoptStudy(
    $id: ID!
    $runId: ID!
    $datasetId: ID!
    $revision: Int!
    $name: String!
    $item: String
    $site: String
    $form: AdoptionForm!
    $requestId: String
  ) {
    adoptStudy(
      studyId: $id
      runId: $runId
      datasetId: $datasetId
      revision: $revision
      name: $name
      item: $item
      site: $site
      form: $form
      requestId: $requestId
    ) {
      id
    }
  }
`);
const NOTES = graphql(`
  query AdoptionNotes($id: ID!, $datasetId: ID!, $item: String, $site: String, $form: AdoptionForm!) {
    adoptionNotes(studyId: $id, datasetId: $datasetId, item: $item, site: $site, form: $form)
  }
`);

interface AdoptProps {
  study: Study;
  answer: Run;
  asRead: AsRead<Run>;
}

/** The button is there only while it is `offered`, but an open dialog stays, whatever a colleague does. */
export function Adopt({ offered, ...props }: AdoptProps & { offered: boolean }): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  return (
    <>
      {offered && (
        <Button variant="default" onClick={() => setOpen(true)}>
          {t('Adopt')}
        </Button>
      )}
      {open && (
        <DataDialog title={t('Adopt')} onClose={() => setOpen(false)}>
          {(data, choice) => <Adoption key={data.id} {...props} data={data} choice={choice} />}
        </DataDialog>
      )}
    </>
  );
}

function Adoption({ study, answer, asRead, data, choice }: AdoptProps & { data: Data; choice: ReactNode }): ReactNode {
  const { t, cost } = useFigures(caseOf(answer).currency);
  const router = useRouter();
  const [entries, setEntries] = useState({ name: study.name, item: '', site: '' });
  const { name, item, site } = entries;
  const field = (
    key: keyof typeof entries,
  ): { value: string; onChange: (event: { target: { value: string } }) => void } => ({
    value: entries[key],
    onChange: ({ target }) => setEntries({ ...entries, [key]: target.value }),
  });
  const adopt = useNamedAction(ADOPT);
  // It leads to the alternative even if the dialog is closed meanwhile.
  const create = (given: AdoptStudyMutationVariables): void =>
    void adopt.mutateAsync(given).then(
      ({ adoptStudy }) =>
        router.push(addressOf('data', { id: data.cycleId, dataset: adoptStudy.id, table: 'purchases' })),
      () => undefined,
    );
  // Once the server has said that the data changed, the next try is on the data as it stands.
  const [chosenAt] = useState(data.revision);
  const revision = adopt.error?.code === 'STALE' ? data.revision : (adopt.variables?.revision ?? chosenAt);
  const costOf = ({ result }: Run): string => cost(totalOf(result as unknown as Answer));
  const changes = (read: Run, latest: Run): string[] =>
    isSame(read.case, latest.case) && isSame(read.result, latest.result)
      ? []
      : [
          t(
            'Someone else has solved the study again. The answer that you read cost {before}, and the new one costs {after}.',
            {
              before: costOf(read),
              after: costOf(latest),
            },
          ),
        ];
  const needsItem = study.kind === 'SUPPLIER_RISK';
  const [limits, setLimits] = useState(true);
  const form = limits ? 'AWARDS' : 'TERMS';
  const target = { id: study.id, datasetId: data.id, item: item || null, site: site || null, form } as const;
  const notes = useLoad(['adoption notes', target, answer.id, revision], (api) => api.send(NOTES, target), {
    enabled: !needsItem || !!item,
  });
  // A unit is free text, so only the planner can tell whether two words mean the same.
  const otherUnits = (study.kind === 'PROCUREMENT' ? caseOf(answer).items : []).flatMap(({ id, unit }) => {
    const own = data.units.get(id);
    return unit && own && unit !== own
      ? t('The study counts “{id}” in “{unit}”, and your data in “{own}”.', { id, unit, own })
      : [];
  });
  const aboutUnits = (): string =>
    [...otherUnits, t('No quantity or price is converted, so go on only if these mean the same.')].join(' ');
  return (
    <Stack gap="sm">
      <Text size="sm">
        {t(
          'This copies your planning data, and writes the study’s outside suppliers into the copy, with their terms and price tiers. Plan with the copy in the next cycle. What you buy from partners is still agreed there.',
        )}
      </Text>
      {choice}
      {needsItem && (
        <NativeSelect {...field('item')} label={t('Item')} data={[{ value: '', label: '' }, ...data.items]} required />
      )}
      {data.sites.length > 1 && (
        <NativeSelect
          {...field('site')}
          label={t('Site')}
          description={t('For purchases that could arrive at several.')}
          data={[{ value: '', label: '' }, ...data.sites]}
        />
      )}
      <Checkbox
        label={t('Limit each source to what this answer gives it')}
        description={t('Otherwise the plan chooses among the suppliers by itself.')}
        checked={limits}
        onChange={({ target }) => setLimits(target.checked)}
      />
      <TextInput {...field('name')} label={t('Name of the alternative')} required />
      <Remarks title={t('Before you adopt')} lines={notes.data?.adoptionNotes ?? []} />
      <Refused error={adopt.error ?? notes.error} />
      <Group>
        <SignButton
          label={t('Create the alternative')}
          latest={answer}
          asRead={asRead}
          versionOf={({ id }) => id}
          changes={changes}
          question={otherUnits.length > 0 ? aboutUnits : undefined}
          disabled={!name.trim() || notes.isPending}
          loading={adopt.isPending || adopt.isSuccess}
          onSign={({ id: runId }) => create({ ...target, runId, revision, name })}
        />
      </Group>
    </Stack>
  );
}
