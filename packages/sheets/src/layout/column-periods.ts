import { msg, quote } from '@chainplan/tables';
import { type Report, Unreadable } from '../report.js';
import type { Spelling } from '../spelling/spelling.js';
import type { Column, Outline } from './outline.js';

/** Months that are headed without a year can share one only if they run forward: after December comes another year. */
export function checkOneYear(
  { sheet, headerRow, year }: Outline,
  columns: readonly Column[],
  spelling: Spelling,
  report: Report,
): void {
  const last = new Map<string, number>();
  for (const { period, group, index, heading, year: own } of columns) {
    const parts = spelling.datePartsOf(period);
    const part = parts?.month ?? parts?.week ?? parts?.quarter;
    if (!parts || !part || parts.year) continue;
    const run = `${group} ${own}`;
    if (last.size === 0 && year && !own)
      report.note(
        { sheet },
        msg("The periods are taken to be of {year}, as the title or the sheet's name says.", { year }),
      );
    if (part < (last.get(run) ?? 0)) {
      const cause = msg('The periods run into another year at {heading}. Write each with its year.', {
        heading: quote(heading),
      });
      report.problem({ sheet, row: headerRow, column: index }, new Unreadable(cause));
    }
    last.set(run, part);
  }
}
