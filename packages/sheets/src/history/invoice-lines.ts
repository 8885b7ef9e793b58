import { msg } from '@chainplan/tables';
import { cellAt, textOf } from '../cells.js';
import type { Mapping } from '../choices.js';
import type { Mapped } from '../layout/describe.js';
import type { Column } from '../layout/outline.js';
import type { Report } from '../report.js';
import { spellNumber } from '../spelling/numbers.js';
import { plain } from '../spelling/words.js';
import { means } from './roles.js';

const KIND =
  /^(type|tipo|clase|fkart|billt)$|\b(doc|document|documento|comprobante)\b|(invoice|billing|move|transaction|voucher) type|(tipo|clase) (de )?(factura|movimiento)/;
const CREDIT =
  /\b(credit (note|memo)|(nota|notas) (de )?credito|abono|rectificativa|devolucion|refund|returns?)\b|^(nc|n c|cn)$/;
const CREDIT_NUMBER = /^(rinv|rfac|nc|cn|abo)[\s/-]*\d/i;
/** Credit memos, returns and cancellations, among the billing types of SAP, whose invoice is F2. */
const SAP_CREDIT = /^(g2|re|s1)$/;
const STATUS = /\b(status|state|estado|docstatus)\b/;
const VOID = /^(cancel|cancell?ed|void|voided|draft|(anulad|cancelad)[oa]|borrador)$/;
const NOT_VALID = msg('cancelled, or a draft');

const wordsOf = (written: string): string =>
  plain(written)
    .replace(/[^a-z\d]+/g, ' ')
    .trim();

/** What the other columns of an invoice export say about its quantities. */
export class InvoiceLines {
  private readonly unused: Column[];

  /** A column of kinds, states or numbers that a person has left out says nothing. */
  constructor(
    private readonly mapped: Mapped & { mapping?: Mapping },
    private readonly report: Report,
  ) {
    const { columns, fields, mapping } = mapped;
    const isLeftOut = ({ group }: Column): unknown => mapping?.columns?.some(({ heading }) => heading === group);
    this.unused = columns.filter((column) => !fields.has(column) && column.period === undefined && !isLeftOut(column));
  }

  /** Their decimal marks settle those of the quantities. */
  get moneyColumns(): Column[] {
    const { columns, fields } = this.mapped;
    return columns.filter((column) => !fields.has(column) && means(column.heading, 'amount', 'unitPrice', 'cost'));
  }

  get documentColumns(): Column[] {
    return this.unused.filter(
      ({ heading }) => means(heading, 'document') || /^(number|numero)$/.test(wordsOf(heading)),
    );
  }

  withoutVoid(rows: number[]): number[] {
    const left = new Set(this.headed(STATUS).flatMap((column) => this.rowsWith(rows, column, VOID)));
    return rows.filter((row) => !left.has(row) || this.report.leaveRow(this.mapped.sheet, row, NOT_VALID));
  }

  /** The lines that take goods back, by their document's kind or number, or by an amount below 0. */
  creditsAmong(rows: number[]): Set<number> {
    const byKind = this.headed(KIND).flatMap((column) => [
      ...this.rowsWith(rows, column, CREDIT),
      ...(this.rowsWith(rows, column, /^f2$/).length > 0 ? this.rowsWith(rows, column, SAP_CREDIT) : []),
    ]);
    const byFlag = this.headed(/^is return\b|^es devolucion/).flatMap((column) =>
      this.rowsWith(rows, column, /^(1|yes|si|true)$/),
    );
    // Where most lines are so, it is the way in which the books are kept.
    const unlessMost = (some: number[]): number[] => (some.length * 2 <= rows.length ? some : []);
    const byNumber = this.documentColumns.flatMap((column) => unlessMost(this.rowsWith(rows, column, CREDIT_NUMBER)));
    const byAmount = this.moneyColumns
      .filter(({ heading }) => means(heading, 'amount'))
      .flatMap((column) => unlessMost(rows.filter((row) => isNegative(this.wordsAt(row, column)))));
    return new Set([...byKind, ...byFlag, ...byNumber, ...byAmount]);
  }

  private headed(name: RegExp): Column[] {
    return this.unused.filter(({ heading }) => name.test(wordsOf(heading)));
  }

  /** An export may write what holds for a whole document in its first line alone. */
  private rowsWith(rows: number[], column: Column, pattern: RegExp): number[] {
    const [document] = this.documentColumns;
    let [last, fits] = ['', false];
    return rows.filter((row) => {
      const words = this.wordsAt(row, column);
      const continues = !words && !!document && !this.wordsAt(row, document);
      if (!continues && words !== last) [last, fits] = [words, pattern.test(wordsOf(words))];
      return fits;
    });
  }

  private wordsAt(row: number, { index }: Column): string {
    return textOf(cellAt(this.mapped.sheet, row, index));
  }
}

function isNegative(words: string): boolean {
  const spelt = /[-−(]/.test(words) ? spellNumber(words) : undefined;
  return (spelt?.point ?? spelt?.comma ?? 0) < 0;
}
