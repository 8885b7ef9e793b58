import { distance } from 'fastest-levenshtein';
import { inEachLanguage, msg, quote, type Text } from './text.js';

function plain(word: string): string {
  return word
    .normalize('NFD')
    .replace(/[\p{M}\s_-]/gu, '')
    .toLowerCase();
}

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const sought = plain(word);
  const letters = [...sought].sort().join('');
  let best: string | undefined;
  let least = Math.max(1, Math.floor(sought.length / 3)) + 0.75;
  for (const candidate of candidates) {
    const other = plain(candidate);
    if (Math.abs(other.length - sought.length) > least) continue;
    let edits = distance(sought, other);
    // Two swapped letters count as two edits, but are one slip, and a likelier one than a wrong letter.
    if (edits === 2 && [...other].sort().join('') === letters) edits = 0.5;
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

export function withSuggestion(cause: Text, suggestion: string | undefined): Text {
  if (suggestion === undefined) return cause;
  const hint = msg('Did you mean {suggestion}?', { suggestion: quote(suggestion) });
  return inEachLanguage((language) => `${cause[language]} ${hint[language]}`);
}
