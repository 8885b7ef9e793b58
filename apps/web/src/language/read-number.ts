import type { Language } from './catalogues';

/**
 * Reads a number as a person of this language types or pastes it. The other language's decimal mark is taken too,
 * but only where it cannot be this language's thousands mark. Nothing for what is not a number.
 */
export function readNumber(typed: string, language: Language): number | undefined {
  const [, sign, body = '', exponent = '', percent] =
    /^([-+−]?)[$€£]?([\d.,]*\d[\d.,]*)(e[-+]?\d+)?[$€£]?(%?)$/i.exec(withoutSpaces(typed)) ?? [];
  const [group, decimal] = hasDecimalComma(language) ? ['.', ','] : [',', '.'];
  const isGrouped = new RegExp(`^[1-9]\\d{0,2}(\\${group}\\d{3})+(\\${decimal}\\d*)?$`).test(body);
  const plain = (isGrouped ? body.replaceAll(group, '') : body).replace(',', '.');
  if (!/^(\d+\.?\d*|\.\d+)$/.test(plain)) return undefined;
  const power = Number(exponent.slice(1)) - (percent ? 2 : 0);
  const value = Number(`${sign === '' || sign === '+' ? '' : '-'}${plain}e${power}`);
  return Number.isFinite(value) ? value : undefined;
}

/** Also as a spreadsheet's accounting format shows it: a dash for 0, and (5) or 5- for a negative number. */
export function readAccounting(typed: string, language: Language): number | undefined {
  const bare = typed
    .trim()
    .replace(/^(?:US|R)?[$€£]|[$€£]$/, '')
    .trim();
  if (/^[-−–—]$/.test(bare)) return 0;
  const [, bracketed, trailed] = /^\(\s*(\d[^()]*)\)$|^(\d.*)[-−]$/.exec(bare) ?? [];
  const negative = bracketed ?? trailed;
  return readNumber(negative === undefined ? bare : `-${negative}`, language);
}

/** The fraction that a per cent field holds: 5 and 5% are both 0.05. */
export function readPercent(typed: string, language: Language): number | undefined {
  return readNumber(typed.trim().replace(/%?$/, '%'), language);
}

/** A space may stand between thousands or beside a sign, but "1 2" is not 12. */
function withoutSpaces(typed: string): string {
  return typed.trim().replace(/(?<=\d)\s(?=\d{3}(?!\d))|\s*([$€£%])\s*/g, '$1');
}

/** All of a number's digits, as `readNumber` reads them back. */
export function writeNumber(value: number, language: Language): string {
  return hasDecimalComma(language) ? String(value).replace('.', ',') : String(value);
}

const commas = new Map<Language, boolean>();

function hasDecimalComma(language: Language): boolean {
  if (!commas.has(language)) commas.set(language, (0.5).toLocaleString(language).includes(','));
  return commas.get(language) === true;
}
