import { groupBy } from '@chainplan/lists';
import type { Translate } from '../language/catalogues';
import { keyOf } from './changes';
import type { Row, TableDefinition } from './definitions';

/** Only one scenario comes true, so each has a total of its own. A row without a scenario serves those that lack their own. */
export function byScenario(
  table: TableDefinition,
  rows: readonly Row[],
  t: Translate,
): { label: string; rows: Row[] }[] | undefined {
  const groups = groupBy(rows, ({ scenario }) => scenario as string | undefined);
  const common = groups.get(undefined) ?? [];
  if (common.length === rows.length) return undefined;
  const totals = [...groups].flatMap(([scenario, own]) => {
    if (scenario === undefined) return [];
    const keys = new Set(own.map((row) => keyOf(table, row)));
    const serving = common.filter((row) => !keys.has(keyOf(table, { ...row, scenario })));
    return { label: t('Total: {scenario}', { scenario }), rows: [...own, ...serving] };
  });
  return common.length > 0 ? [...totals, { label: t('Total: no scenario'), rows: common }] : totals;
}
