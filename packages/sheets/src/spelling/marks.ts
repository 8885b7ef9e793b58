import { obtain } from '@chainplan/lists';
import type { Sheet } from '../cells.js';
import type { DecimalMark } from '../choices.js';
import { spellNumber } from './numbers.js';

/** Some of the numbers that can be read with only one decimal mark, each spelling once. */
interface Witnesses {
  all: Set<string>;
  /** Those that are not a share such as 0.05, which people type as a help text shows it. */
  overOne: Set<string>;
  /** Those with three decimals, as an ambiguous number would have. */
  threePlaces: Set<string>;
  /** One has its thousands marked too. */
  grouped: boolean;
}
type Shown = Map<DecimalMark, Witnesses>;

/** The mark that a spreadsheet writes with each delimiter. */
const USUAL: Partial<Record<string, DecimalMark>> = { ',': 'point', ';': 'comma' };
const ENOUGH = 3;

/** What settles a number such as 12.000: the other numbers of its file, or else of the files that were saved alike. */
export class DecimalMarks {
  private readonly byFile = new Map<string, Shown>();
  private readonly byDelimiter = new Map<string, Shown>();

  private readonly amongHundreds = new Map<Sheet, Set<string>>();

  /** The cells hold one kind of figure. */
  study(sheet: Sheet, cells: readonly string[]): void {
    const marked = cells.filter((words) => /[.,]/.test(words));
    for (const words of marked) this.hear(sheet, words);
    if (!cells.some((words) => /^\s*[1-9]\d\d\s*$/.test(words))) return;
    const doubted = obtain(this.amongHundreds, sheet, () => new Set());
    for (const words of marked) doubted.add(words.trim());
  }

  private hear(sheet: Sheet, words: string): void {
    const spelt = spellNumber(words);
    if (!spelt || (spelt.point !== undefined && spelt.comma !== undefined)) return;
    for (const shown of this.scopesOf(sheet)) {
      const witnesses = obtain(shown, spelt.point === undefined ? 'comma' : 'point', noWitnesses);
      const add = (some: Set<string>): unknown => some.size < ENOUGH && some.add(words);
      add(witnesses.all);
      if (Math.abs(spelt.point ?? spelt.comma) >= 1) add(witnesses.overOne);
      if (/[.,]\d{3}\D*$/.test(words)) add(witnesses.threePlaces);
      witnesses.grouped ||= /\d[.,' ]\d{3}[.,]\d/.test(words);
    }
  }

  /** Nothing where the evidence is mixed or thin. */
  markOf(sheet: Sheet, words: string): DecimalMark | undefined {
    for (const shown of this.scopesOf(sheet)) {
      if (shown.size > 1) return undefined;
      for (const [mark, witnesses] of shown) if (settle(witnesses, mark, sheet, words)) return mark;
    }
    return undefined;
  }

  /** Where the evidence is thin, the mark that nothing speaks against. The zeros of 12.000 do, and so does a 987 beside 1.234. */
  likelyMarkOf(sheet: Sheet, words: string): DecimalMark | undefined {
    const usual = USUAL[sheet.delimiter ?? ''];
    const shown = [
      ...(this.scopesOf(sheet)
        .find(({ size }) => size > 0)
        ?.keys() ?? []),
    ];
    const isPlain = usual === 'point' && words.includes('.');
    const [mark, other] = shown.length === 0 && isPlain ? [usual] : shown;
    if (!mark || other || (usual && mark !== usual)) return undefined;
    const makesSmall = words.includes(mark === 'point' ? '.' : ',');
    return makesSmall && (/[.,]\d\d0/.test(words) || this.amongHundreds.get(sheet)?.has(words)) ? undefined : mark;
  }

  /** A number for each mark that the nearest evidence shows. */
  examples(sheet: Sheet): string[] {
    const shown = this.scopesOf(sheet).find(({ size }) => size > 0);
    return [...(shown?.values() ?? [])].flatMap(({ all }) => [...all].slice(0, 1));
  }

  private scopesOf({ file, delimiter }: Sheet): Shown[] {
    const none = (): Shown => new Map();
    return [obtain(this.byFile, file, none), obtain(this.byDelimiter, delimiter ?? file, none)];
  }
}

function noWitnesses(): Witnesses {
  return { all: new Set(), overOne: new Set(), threePlaces: new Set(), grouped: false };
}

/** One number settles it only if it agrees with the delimiter. It takes more to make 12 of 12.000, whose zeros speak for thousands. */
function settle(witnesses: Witnesses, mark: DecimalMark, { delimiter = '' }: Sheet, words: string): boolean {
  const { all, overOne, threePlaces, grouped } = witnesses;
  if (grouped || threePlaces.size > 1) return true;
  const dropsZeros = mark === 'point' && /\.\d\d0/.test(words);
  const usual = USUAL[delimiter];
  if (mark === usual) return !dropsZeros || overOne.size > 0 || all.size >= ENOUGH;
  return dropsZeros ? !usual && overOne.size >= ENOUGH : all.size >= ENOUGH;
}
