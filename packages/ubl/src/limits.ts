import { type Text, text } from '@chainplan/tables';

export const LIMITS = {
  megabytes: 10,
  lines: 10_000,
  nesting: 40,
  /** Elements and attributes together. This is what bounds memory. */
  nodes: 500_000,
  /** On one element. */
  attributes: 100,
  /** Characters in a number, code or name. */
  word: 500,
} as const;

/** The file is not a document that can be read. */
export class DocumentError extends Error {
  override readonly name = 'DocumentError';
  readonly text: Text;

  constructor(cause: Text, line?: number) {
    const place = line === undefined ? text('', '') : text(`Line ${line} of the file: `, `Línea ${line} del archivo: `);
    super(place.en + cause.en);
    this.text = text(this.message, place.es + cause.es);
  }
}

export function tooManyLines(): DocumentError {
  return new DocumentError(
    text(
      `The document has more than ${LIMITS.lines} lines. Split it.`,
      `El documento tiene más de ${LIMITS.lines} líneas. Divídalo.`,
    ),
  );
}
