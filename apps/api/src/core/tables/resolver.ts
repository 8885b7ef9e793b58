import { eventsTable, salesTable } from '@chainplan/sheets';
import { companyTables, definitionTables, type Table } from '@chainplan/tables';
import { Query, Resolver } from 'type-graphql';
import { Requires } from '../../platform/graphql/permissions.js';
import { describeTable } from './describe.js';
import { TableDefinition } from './types.js';

function describe(family: 'dataTable' | 'definitionTable', tables: Record<string, Table>): object[] {
  return Object.entries(tables).map(([name, table]) => ({ ...describeTable(name, table), [family]: name }));
}

@Resolver()
export class TableResolver {
  @Requires('anyone')
  @Query(() => [TableDefinition], {
    description: "The fields of every table of a company's data, of a definition, and of `sales` and its `events`.",
  })
  tables(): object[] {
    return [
      ...describe('dataTable', companyTables),
      ...describe('definitionTable', definitionTables),
      describeTable('sales', salesTable),
      describeTable('events', eventsTable),
    ];
  }
}
