import {
  type CompanyData,
  type CompanyTableName,
  companyTables,
  type FilledRow,
  fillRow,
  overPeriods,
  rowsIn,
} from '@chainplan/tables';

export type Rows = { [Name in CompanyTableName]: FilledRow<(typeof companyTables)[Name]>[] };

/** A company's data over these periods, with its defaults put in. */
export function rowsOver(data: CompanyData, periods: readonly string[]): Rows {
  const filled = Object.entries(companyTables).map(([name, table]) => [
    name,
    rowsIn(data, name as CompanyTableName).map((row) =>
      fillRow(table, overPeriods(table, row as never, periods), periods.length),
    ),
  ]);
  return Object.fromEntries(filled) as Rows;
}
