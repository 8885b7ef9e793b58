import type { Api } from '../api/client';
import type { FileSource } from '../files/export-menu';
import { graphql } from '../generated';
import type { DataTable, DefinitionTable } from '../generated/graphql';

const START_DATA = graphql(`
  mutation StartDataImport($datasetId: ID!) {
    draft: startDataImport(datasetId: $datasetId) {
      id
    }
  }
`);
const START_DEFINITION = graphql(`
  mutation StartDefinitionImport($cycleId: ID!) {
    draft: startDefinitionImport(cycleId: $cycleId) {
      id
    }
  }
`);
const START_SALES = graphql(`
  mutation StartSalesImport {
    draft: startSalesImport {
      id
    }
  }
`);
const DATA = graphql(`
  query ExportData($datasetId: ID!, $table: DataTable, $format: FileFormat!, $template: Boolean!) {
    file: exportData(datasetId: $datasetId, table: $table, format: $format, template: $template) {
      name
      mediaType
      base64
    }
  }
`);
const DEFINITION = graphql(`
  query ExportDefinition($cycleId: ID!, $table: DefinitionTable, $format: FileFormat!, $template: Boolean!) {
    file: exportDefinition(cycleId: $cycleId, table: $table, format: $format, template: $template) {
      name
      mediaType
      base64
    }
  }
`);
const SALES = graphql(`
  query ExportSales($format: FileFormat!, $template: Boolean!) {
    file: exportSales(format: $format, template: $template) {
      name
      mediaType
      base64
    }
  }
`);

/** Tables that files go into and come out of. */
export interface TableSet {
  owner: { datasetId?: string; cycleId?: string };
  startImport: (api: Api) => Promise<{ draft: { id: string } }>;
  rows: FileSource;
  template: FileSource;
}

function filesOf(
  ask: (
    api: Api,
    options: { format: Parameters<FileSource>[1]; template: boolean },
  ) => Promise<{ file: Awaited<ReturnType<FileSource>> }>,
): Pick<TableSet, 'rows' | 'template'> {
  const source =
    (template: boolean): FileSource =>
    async (api, format) =>
      (await ask(api, { format, template })).file;
  return { rows: source(false), template: source(true) };
}

/** With a table, its files hold that one alone. */
export function dataTables(datasetId: string, table?: DataTable): TableSet {
  return {
    owner: { datasetId },
    startImport: (api) => api.send(START_DATA, { datasetId }),
    ...filesOf((api, options) => api.send(DATA, { datasetId, table, ...options })),
  };
}

export function definitionTables(cycleId: string, table?: DefinitionTable): TableSet {
  return {
    owner: { cycleId },
    startImport: (api) => api.send(START_DEFINITION, { cycleId }),
    ...filesOf((api, options) => api.send(DEFINITION, { cycleId, table, ...options })),
  };
}

export const SALES_HISTORY: TableSet = {
  owner: {},
  startImport: (api) => api.send(START_SALES, {}),
  ...filesOf((api, options) => api.send(SALES, options)),
};
