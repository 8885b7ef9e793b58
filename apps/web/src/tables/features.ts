import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { Row, TableDefinition } from './definitions';

const FEATURES = graphql(`
  query DataFeatures($id: ID!) {
    dataFeatures(datasetId: $id)
  }
`);
const NEEDS = graphql(`
  query Needs($chainId: ID!) {
    datasets(chainId: $chainId) {
      nodes {
        id
        needs
      }
    }
  }
`);

/** Those that the data has values for. */
export function useDataFeatures(id: string): string[] {
  return useRead(FEATURES, { id }).data?.dataFeatures ?? [];
}

/** What the company has asked for in any of its alternatives. */
export function useNeeds(chainId: string): string[] {
  return useRead(NEEDS, { chainId }).data?.datasets.nodes.flatMap(({ needs }) => needs) ?? [];
}

export function isAmong(features: readonly string[]): (part: { feature?: string | null }) => boolean {
  return ({ feature }) => !feature || features.includes(feature);
}

/** Without the fields of features that are not wanted, unless a row has a value for one. */
export function asShown(table: TableDefinition, wanted: readonly string[], rows: readonly Row[]): TableDefinition {
  const used = table.fields.flatMap(({ name, feature }) =>
    feature && !wanted.includes(feature) && rows.some((row) => row[name] !== undefined) ? feature : [],
  );
  return { ...table, fields: table.fields.filter(isAmong([...wanted, ...used, table.feature ?? ''])) };
}
