import { Button, NativeSelect, Text } from '@mantine/core';
import { type ReactNode, useId, useState } from 'react';
import { type Reading, useLoad, useNamedAction, useRead } from '../api/hooks';
import { DATASETS } from '../data/datasets';
import { graphql } from '../generated';
import type { OwnChainsQuery, StudyKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { dataRows } from '../tables/data-rows';
import type { Row } from '../tables/definitions';
import { Dialog, Form } from '../ui/form';
import { Loaded } from '../ui/states';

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
  mutation StudyFromData($id: ID!, $kind: StudyKind!, $item: String, $requestId: String) {
    studyFromData(datasetId: $id, kind: $kind, item: $item, requestId: $requestId) {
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

export interface Data {
  id: string;
  revision: number;
  cycleId: string;
  items: Choice[];
  sites: Choice[];
  /** Of the items that have one. */
  units: Map<string, string>;
}

/** A dialog that starts with the choice of one of the company's datasets. */
export function DataDialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose: () => void;
  children: (data: Data, choice: ReactNode) => ReactNode;
}): ReactNode {
  const { t } = useWords();
  const [chosen, choose] = useState<string>();
  // Read anew for each opening, as the revisions must be those of now.
  const datasets = useLoad(['all datasets', useId()], async (api) => {
    const of = async ({
      id: chainId,
      name: chain,
      currentCycle,
    }: Chain): Promise<(Choice & Pick<Data, 'cycleId' | 'revision'>)[]> =>
      (await api.send(DATASETS, { chainId })).datasets.nodes.map(({ id, name, revision }) => ({
        value: id,
        revision,
        label: `${chain}: ${name}`,
        cycleId: currentCycle.id,
      }));
    return (await Promise.all((await api.send(CHAINS, {})).chains.nodes.map(of))).flat();
  });
  const dataset = datasets.data?.find(({ value }) => value === chosen) ?? datasets.data?.[0];
  const datasetId = dataset?.value ?? '';
  const codes = useLoad(
    ['codes', datasetId],
    async (api) => {
      const [items, sites] = [await dataRows(api, datasetId, 'ITEMS'), await dataRows(api, datasetId, 'SITES')];
      const asChoice = ({ id, name }: Row): Choice => ({ value: String(id), label: String(name ?? id) });
      const units = new Map(items.flatMap(({ id, unit }) => (unit ? [[String(id), String(unit)] as const] : [])));
      return { items: items.map(asChoice), sites: sites.map(asChoice), units };
    },
    { enabled: !!dataset },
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
        {(lists) =>
          children({ id: dataset.value, revision: dataset.revision, cycleId: dataset.cycleId, ...lists }, choice)
        }
      </Loaded>
    );
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <Loaded reading={datasets}>{form}</Loaded>
    </Dialog>
  );
}

export function FromData({ kind, onStarted }: { kind: StudyKind; onStarted: (id: string) => void }): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  const title = t('Start from planning data');
  const start = useNamedAction(FROM_DATA);
  const all = kind === 'PROCUREMENT' ? [{ value: '', label: t('All that you buy') }] : [];
  return (
    <>
      <Button variant="default" onClick={() => setOpen(true)}>
        {title}
      </Button>
      {open && (
        <DataDialog title={title} onClose={() => setOpen(false)}>
          {({ id, items }, choice) => (
            <Form
              submit={t('Start')}
              state={start}
              onSubmit={({ text }) =>
                start.mutate(
                  { id, kind, item: text('item') || null },
                  { onSuccess: ({ studyFromData }) => onStarted(studyFromData.id) },
                )
              }
            >
              {choice}
              <NativeSelect name="item" label={t('Item')} data={[...all, ...items]} />
              <Text size="sm" c="dimmed">
                {kind === 'PROCUREMENT'
                  ? t(
                      'The study takes your needs, stocks and suppliers, with their terms and price tiers. Add any new bids.',
                    )
                  : t(
                      'The study takes a mean period’s need and your present costs. Add the chances of failure, and check the emergency and loss costs: they are first guesses.',
                    )}
              </Text>
            </Form>
          )}
        </DataDialog>
      )}
    </>
  );
}
