import { type Reading, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { DataTable, DefinitionTable, TablesQuery } from '../generated/graphql';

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
    feature
    fields {
      name
      type
      label
      help
      unit
      isDate
      isKey
      isRequired
      isFlow
      isLimit
      refers
      choices
      default
      feature
    }
  }
`);

export type TableDefinition = TablesQuery['tables'][number];
/** One of a company's own tables. */
export type OwnTable = TableDefinition & { dataTable: DataTable };
/** One of the tables that members sign. */
export type AgreedTable = TableDefinition & { definitionTable: DefinitionTable };
export type Field = TableDefinition['fields'][number];
export type Row = Readonly<Record<string, unknown>>;

export const isOwnTable = (table: TableDefinition): table is OwnTable => !!table.dataTable;
export const isAgreedTable = (table: TableDefinition): table is AgreedTable => !!table.definitionTable;

/** The different codes that rows have in a field. */
export function codesIn(rows: readonly Row[], field: string): string[] {
  return [...new Set(rows.flatMap((row) => (row[field] as string | undefined) ?? []))];
}

export function useTableDefinitions(): Reading<TableDefinition[]> {
  return useLoad(['tables'], async (api) => (await api.send(TABLES, {})).tables, { fixed: true });
}
