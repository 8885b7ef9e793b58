import { at } from '@chainplan/lists';
import { NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useLoad, useRead } from '../api/hooks';
import { ExportMenu } from '../files/export-menu';
import { graphql } from '../generated';
import type { KeptDatasetsQuery } from '../generated/graphql';
import { dataTables } from '../imports/table-set';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { isDated } from '../tables/columns';
import { dataRows } from '../tables/data-rows';
import { isOwnTable, type OwnTable, useTableDefinitions } from '../tables/definitions';
import { isAmong, useDataFeatures } from '../tables/features';
import { TableEditor } from '../tables/table-editor';
import { Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Tabs } from '../ui/tabs';

const KEPT = graphql(`
  query KeptDatasets {
    keptDatasets(first: 1000) {
      nodes {
        id
        name
        chainName
        currency
      }
    }
  }
`);

type Kept = KeptDatasetsQuery['keptDatasets']['nodes'][number];

/** The company's data for chains that it has left, and no longer sees. */
export function useKeptDatasets(): Kept[] {
  const enabled = useSession().is('PLANNER', 'MANAGER', 'VIEWER');
  return useRead(KEPT, {}, { enabled }).data?.keptDatasets.nodes ?? [];
}

export function KeptData({ datasets }: { datasets: Kept[] }): ReactNode {
  const { t } = useWords();
  const [id, choose] = useChoice('dataset');
  const [name, setName] = useState('items');
  const dataset = datasets.find((each) => each.id === id) ?? at(datasets, 0);
  const features = useDataFeatures(dataset.id);
  return (
    <>
      <Section
        title={t('Data from former chains')}
        about={t(
          'To use it in another chain, export it here and import it there. If you join the same chain again, it is back in its place.',
        )}
        actions={<ExportMenu label={t('Export all')} file={dataTables(dataset.id).rows} />}
      >
        <NativeSelect
          aria-label={t('Data')}
          maw={420}
          value={dataset.id}
          data={datasets.map((each) => ({ value: each.id, label: `${each.chainName} · ${each.name}` }))}
          onChange={({ target }) => choose(target.value)}
        />
      </Section>
      <Loaded reading={useTableDefinitions()}>
        {(all) => {
          const tables = all.filter(isOwnTable).filter(isAmong(features));
          const table = tables.find((each) => each.name === name) ?? at(tables, 0);
          const tabs = tables.map((each) => ({ value: each.name, label: each.label }));
          return (
            <>
              <Tabs label={t('Tables')} tabs={tabs} value={table.name} onChange={setName} />
              <KeptTable key={`${dataset.id} ${table.name}`} dataset={dataset} table={table} />
            </>
          );
        }}
      </Loaded>
    </>
  );
}

function KeptTable({ dataset: { id, currency }, table }: { dataset: Kept; table: OwnTable }): ReactNode {
  const reading = useLoad(['kept rows', id, table.name], (api) => dataRows(api, id, table.dataTable));
  return (
    <Loaded reading={reading}>
      {(rows) => {
        const dates = rows.flatMap((row) => Object.values(row).filter(isDated).flatMap(Object.keys));
        return (
          <TableEditor
            {...{ table, rows, currency }}
            revision={0}
            periods={[...new Set(dates)].sort()}
            codesFor={() => undefined}
            file={dataTables(id, table.dataTable).rows}
          />
        );
      }}
    </Loaded>
  );
}
