import { isRecord, TableChecker } from './check-tables.js';
import { checkId } from './check-value.js';
import type { AnyRow, Fields, Tables } from './definition.js';
import { requireKnownFormat } from './format-version.js';
import { CaseError, type Problem } from './problem.js';
import { msg, quote } from './text.js';

/** What a kind of case is made of. */
export interface Layout {
  header: Fields;
  tables: Tables;
  hasPeriods: boolean;
}

export function asRecord(document: unknown): AnyRow {
  if (isRecord(document)) return (requireKnownFormat(document), document);
  throw new CaseError([
    {
      cause: msg('A case is an object with a kind, periods and tables.'),
    },
  ]);
}

/**
 * Returns the document as a case of this kind, or throws a `CaseError` that lists all its problems.
 * `crossCheck` sees only the sound values, so that it runs beside all other checks.
 */
export function checkDocument<Checked extends { kind: string }, Sound>(
  kind: Checked['kind'],
  { header, tables, hasPeriods }: Layout,
  given: unknown,
  crossCheck: (sound: Sound, document: AnyRow) => Problem[],
): Checked {
  const document = asRecord(given);
  const names = Object.keys(tables);
  const shown = quote(document['kind'] ?? null);
  const wrongKind = msg('It must be "{kind}", but is {shown}.', { kind, shown });
  const problems: Problem[] = document['kind'] === kind ? [] : [{ field: 'kind', cause: wrongKind }];
  // A case of another kind has other tables, and listing each as a fault would not help.
  const usual = names.filter((name) => !tables[name]?.feature);
  const ownTables = usual.filter((name) => document[name] !== undefined).length;
  if (problems.length > 0 && ownTables <= usual.length / 4) throw new CaseError(problems);

  const periods = hasPeriods ? document['periods'] : undefined;
  const checker = new TableChecker(Array.isArray(periods) && periods.length > 0 ? periods.map(String) : undefined);
  const sound: Record<string, unknown> = {
    kind,
    ...checker.checkRecord(header, document, {}, [
      'kind',
      'formatVersion',
      ...(hasPeriods ? ['periods'] : []),
      ...names,
    ]),
    ...(hasPeriods && { periods }),
    ...checker.checkTables(tables, document),
  };
  const all = problems.concat(
    hasPeriods ? checkPeriods(periods) : [],
    checker.problems,
    crossCheck(sound as Sound, document),
  );
  const place = ({ table = '' }: Problem): number => names.indexOf(table);
  if (all.length > 0) throw new CaseError(all.sort((a, b) => place(a) - place(b) || (a.row ?? 0) - (b.row ?? 0)));
  for (const [name, { feature }] of Object.entries(tables))
    if (feature && (sound[name] as AnyRow[]).length === 0) delete sound[name];
  return sound as Checked;
}

function checkPeriods(periods: unknown): Problem[] {
  if (!Array.isArray(periods) || periods.length === 0) {
    return [
      {
        field: 'periods',
        cause: msg('It must list at least one period label.'),
      },
    ];
  }
  return periods.flatMap((label: unknown, i) => {
    const shown = quote(label);
    const repeated = periods.indexOf(label) < i;
    const cause =
      checkId(label) ?? (repeated ? msg('Duplicate label: {shown} is listed twice.', { shown }) : undefined);
    return cause ? { table: 'periods', row: i + 1, cause } : [];
  });
}
