import { msg, quote, type Text } from '@chainplan/tables';
import type { DocumentLine } from '@chainplan/ubl';
import type { Receiving } from './receiving.js';

export type Meaning = 'none' | 'accepted' | 'changed' | 'rejected';

/** The codes of UBL's own list, of Peppol, and of UN/EDIFACT 1225 (a whole response) and 1229 (a line). */
const OF_DOCUMENT: Record<Meaning, string[]> = {
  none: ['nostatus', 'original', '9'],
  accepted: ['ap', '29', 'accepted'],
  changed: ['ca', '30', '4'],
  rejected: ['re', '27', 'rejected', 'cancelled'],
};
const OF_LINE: Record<Meaning, string[]> = {
  none: ['nostatus', 'added', '1'],
  accepted: ['5', 'accepted'],
  changed: ['3', '6', 'revised'],
  rejected: ['7', 'rejected', 'cancelled'],
};

/** What the status of a line says, or without one that of the document. One that settles nothing is a fault. */
export function meaningOf(receiving: Receiving, line?: DocumentLine): Meaning | undefined {
  const { code } = line ?? receiving.document;
  if (code === undefined) return 'none';
  const known = Object.entries(line ? OF_LINE : OF_DOCUMENT).find(([, codes]) => codes.includes(code.toLowerCase()));
  return known ? (known[0] as Meaning) : receiving.fault(line, notApplied(code));
}

/** For orders and despatch advices, which cannot be taken back by a document. */
export function stands(receiving: Receiving, line?: DocumentLine): boolean {
  const meaning = meaningOf(receiving, line);
  const { code } = line ?? receiving.document;
  if (code !== undefined && meaning === 'rejected') receiving.fault(line, notApplied(code));
  return meaning !== undefined && meaning !== 'rejected';
}

function notApplied(code: string): Text {
  return msg('The status {code} is not one that can be applied.', { code: quote(code) });
}
