import { msg, type Text } from '@chainplan/tables';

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
    const placed = line === undefined ? cause : msg('Line {line} of the file: {cause}', { line, cause });
    super(placed.en);
    this.text = placed;
  }
}

export function tooManyLines(): DocumentError {
  return new DocumentError(msg('The document has more than {lines} lines. Split it.', { lines: LIMITS.lines }));
}
