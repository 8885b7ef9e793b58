import { at } from '@chainplan/lists';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { CaseError, type Problem } from './problem.js';
import { msg, quote } from './text.js';

/** Reads JSON in UTF-8 or UTF-16. A syntax error is placed, and so is a repeated name, which JSON.parse would drop. */
export function parseJson(bytes: Uint8Array): unknown {
  const source = decode(bytes);
  if (source.trim() === '') throw new CaseError([{ cause: msg('The file is empty.') }]);
  const problems = scan(source);
  if (problems.length > 0) throw new CaseError(problems);
  return JSON.parse(source);
}

function decode(bytes: Uint8Array): string {
  // JSON starts with an ASCII character, so without a byte-order mark a zero byte gives UTF-16 away.
  const [first, second] = bytes;
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split('\n').length;
    const cause = msg('Line {line} is not UTF-8 text. Save the file as JSON in UTF-8.', { line });
    throw new CaseError([{ cause }]);
  }
}

/** A case nests four deep; the scanner recurses, and must not run out of stack. */
const DEEPEST = 50;

function scan(source: string): Problem[] {
  const problems: Problem[] = [];
  const open: Set<string>[] = [];
  const refuse = (what: string, line: number, column: number): never => {
    const cause = msg('This is not valid JSON: {what} at line {line}, column {column}.', {
      what,
      line: line + 1,
      column: column + 1,
    });
    throw new CaseError([...problems, { cause }]);
  };
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (open.push(new Set()) > DEEPEST) refuse('nesting too deep', line, column);
  };
  const leave = (): void => void open.pop();
  visit(
    source,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (name, _offset, _length, line, _column, path) => {
        const names = at(open, open.length - 1);
        if (names.has(name)) {
          const [table, row] = path();
          const cause = msg('{name} is given twice, again on line {line}.', { name: quote(name), line: line + 1 });
          problems.push({ ...(typeof row === 'number' && { table: String(table), row: row + 1 }), field: name, cause });
        }
        names.add(name);
      },
      onError: (code, offset, length, line, column) => {
        const what = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        refuse(length > 0 ? `${what} near ${quote(source.slice(offset, offset + length))}` : what, line, column);
      },
    },
    { disallowComments: true },
  );
  return problems;
}
