import type { Doubt } from '@chainplan/cycle';
import { describeProblem, type Language, msg } from '@chainplan/tables';
import { printable } from './format.js';

export function headlineOf({ title, count, stake }: Doubt, language: Language): string {
  const kind = count > 1 ? `${title[language]} (${count})` : title[language];
  return stake ? `${kind}. ${stake[language]}` : kind;
}

export function doubtReport(doubts: Doubt[], language: Language): string {
  if (doubts.length === 0) return msg('The data check found nothing odd.')[language];
  const paragraphs = doubts.map((doubt) => {
    const more = doubt.count - doubt.places.length;
    const places = [
      ...doubt.places.map(({ message, ...place }) => describeProblem({ ...place, cause: message }, language)),
      ...(more > 0 ? [msg('And {more} more.', { more })[language]] : []),
    ];
    const lines = [`${headlineOf(doubt, language)}.`, doubt.advice[language], ...places.map((line) => `  ${line}`)];
    return lines.map(printable).join('\n');
  });
  return paragraphs.join('\n\n');
}
