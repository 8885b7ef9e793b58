import { Button, NativeSelect, Text, TextInput } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { type Reading, useLoad, useRead, useTask } from '../api/hooks';
import { dataRows, DATASETS } from '../data/datasets';
import { graphql } from '../generated';
import type { OwnChainsQuery, StudyKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Dialog, type Entries, Form } from '../ui/form';
import { Loaded } from '../ui/states';
import type { Study } from './studies';

const CHAINS = graphql(`
  query OwnChains {
    chains(first: 500) {
      nodes {
        id
        name
        currency
        currentCycle {
          id
          sharingRule
        }
      }
    }
  }
`);
const FROM_DATA = graphql(`
  query CaseFromData($id: ID!, $kind: StudyKind!, $item: String) {
    caseFromData(datasetId: $id, kind: $kind, item: $item)
  }
`);
const ADOPT = graphql(`
  mutation AdoptStudy($id: ID!, $datasetId: ID!, $name: String!, $item: String, $site: String) {
    adoptStudy(studyId: $id, datasetId: $datasetId, name: $name, item: $item, site: $site) {
      id
    }
  }
`);

export type Chain = OwnChainsQuery['chains']['nodes'][number];

export function useChains(): Reading<OwnChainsQuery> {
  return useRead(CHAINS, {});
}

interface Choice {
  value: string;
  label: string;
}

interface Data {
  id: string;
  cycleId: string;
  items: Choice[];
  sites: Choice[];
}

/** A dialog that starts with the choice of one of the company's datasets. */
function WithData({
  title,
  children,
}: {
  title: string;
  children: (data: Data, choice: ReactNode) => ReactNode;
}): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  const [chosen, choose] = useState<string>();
  const datasets = useLoad(
    ['all datasets'],
    async (api) => {
      const of = async ({ id: chainId, name: chain, currentCycle }: Chain): Promise<(Choice & { cycleId: string })[]> =>
        (await api.send(DATASETS, { chainId })).datasets.nodes.map(({ id, name }) => ({
          value: id,
          label: `${chain}: ${name}`,
          cycleId: currentCycle.id,
        }));
      return (await Promise.all((await api.send(CHAINS, {})).chains.nodes.map(of))).flat();
    },
    { enabled: open },
  );
  const dataset = datasets.data?.find(({ value }) => value === chosen) ?? datasets.data?.[0];
  const datasetId = dataset?.value ?? '';
  const codes = useLoad(
    ['codes', datasetId],
    async (api) => {
      const of = async (table: 'ITEMS' | 'SITES'): Promise<Choice[]> =>
        (await dataRows(api, datasetId, table)).map(({ id, name }) => ({
          value: String(id),
          label: String(name ?? id),
        }));
      return { items: await of('ITEMS'), sites: await of('SITES') };
    },
    { enabled: open && !!dataset },
  );
  const form = (all: Choice[]): ReactNode => {
    if (!dataset) return <Text size="sm">{t('Your company has no planning data yet: it is in no chain.')}</Text>;
    const choice = (
      <NativeSelect
        label={t('Planning data')}
        value={dataset.value}
        data={all.map(({ value, label }) => ({ value, label }))}
        onChange={({ target }) => choose(target.value)}
      />
    );
    return (
      <Loaded reading={codes}>
        {(lists) => children({ id: dataset.value, cycleId: dataset.cycleId, ...lists }, choice)}
      </Loaded>
    );
  };
  return (
    <>
      <Button variant="default" onClick={() => setOpen(true)}>
        {title}
      </Button>
      {open && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          <Loaded reading={datasets}>{form}</Loaded>
        </Dialog>
      )}
    </>
  );
}

export function FromData({
  kind,
  create,
}: {
  kind: StudyKind;
  create: (document: Record<string, unknown>) => Promise<unknown>;
}): ReactNode {
  const { t } = useWords();
  const start = useTask(
    async (api, about: { id: string; item: string | null }) =>
      create((await api.send(FROM_DATA, { ...about, kind })).caseFromData),
    { inline: true },
  );
  const all = kind === 'PROCUREMENT' ? [{ value: '', label: t('All that you buy') }] : [];
  return (
    <WithData title={t('Start from planning data')}>
      {({ id, items }, choice) => (
        <Form
          submit={t('Start')}
          state={start}
          onSubmit={({ text }) => start.mutate({ id, item: text('item') || null })}
        >
          {choice}
          <NativeSelect name="item" label={t('Item')} data={[...all, ...items]} />
          <Text size="sm" c="dimmed">
            {kind === 'PROCUREMENT'
              ? t('The study takes your needs, stocks and present prices. Add the bids and their discounts.')
              : t(
                  'The study takes a mean period’s need and your present costs. Add the chances of failure, and check the emergency and loss costs: they are first guesses.',
                )}
          </Text>
        </Form>
      )}
    </WithData>
  );
}

export function Adopt({ study }: { study: Study }): ReactNode {
  const { t } = useWords();
  const router = useRouter();
  const adopt = useTask(
    async (api, { data, text }: { data: Data; text: Entries['text'] }) => {
      const given = { name: text('name'), item: text('item') || null, site: text('site') || null };
      const { adoptStudy } = await api.send(ADOPT, { id: study.id, datasetId: data.id, ...given });
      router.push(addressOf('data', { id: data.cycleId, dataset: adoptStudy.id, table: 'purchases' }));
    },
    { inline: true },
  );
  return (
    <WithData title={t('Adopt')}>
      {(data, choice) => (
        <Form submit={t('Create the alternative')} state={adopt} onSubmit={({ text }) => adopt.mutate({ data, text })}>
          <Text size="sm">
            {t(
              'This copies your planning data, and sets the prices and limits of the copy’s outside purchases and operations to this answer. Plan with the copy in the next cycle. What you buy from partners is still agreed there.',
            )}
          </Text>
          {choice}
          {study.kind === 'SUPPLIER_RISK' && (
            <NativeSelect name="item" label={t('Item')} data={[{ value: '', label: '' }, ...data.items]} required />
          )}
          {data.sites.length > 1 && (
            <NativeSelect
              name="site"
              label={t('Site')}
              description={t('For purchases that could arrive at several.')}
              data={[{ value: '', label: '' }, ...data.sites]}
            />
          )}
          <TextInput name="name" label={t('Name of the alternative')} defaultValue={study.name} required />
        </Form>
      )}
    </WithData>
  );
}
