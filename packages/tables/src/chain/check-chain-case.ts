import { isRecord, TableChecker } from '../check-tables.js';
import { checkId } from '../check-value.js';
import { CaseError, type Problem } from '../problem.js';
import { quote, text } from '../text.js';
import { type ChainCase, chainHeader, chainTables } from './chain-case.js';
import { crossCheck, type PartialTables } from './cross-checks.js';

const TABLE_NAMES = Object.keys(chainTables);

/** Returns the document as a chain case, or throws a `CaseError` that lists all its problems. */
export function checkChainCase(document: unknown): ChainCase {
  if (!isRecord(document)) {
    throw new CaseError([
      {
        cause: text(
          'A case is an object with a kind, periods and tables.',
          'Un caso es un objeto con kind, periods y tablas.',
        ),
      },
    ]);
  }
  const { kind, periods } = document;
  const kindProblem: Problem = {
    field: 'kind',
    cause: text(
      `It must be "chain", but is ${quote(kind ?? null)}.`,
      `Debe ser "chain", pero es ${quote(kind ?? null)}.`,
    ),
  };
  // A case of another kind has other tables, and listing each as a fault would not help.
  if (kind !== 'chain' && document['sites'] === undefined) throw new CaseError([kindProblem]);

  const checker = new TableChecker(Array.isArray(periods) && periods.length > 0 ? periods.map(String) : undefined);
  const header = checker.checkRecord(chainHeader, document, {}, ['kind', 'periods', ...TABLE_NAMES]);
  const tables = checker.checkTables(chainTables, document) as PartialTables;
  const problems = [
    ...(kind === 'chain' ? [] : [kindProblem]),
    ...checkPeriods(periods),
    ...checker.problems,
    ...crossCheck(tables),
  ];
  if (tables.companies.length === 0) {
    problems.push({
      table: 'companies',
      cause: text('A chain needs at least one company.', 'Una cadena necesita al menos una empresa.'),
    });
  }
  if (problems.length > 0) throw new CaseError(problems.sort(inReadingOrder));
  return { kind, ...header, periods, ...tables } as ChainCase;
}

function checkPeriods(periods: unknown): Problem[] {
  if (!Array.isArray(periods) || periods.length === 0) {
    return [
      {
        field: 'periods',
        cause: text('It must list at least one period label.', 'Debe incluir al menos una etiqueta de periodo.'),
      },
    ];
  }
  return periods.flatMap((label: unknown, i) => {
    const shown = quote(label);
    const repeated = periods.indexOf(label) < i;
    const cause =
      checkId(label) ??
      (repeated
        ? text(`Duplicate label: ${shown} is listed twice.`, `Etiqueta duplicada: ${shown} aparece dos veces.`)
        : undefined);
    return cause ? { table: 'periods', row: i + 1, cause } : [];
  });
}

function inReadingOrder(a: Problem, b: Problem): number {
  return TABLE_NAMES.indexOf(a.table ?? '') - TABLE_NAMES.indexOf(b.table ?? '') || (a.row ?? 0) - (b.row ?? 0);
}
