/** Without what nobody can see: spaces at the ends, special spaces, and accents that stand apart from their letters. */
export function tidy(words: string): string {
  return /[^ -~]/.test(words)
    ? words
        .normalize('NFC')
        .replace(/[\u200b\ufeff]/g, '')
        .replace(/[\u00a0\u2007\u2009\u202f]/g, ' ')
        .trim()
    : words.trim();
}

/** In lower case, and without accents. */
export function plain(words: string): string {
  return words.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

/** For comparing names: only the letters and digits count. */
export function fold(words: string): string {
  if (!/[^ -~]/.test(words)) return words.toLowerCase().replace(/[^a-z\d]/g, '');
  return plain(words).replace(/[^\p{L}\p{N}]/gu, '');
}

/** A heading without the unit, the remark or the star that follows it. */
export function withoutAside(heading: string): string {
  return heading.replace(/\s*([([][^()[\]]{0,60}[)\]]|\*|%|:)\s*$/, '');
}

const ONLY_TOTAL = /^((grand?|sub|overall)?total(s|es|general|geral)?|sum|suma|soma|sumatotal)$/;
const WITH_TOTAL = /^\s*(grand |gran |sub-? ?)?total(s|es)?\b[\s:-]*|\b(sub)?total$/i;

/** "Total" alone can be nothing else. "Total North" or "Colgate Total" is a total only if it adds up. */
export function totalLabel(words: string): 'surely' | 'perhaps' | undefined {
  if (words.length > 200 || !/total|s[uo]m/i.test(words)) return undefined;
  return ONLY_TOTAL.test(fold(words)) ? 'surely' : WITH_TOTAL.test(words) ? 'perhaps' : undefined;
}

export function withoutTotal(words: string): string {
  return words.replace(WITH_TOTAL, '').trim();
}

const STATISTICS =
  'average|avg|promedio|change|growth|variance|variation|variacion|crecimiento|difference|diferencia|cumulative|acumulado|ytd|yoy';
const NAMES_STATISTIC = new RegExp(
  `^\\W*((monthly|weekly|annual|yearly) )?(${STATISTICS})( (mensual|semanal|anual|interanual))?( ?\\(?%\\)?| \\d+ ?(/|vs\\.?) ?\\d+)*$`,
);
const MENTIONS_STATISTIC = new RegExp(
  `%|\\b(${STATISTICS}|mean|media|median|mediana|min|max|m[ai][nx]im(um|o)|var|cambio|share|vs|count|std|stdev)\\b`,
);

/** "Average" or "Change 26/25 (%)", and nothing that a product might be called. */
export function namesStatistic(words: string): boolean {
  return words.length < 60 && NAMES_STATISTIC.test(plain(words));
}

export function mentionsStatistic(words: string): boolean {
  return words.length < 200 && MENTIONS_STATISTIC.test(plain(words));
}

/** For text that stands alone in a row under a table. */
export function looksLikeNote(words: string): boolean {
  return (
    /^([*†#¹²³(]|\[\d|\d\)|(notes?|notas?|sources?|fuentes?|fonte)[\s:.])|:\s|\s.*\.$/i.test(words.slice(0, 500)) ||
    words.split(' ', 4).length > 3
  );
}

const ERRORS =
  /^(#[¡¿]?(REF|DIV\/0|VALUE|VALOR|NUM|NÚM|NULL|NULO|SPILL|CALC|ERROR|DESBORDAMIENTO)!|#¿?(NAME|NOMBRE|NOME)\?|#N\/[AD]|#{3,}|Err:\d{3})$/i;

/** A CSV holds a spreadsheet's errors as their text. */
export function isErrorText(words: string): boolean {
  return (words[0] === '#' || words[0] === 'E') && ERRORS.test(words);
}

/** How the accounting format shows a zero, with or without its currency. */
export function isDash(words: string): boolean {
  return /^([A-Z]{0,2}\p{Sc}\s*)?[-−–—](\s*\p{Sc})?$/u.test(words);
}

/** What statistical tables and programs write where there is no figure. */
export function isMissingMark(words: string): boolean {
  return /^(\.{1,4}|…|[-–—]{1,3}|n\/?a|n\.?\/?d\.?|n\.a\.|s\/d|nan|null|none)$/i.test(words);
}

/** What a spreadsheet leaves of a long code that it took for a number. */
export function isRoundedCode(words: string): boolean {
  return /^\d([.,]\d+)?E\+\d\d$/.test(words);
}
