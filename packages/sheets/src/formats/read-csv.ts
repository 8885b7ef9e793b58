import { inEachLanguage, msg } from '@chainplan/tables';
import { type CsvError, parse } from 'csv-parse/sync';
import type { Cell, NamedBytes, Sheet } from '../cells.js';
import { type Budget, LIMITS, pastLimit, requireWithin } from '../limits.js';
import { refuse } from '../report.js';
import { cellOfField } from '../spelling/literals.js';
import { decodeText } from './decode-text.js';

/** A comma is last, because it also stands in numbers and in prose. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_LENGTH = 200_000;
const SAMPLE_LINES = 200;

export function readCsv(file: NamedBytes, budget: Budget): Sheet {
  const { name } = file;
  const whole = decodeText(file);
  if (/^\s*(<[?!a-z]|%PDF)/i.test(whole.slice(0, 100)))
    refuse(name, msg('This is a web page, XML or PDF. Open it in a spreadsheet, and save it as an .xlsx workbook.'));
  const [hint = '', stated] = /^"?sep=(.)"?[ \t]*(?=[\r\n])/i.exec(whole) ?? [];
  // eslint-disable-next-line no-control-regex -- Old programs end a file with Ctrl-Z.
  const content = whole.slice(hint.length).replace(/\x1a$/, '');
  const delimiter = stated ?? findDelimiter(content);
  requireRoom(content, delimiter, name, budget);
  return { name, file: name, delimiter, merges: [], rows: recordsOf(content, delimiter, name) };
}

function recordsOf(content: string, delimiter: string, name: string): Cell[][] {
  const { stackTraceLimit } = Error;
  try {
    // The parser makes an error for each line that is not as wide as the first. Under a title, that is every line.
    Error.stackTraceLimit = 0;
    const records = parse(content, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      max_record_size: LIMITS.cellLength,
    });
    for (const record of records as Cell[][]) record.forEach((field, i) => (record[i] = cellOfField(field as string)));
    return records;
  } catch (error) {
    const { code, records } = error as CsvError;
    const row = Number(records) + 1;
    const unclosed = msg('Row {row}: a quotation mark is not closed where it should be.', { row });
    const causes = code === 'CSV_MAX_RECORD_SIZE' ? [unclosed, pastLimit('cellLength')] : [unclosed];
    refuse(
      name,
      inEachLanguage((language) => causes.map((cause) => cause[language]).join(' ')),
    );
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Counts before anything is kept, so that a refusal is quick. */
function requireRoom(content: string, delimiter: string, name: string, budget: Budget): void {
  const separator = delimiter.charCodeAt(0);
  let [lines, cells, width, widest] = [0, 0, 1, 0];
  for (let i = 0; i < content.length; i++) {
    const code = content.charCodeAt(i);
    if (code === separator) widest = Math.max(widest, ++width);
    else if (code === 10 || (code === 13 && content.charCodeAt(i + 1) !== 10)) {
      lines++;
      cells += width;
      width = 1;
    }
  }
  requireWithin('rows', lines, name);
  requireWithin('columns', widest, name);
  budget.spend('cells', cells + width, name);
}

/** The one that splits most lines into the same number of fields. */
function findDelimiter(content: string): string {
  const lines = content
    .slice(0, SAMPLE_LENGTH)
    .replace(/(?<=^|[,;|\s])"[^"]*(""[^"]*)*"/g, 'q')
    .split(/[\r\n]+/, SAMPLE_LINES);
  const scores = DELIMITERS.map((delimiter) => {
    const linesByCount = new Map<number, number>();
    for (const line of lines) {
      const count = line.split(delimiter).length - 1;
      if (count > 0) linesByCount.set(count, (linesByCount.get(count) ?? 0) + 1);
    }
    const [count = 0, agreeing = 0] = [...linesByCount].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
    return { delimiter, agreeing, marks: count * agreeing };
  });
  const best = scores.reduce((best, each) =>
    each.agreeing > best.agreeing && (each.marks > best.marks || each.agreeing > 2 * best.agreeing) ? each : best,
  );
  return best.agreeing > 0 ? best.delimiter : ',';
}
