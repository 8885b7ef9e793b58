import { useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import type { AgreedTable } from '../tables/definitions';
import { useNeeds } from '../tables/features';
import { definitionRows } from './rows';

export function featuresOf(tables: readonly AgreedTable[]): string[] {
  return tables.flatMap((table) => [table, ...table.fields]).flatMap(({ feature }) => feature ?? []);
}

/** Those that the company has asked for, and those whose tables have rows that concern it. */
export function useAgreedFeatures(tables: readonly AgreedTable[]): string[] {
  const { id, chain, me } = useCycle();
  const optional = tables.flatMap(({ feature, definitionTable }) => (feature ? { feature, definitionTable } : []));
  const used = useLoad(['agreed features', id, optional], (api) =>
    Promise.all(
      optional.map(async ({ feature, definitionTable }) =>
        (await definitionRows(api, id, definitionTable)).length > 0 ? [feature] : [],
      ),
    ),
  ).data;
  const needs = useNeeds(chain.id);
  return [...needs, ...(me.isCarrier || needs.includes('carry') ? ['transport'] : []), ...(used?.flat() ?? [])];
}
