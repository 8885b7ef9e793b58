import type { Money } from '@chainplan/cycle';
import { figureIn, inEachLanguage, type Text } from '@chainplan/tables';
import type { ExceptionKind } from '../../generated/enums.js';
import { insertRows, nextId } from '../../platform/database/rows.js';
import type { Change } from '../cycles/change.js';
import type { Thresholds } from '../cycles/types.js';

export interface NewException {
  /** Its owner, and the only company that sees it. */
  companyId: string;
  kind: ExceptionKind;
  subject: string;
  lineKey?: string;
  value: Money;
  message: Text;
}

export function thresholdsOf({ cycle }: Change): Thresholds {
  return cycle.thresholds;
}

/** Each replaces an earlier one about the same subject. */
export async function raise(change: Change, exceptions: readonly NewException[]): Promise<void> {
  await withdraw(change, exceptions);
  const common = { cycleId: change.cycle.id, lineKey: null, resolvedAt: null, note: null };
  await insertRows(
    change.tx,
    'Exception',
    exceptions.map((each) => ({ ...common, ...each, id: nextId() })),
  );
}

export async function withdraw(
  { tx, cycle }: Change,
  subjects: readonly Pick<NewException, 'companyId' | 'kind' | 'subject'>[],
): Promise<void> {
  if (subjects.length === 0) return;
  const keys = JSON.stringify(subjects.map(({ companyId, kind, subject }) => ({ companyId, kind, subject })));
  await tx.$executeRaw`
    DELETE FROM "Exception" WHERE "cycleId" = ${cycle.id} AND ("companyId", kind::text, subject) IN (
      SELECT * FROM jsonb_to_recordset(${keys}::jsonb) AS given ("companyId" text, kind text, subject text))`;
}

/** A symbol such as t follows the figure. A word would need its plural, so it stands in brackets. */
export function sayQuantity(quantity: number, unit: string | null): Text {
  const after = unit && unit.length > 3 ? `[${unit}]` : unit;
  return inEachLanguage((language) =>
    [figureIn(language, quantity, { maximumFractionDigits: 2 }), after].filter(Boolean).join(' '),
  );
}
