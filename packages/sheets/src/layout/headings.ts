import { type Cell, textOf } from '../cells.js';
import { parsePeriod } from '../spelling/periods.js';
import { fold, plain, withoutAside } from '../spelling/words.js';

/** Finds what a heading names, whatever its case, accents, spacing or unit. */
export class Names<Meaning> {
  private readonly meanings = new Map<string, Meaning>();

  /** The first meaning of a name holds. */
  constructor(entries: Iterable<readonly [name: string, meaning: Meaning]>) {
    for (const [name, meaning] of entries) if (!this.meanings.has(fold(name))) this.meanings.set(fold(name), meaning);
  }

  find(heading: string): Meaning | undefined {
    return heading.length > LONGEST_HEADING
      ? undefined
      : (this.meanings.get(fold(heading)) ?? this.meanings.get(fold(withoutAside(heading))));
  }
}

const LONGEST_HEADING = 300;
const SEPARATORS = /[\s_:.([@/|-]+/g;

/** The words by which a header is told from titles and data. */
export class Vocabulary {
  private readonly labels: Set<string>;

  /** `labels` are a case's own periods, which may be any text. */
  constructor(
    private readonly names: Pick<Names<unknown>, 'find'>,
    labels: readonly string[] = [],
  ) {
    this.labels = new Set(labels.map(plain));
  }

  isName(words: string): boolean {
    return this.names.find(words) !== undefined;
  }

  isPeriod(words: string): boolean {
    return this.labels.has(plain(words)) || /^\d{1,3}$/.test(words) || !!parsePeriod(words);
  }

  /** Takes "Price Mar 2027" apart. Nothing for a heading without a period. */
  split(cell: Cell): { name: string; period: Cell } | undefined {
    const heading = textOf(cell);
    if (heading.length > LONGEST_HEADING) return undefined;
    const cuts = [...heading.matchAll(SEPARATORS)].map(({ index, 0: separator }) => ({
      before: heading.slice(0, index),
      exact: heading.slice(index + 1),
      after: heading.slice(index + separator.length).replace(/[)\]]$/, ''),
    }));
    for (const { before, exact, after } of cuts) {
      const period = this.isName(before)
        ? this.labels.has(plain(exact))
          ? exact
          : [after].find((each) => this.isPeriod(each))
        : undefined;
      if (period !== undefined) return { name: before, period };
    }
    if (this.isName(heading)) return undefined;
    if (this.isPeriod(heading)) return { name: '', period: cell };
    const isDated = (words: string): boolean => Object.keys(parsePeriod(words) ?? {}).length > 1;
    const leading = cuts.findLast(({ before, after }) => this.isName(after) && this.isPeriod(before));
    const trailing = cuts.find(({ after }) => isDated(after));
    return leading
      ? { name: leading.after, period: leading.before }
      : trailing && { name: trailing.before, period: trailing.after };
  }
}
