import type { Table } from '@chainplan/tables';

/** As the API's `TableDefinition`. */
export function describeTable(name: string, table: Table): object {
  const fields = Object.entries(table.fields).map(([name, field]) => {
    const fallback = 'default' in field ? field.default : undefined;
    const flags = {
      isDate: 'holds' in field,
      isKey: !!field.key,
      isRequired: !!field.required,
      isFlow: 'flow' in field,
      isLimit: fallback === Infinity,
    };
    return { ...field, ...flags, name, default: Number.isFinite(fallback) ? fallback : null };
  });
  return { ...table, name, fields };
}
