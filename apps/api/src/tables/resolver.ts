import { companyTables, definitionTables, type Table } from '@chainplan/tables';
import { Query, Resolver } from 'type-graphql';
import { Requires } from '../graphql/permissions.js';
import { TableDefinition } from './types.js';

function describe(family: 'dataTable' | 'definitionTable', tables: Record<string, Table>): object[] {
  return Object.entries(tables).map(([name, table]) => ({
    ...table,
    name,
    [family]: name,
    fields: Object.entries(table.fields).map(([name, field]) => {
      const fallback = 'default' in field ? field.default : undefined;
      const flags = {
        isKey: !!field.key,
        isRequired: !!field.required,
        isFlow: 'flow' in field,
        isLimit: fallback === Infinity,
      };
      return { ...field, ...flags, name, default: Number.isFinite(fallback) ? fallback : null };
    }),
  }));
}

@Resolver()
export class TableResolver {
  @Requires('anyone')
  @Query(() => [TableDefinition], { description: "The fields of every table of a company's data and of a definition." })
  tables(): object[] {
    return [...describe('dataTable', companyTables), ...describe('definitionTable', definitionTables)];
  }
}
