import { hasSome, type Some } from '@chainplan/lists';
import { msg, quote, type Text } from '@chainplan/tables';
import { Exact, LONGEST_NUMBER } from './decimal.js';
import type { Amount, Dates, Quantity } from './document.js';
import { DocumentError, LIMITS } from './limits.js';
import { plain } from './words.js';

/** Characters of one element that are looked at, white space included. */
const LONGEST_CONTENT = 65_536;
const XSD_DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
const XSD_DATE = /^(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)?$/;

/** An element of a document, known by its name without a prefix. What it cannot read as asked, it refuses. */
export class Element {
  readonly children: Element[] = [];
  content = '';

  constructor(
    readonly name: string,
    private readonly line: number,
    private readonly unitCode?: string,
    private readonly currencyId?: string,
  ) {}

  error(cause: Text): DocumentError {
    return new DocumentError(msg('{name} {cause}', { name: this.name, cause }), this.line);
  }

  all(name: string): Element[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Follows a path on which each element may stand once. */
  find(...[name, ...deeper]: Some<string>): Element | undefined {
    const [first, second] = this.all(name);
    if (second) throw second.error(msg('is given twice.'));
    return hasSome(deeper) ? first?.find(...deeper) : first;
  }

  need(name: string): Element {
    const child = this.find(name);
    if (!child) throw this.error(msg('has no {name}.', { name }));
    return child;
  }

  /** Free text, of which the start is enough. */
  prose(): string {
    return plain(this.content.slice(0, LONGEST_CONTENT));
  }

  /** Nothing for an empty element. */
  word(): string | undefined {
    if (this.children.length > 0) throw this.error(msg('holds elements where a value belongs.'));
    const word = this.prose();
    if (word.length > LIMITS.word || this.content.length > LONGEST_CONTENT)
      throw this.error(msg('has more than {word} characters.', { word: LIMITS.word }));
    return word || undefined;
  }

  id(): string {
    const id = this.need('ID');
    const word = id.word();
    if (!word) throw id.error(msg('is empty.'));
    return word;
  }

  /** In its shortest spelling, so that equal numbers are equal text. */
  decimal(): string {
    const word = this.word() ?? '';
    if (word.length <= LONGEST_NUMBER && XSD_DECIMAL.test(word)) return new Exact(word).toFixed();
    throw this.error(
      msg(
        'is {word}, which is not a number as UBL writes it: up to {longestNumber} digits with a decimal point and nothing else, as in 1234.5.',
        { word: quote(word), longestNumber: LONGEST_NUMBER },
      ),
    );
  }

  quantity(): Quantity {
    return { value: this.decimal(), unit: plain(this.unitCode ?? '') || undefined };
  }

  amount(): Amount {
    const currency = plain(this.currencyId ?? '');
    if (!currency) throw this.error(msg('has no currencyID.'));
    return { value: this.decimal(), currency };
  }

  /** The day as its writer sees it, whatever the time zone. */
  date(): string {
    const word = this.word() ?? '';
    const day = XSD_DATE.exec(word)?.[1];
    if (day && new Date(day).toJSON()?.startsWith(day)) return day;
    throw this.error(msg('is {word}, which is not a date. Write one like 2027-03-31.', { word: quote(word) }));
  }

  /** A period with one end is that day. */
  dates(): Dates | undefined {
    const [first, last] = [this.find('StartDate')?.date(), this.find('EndDate')?.date()];
    const [start, end] = [first ?? last, last ?? first];
    if (!start || !end) return undefined;
    if (end < start) throw this.error(msg('ends before it starts.'));
    return { start, end };
  }
}
