import type { Cell, Literal } from '../cells.js';
import { parsePeriod } from './periods.js';
import { isErrorText, isRoundedCode, looksLikeNote, tidy, totalLabel } from './words.js';

/** A spreadsheet would run it as a formula, or reading would change it or take it for an error. */
export function needsGuard(words: string): boolean {
  return (
    words === '' ||
    /^[=+\-@＝＋－＠]/.test(words) ||
    tidy(words) !== words ||
    isErrorText(words) ||
    isRoundedCode(words) ||
    isGuarded(words)
  );
}

/** In a CSV, an apostrophe marks literal text. It is a mark only before text that may need one, so 's-Hertogenbosch keeps its own. */
function isGuarded(words: string): boolean {
  if (words[0] !== "'") return false;
  const rest = words.replace(/^'+/, '');
  return (
    needsGuard(rest) ||
    /^\d/.test(rest) ||
    !!totalLabel(rest) ||
    looksLikeNote(rest) ||
    !!parsePeriod(rest) ||
    looksLikeNote(words)
  );
}

export function guard({ literal }: Literal): string {
  return isGuarded(`'${literal}`) ? `'${literal}` : literal;
}

/** A CSV's field as a cell. */
export function cellOfField(field: string): Cell {
  if (isGuarded(field)) return { literal: field.slice(1) };
  // Some programs write ="007", so that a spreadsheet keeps the zeros.
  if (/^="[^"]+"$/.test(field)) return { literal: field.slice(2, -1) };
  return cellOfText(field);
}

/** A workbook's text as a cell. A spreadsheet that opens an exported CSV keeps its apostrophes, and saves them as text. */
export function cellOfStored(words: string): Cell {
  const rest = words.replace(/^'+/, '');
  const isMarked = rest !== words && (needsGuard(rest) || !!totalLabel(rest));
  return isMarked ? { literal: words.slice(1) } : cellOfText(words);
}

export function cellOfText(written: string): Cell {
  const words = tidy(written);
  return words === '' ? undefined : isErrorText(words) ? { error: words } : words;
}
