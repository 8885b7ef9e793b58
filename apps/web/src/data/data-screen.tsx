'use client';
import { at } from '@chainplan/lists';
import { Button, Stack, Text } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import { IconAlertTriangle } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { PrivateNote } from '../agents/private-note';
import { useCycle } from '../cycle/cycle';
import { OldDataNote } from '../cycle/old-data-note';
import type { DataTable } from '../generated/graphql';
import { ImportAndExport } from '../imports/import-dialog';
import { dataTables } from '../imports/table-set';
import { useWords } from '../language/preferences';
import { addressOf, useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { isOwnTable, type OwnTable, useTableDefinitions } from '../tables/definitions';
import { isAmong, useDataFeatures } from '../tables/features';
import { Heading } from '../ui/layout';
import { LinkButton, Loaded } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { Alternatives } from './alternatives';
import { Business, TABLES_FOR } from './business';
import { useCarriage } from './carriage';
import { DataCheck } from './data-check';
import { DatasetTable } from './data-table';
import { type Dataset, useDatasets, useReview } from './datasets';
import { type Deleted, DeletedNote } from './deleted-alternative';
import { StartFromDefinition } from './guide';
import { PlannedDays } from './planned-days';
import { StockProposals } from './stock-proposals';

const OF_GOODS: DataTable[] = ['ITEMS', 'SITES', 'STOCKS'];
const OF_CARRIERS: DataTable[] = ['ROUTES', 'FLEETS'];

export function DataScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage } = useCycle();
  const editable = useSession().is('PLANNER');
  const [chosen, choose] = useChoice('dataset');
  const [datasets, definitions] = [useDatasets(), useTableDefinitions()];
  const { dataset, isDeleted, letGo } = useShown(datasets.data, chosen);
  const showFirst = (): void => (letGo(), choose(null));
  const about =
    stage === 'DEFINITION' || stage === 'LOCAL_PLAN'
      ? t('Your own tables, in your own codes and units. No partner sees them.')
      : t(
          'No partner sees these tables. This cycle plans with the copy that you approved, so changes count from the next.',
        );
  const actions = datasets.data && dataset && !isDeleted && (
    <>
      <Alternatives datasets={datasets.data} chosen={dataset} choose={choose} onDeleted={showFirst} />
      <ImportAndExport tables={dataTables(dataset.id)} editable={editable} />
      {stage === 'LOCAL_PLAN' && <LinkButton href={addressOf('plan', { id })}>{t('On to your plan')}</LinkButton>}
    </>
  );
  return (
    <>
      <Heading title={t('Data')} about={about} actions={actions} />
      <PrivateNote />
      <OldDataNote />
      <Loaded reading={datasets}>
        {(all) => (
          <Loaded reading={definitions}>
            {(tables) =>
              dataset && (
                <Tables
                  key={dataset.id}
                  dataset={dataset}
                  tables={tables.filter(isOwnTable)}
                  deleted={isDeleted ? { first: at(all, 0), showFirst, show: choose } : undefined}
                />
              )
            }
          </Loaded>
        )}
      </Loaded>
    </>
  );
}

/** The alternative on the screen stays there when a colleague deletes it, and so do its unsaved edits. */
function useShown(
  datasets: Dataset[] | undefined,
  chosen?: string,
): { dataset?: Dataset; isDeleted: boolean; letGo: () => void } {
  const [shown, setShown] = useState<{ chosen?: string; dataset: Dataset }>();
  const held = shown?.chosen === chosen ? shown?.dataset : undefined;
  const present = datasets?.find(({ id }) => id === (held?.id ?? chosen));
  const dataset = present ?? held ?? datasets?.[0];
  if (dataset && dataset !== held) setShown({ chosen, dataset });
  return { dataset, isDeleted: !!held && !present, letGo: () => setShown(undefined) };
}

function Tables({ dataset, tables, deleted }: { dataset: Dataset; tables: OwnTable[]; deleted?: Deleted }): ReactNode {
  const { t, quantity } = useWords();
  const editable = useSession().is('PLANNER');
  const cycleId = useCycle().id;
  const [name, choose] = useChoice('table');
  const [all, toggleAll] = useToggle();
  const filled = useDataFeatures(dataset.id);
  const review = useReview(dataset.id).data?.dataReview;
  const check = useRef<HTMLDivElement>(null);
  const findings = review ? review.problems.length + review.doubts.length + review.otherWarnings.length : 0;
  const countOf = (table: DataTable): number => review?.rowCounts.find((each) => each.table === table)?.count ?? 0;
  const { carried = [], shipped = [] } = useCarriage() ?? {};
  const used = [
    ...filled,
    ...Object.keys(TABLES_FOR).filter((kind) => TABLES_FOR[kind]?.some(countOf)),
    ...(carried.length > 0 ? ['carry'] : []),
    ...(shipped.length > 0 ? ['transport'] : []),
  ];
  const wanted = [...dataset.needs, ...used];
  const ofKinds = wanted.flatMap((kind) => TABLES_FOR[kind] ?? []);
  const carries = wanted.includes('carry');
  const onlyCarries = carries && !all && ofKinds.length === 0 && !OF_GOODS.some(countOf);
  const needed = [...(onlyCarries ? [] : OF_GOODS), ...ofKinds, ...(carries ? OF_CARRIERS : [])];
  const isShown = (each: OwnTable): boolean =>
    needed.includes(each.dataTable) || (!onlyCarries && (each.feature ? isAmong(wanted)(each) : all));
  const table = tables.find((each) => each.name === name) ?? tables.find(isShown) ?? at(tables, 0);
  const tabs = tables
    .filter((each) => each === table || isShown(each) || countOf(each.dataTable) > 0)
    .map(({ name, label, dataTable }) => ({
      value: name,
      label,
      mark: (
        <Text span size="xs" aria-hidden>
          {quantity(countOf(dataTable))}
        </Text>
      ),
    }));
  return (
    <>
      {deleted ? (
        <DeletedNote name={dataset.name} {...deleted} />
      ) : (
        <>
          {editable && <StartFromDefinition dataset={dataset} />}
          {editable && <Business dataset={dataset} used={used} />}
          <Tabs label={t('Tables')} tabs={tabs} value={table.name} onChange={choose}>
            <Button variant="subtle" size="compact-md" fz="sm" onClick={() => toggleAll()}>
              {all ? t('Fewer tables') : t('All tables')}
            </Button>
            {findings > 0 && (
              <Button
                variant="light"
                color="orange"
                size="compact-md"
                fz="sm"
                leftSection={<IconAlertTriangle size={16} />}
                onClick={() => check.current?.scrollIntoView({ block: 'center' })}
              >
                {t('{findings, plural, one {# finding} other {# findings}}', { findings })}
              </Button>
            )}
          </Tabs>
        </>
      )}
      <DatasetTable
        key={table.name}
        dataset={dataset}
        table={table}
        features={wanted}
        onlyCarries={onlyCarries}
        deleted={deleted}
      />
      {editable && !deleted && table.dataTable === 'STOCKS' && <StockProposals datasetId={dataset.id} />}
      {!deleted && review?.days && <PlannedDays days={review.days} />}
      {!deleted && (
        <Stack ref={check}>
          <DataCheck cycleId={cycleId} datasetId={dataset.id} />
        </Stack>
      )}
    </>
  );
}
