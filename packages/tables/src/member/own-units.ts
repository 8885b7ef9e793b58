import type { AnyRow, Field, Series, Table } from '../definition.js';

/** A row of a company that counts `factor` of its own units in one of the chain's, in the chain's units. */
export function inChainUnits<R extends AnyRow>(table: Table, row: R, factor: number): R {
  const converted = Object.entries(table.fields).flatMap(([name, field]) => {
    // A default of 1 for each own unit is not 1 for each of the chain's.
    const value = (row[name] ?? ('perUnit' in field ? field.default : undefined)) as Series | undefined;
    const convert = conversionOf(field, factor);
    if (value === undefined || !convert) return [];
    return [
      [name, typeof value === 'number' ? convert(value) : value.map((each) => (each === null ? null : convert(each)))],
    ];
  });
  return { ...row, ...Object.fromEntries(converted) };
}

function conversionOf(field: Field, factor: number): ((value: number) => number) | undefined {
  if (!('unit' in field)) return undefined;
  if (field.unit === 'quantity') return (quantity) => quantity / factor;
  return field.unit === 'moneyPerUnit' || 'perUnit' in field ? (amount) => amount * factor : undefined;
}
