import { zip } from '@chainplan/lists';
import type { Column, Value } from '../grid/column';
import type { Translate } from '../language/catalogues';
import { asOptions } from '../language/names';
import type { Words } from '../language/words';
import { columnsOf, isDated } from '../tables/columns';
import type { Field, Row, TableDefinition } from '../tables/definitions';
import { type Grids, rowsIn, settingsIn } from './draft';
import { keyOfPeriod, valueIn, withCell } from './series';

const choiceNames = (t: Translate): Record<string, string> => ({
  cost: t('Cost'),
  defects: t('Defects'),
  lateness: t('Lateness'),
  weights: t('Weights'),
  priority: t('Priority'),
  'all-units': t('All units'),
  incremental: t('Incremental'),
});

export const periodLabel = (t: Translate): Column<Row> => ({
  id: 'label',
  label: t('Period'),
  width: 200,
  get: (row) => row['label'] as Value,
  set: (row, label) => ({ ...row, label }),
});

/** The series that differ by period in any of these rows. */
export function datedIn({ fields }: TableDefinition, rows: readonly Row[]): string[] {
  return fields.map(({ name }) => name).filter((name) => rows.some((row) => isDated(row[name])));
}

/** A column for each field, and for each series that is `spread`, one for each period. */
export function studyColumns(table: TableDefinition, grids: Grids, spread: string[], words: Words): Column<Row>[] {
  const currency = String(settingsIn(grids)['currency'] ?? '¤');
  const periods = (grids['periods'] ?? []).filter(({ label }) => label !== undefined);
  const codesFor = ({ refers }: Field): string[] | undefined =>
    refers ? rowsIn(grids, refers).flatMap(({ id }) => (typeof id === 'string' ? id : [])) : undefined;
  return zip(table.fields, columnsOf(table, [], { words, currency, periods: [], codesFor })).flatMap(
    ([field, plain]) => {
      const { name, choices, type } = field;
      const options = choices
        ? asOptions(choiceNames(words.t)).filter(({ value }) => choices.includes(value))
        : plain.options;
      // A tier starts at units or at money, and a number of suppliers has no unit.
      const unit = name === 'from' || name === 'maxSuppliers' ? undefined : plain.unit;
      const column = { ...plain, options, unit, total: false };
      if (type !== 'SERIES') return column;
      if (spread.includes(name)) return periods.map((period) => periodColumn(column, field, period, periods, words));
      return {
        ...column,
        get: (row) => (row[name] ?? undefined) as Value,
        set: (row, value) => ({ ...row, [name]: value === Infinity ? null : (value ?? null) }),
      };
    },
  );
}

function periodColumn(column: Column<Row>, field: Field, period: Row, periods: Row[], words: Words): Column<Row> {
  const [{ name }, key, label] = [field, keyOfPeriod(period), words.period(period['label'] as string)];
  return {
    ...column,
    id: `${name} ${key}`,
    label,
    name: `${field.label}, ${label}`,
    unit: field.label,
    width: 104,
    get: (row) => valueIn(field, row[name], periods, key),
    set: (row, value) => ({ ...row, [name]: withCell(field, row[name], periods, key, value) }),
  };
}
