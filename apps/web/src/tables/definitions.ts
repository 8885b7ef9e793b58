import { type Reading, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { TablesQuery } from '../generated/graphql';

const TABLES = graphql(`
  query Tables {
    tables {
      ...TableParts
    }
  }
  fragment TableParts on TableDefinition {
    name
    label
    help
    dataTable
    definitionTable
    fields {
      name
      type
      label
      help
      unit
      isKey
      isRequired
      isFlow
      isLimit
      refers
      choices
      default
    }
  }
`);

export type TableDefinition = TablesQuery['tables'][number];
export type Field = TableDefinition['fields'][number];
export type Row = Readonly<Record<string, unknown>>;

export function useTableDefinitions(): Reading<TableDefinition[]> {
  return useLoad(['tables'], async (api) => (await api.send(TABLES, {})).tables, { fixed: true });
}
