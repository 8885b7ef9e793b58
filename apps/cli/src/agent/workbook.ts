import type { AgentBrief } from '@chainplan/api';
import { checkFit } from '@chainplan/cycle';
import {
  type Choices,
  type Finding,
  onItsCell,
  openFiles,
  overlay,
  readDatedTables,
  readPath,
  Report,
} from '@chainplan/sheets';
import {
  type AnyRow,
  CALENDARS,
  CaseError,
  checkCompanyData,
  type CompanyData,
  companyTables,
  type Problem,
} from '@chainplan/tables';

/** Reads a company's tables as the app would import them, and checks them against the definition. */
export async function readWorkbook(
  path: string,
  choices: Choices,
  { terms, code, periodUnit }: AgentBrief,
): Promise<{ data: CompanyData; warnings: Finding[] }> {
  const report = new Report();
  const sheets = await openFiles(await readPath(path));
  const { rows } = readDatedTables(sheets, companyTables, CALENDARS[periodUnit].grain, choices, report);
  const refuse = (problems: Problem[]): void => {
    if (problems.length > 0) throw new CaseError(problems);
  };
  refuse(report.problems);
  const tables = Object.keys(companyTables).map((name) => [
    name,
    (rows[name] ?? []).map((row) => overlay({}, row, terms.periods)),
  ]);
  const data = Object.fromEntries(tables) as CompanyData;
  const located = (problem: Problem): Finding[] =>
    onItsCell(problem, rows[problem.table ?? '']?.[(problem.row ?? 0) - 1]);
  refuse(checkCompanyData(data as unknown as AnyRow, CALENDARS[periodUnit]).flatMap(located));
  const { problems, warnings } = checkFit(terms, code, data);
  refuse(problems.flatMap(located));
  return { data, warnings: [...report.notes, ...warnings] };
}
