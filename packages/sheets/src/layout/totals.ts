import { at } from '@chainplan/lists';

/** A row or a column of figures. A literal label has no `mark`, and is `exempt`. */
export interface FigureLine {
  label: string;
  mark?: 'surely' | 'perhaps';
  exempt?: boolean;
  figures: readonly (number | undefined)[];
}

export interface Total {
  /** What its parts add up to, figure by figure; nothing where none of them has one. */
  parts: (number | undefined)[];
  addsUp: boolean;
}

/** A line, or a total in place of its parts. */
interface Entry {
  figures: FigureLine['figures'];
  isTotal: boolean;
}

/** How many digits must agree before chance is ruled out: with "total" in the label, and without. */
const DIGITS_NEEDED = { named: 2, unnamed: 6 };
const MOST_UNNAMED_PARTS = 200;

/**
 * Finds the totals and subtotals in each sheet's lines. A label is a total's if it says so, or if its lines mostly equal
 * the sum of those just before or just after them. Sheets are judged together, since one may lack the parts' figures.
 */
export function findTotals(sheets: readonly (readonly FigureLine[])[]): Map<FigureLine, Total> {
  const totals = new Map<FigureLine, Total>();
  for (const backwards of [false, true]) {
    const remaining = sheets
      .map((lines) => lines.filter((line) => !totals.has(line)))
      .map((lines) => (backwards ? lines.reverse() : lines));
    const votes = new Map<string, number>();
    for (const lines of remaining) vote(lines, votes);
    for (const lines of remaining)
      collect(lines, (line) => line.mark === 'surely' || (!line.exempt && (votes.get(line.label) ?? 0) > 0), totals);
  }
  return totals;
}

function vote(lines: readonly FigureLine[], votes: Map<string, number>): void {
  const stack: Entry[] = [];
  for (const line of lines) {
    const { label, mark, figures, exempt } = line;
    const mayBe = !exempt && (mark || figures.length > 1);
    const run = mayBe ? runOf(stack, line, mark ? Infinity : MOST_UNNAMED_PARTS) : 0;
    const parts = stack.slice(stack.length - run);
    const sums = sumOf(parts, figures.length);
    const digits = [...new Set(sums.filter(Boolean))].reduce(
      (all: number, sum) =>
        all +
        Math.min(
          4,
          String(sum)
            .replace(/\D/g, '')
            .replace(/^0+|0+$/g, '').length,
        ),
      0,
    );
    const partsWithFigures = parts.filter((part) => part.figures.some(Boolean)).length;
    const isTotal = mark
      ? run > 0 && (partsWithFigures > 1 || digits >= DIGITS_NEEDED.named)
      : partsWithFigures > 1 && digits >= DIGITS_NEEDED.unnamed;
    const isTestable =
      stack.slice(-3).some((part) => part.figures.some(Boolean) && !part.isTotal) && figures.some(Boolean);
    if (mayBe && (isTotal || (isTestable && run === 0))) votes.set(label, (votes.get(label) ?? 0) + (isTotal ? 1 : -1));
    if (isTotal) stack.length -= run;
    stack.push({ figures: isTotal ? sums.map((sum, i) => sum ?? figures[i]) : figures, isTotal });
  }
}

function collect(
  lines: readonly FigureLine[],
  isTotal: (line: FigureLine) => boolean,
  totals: Map<FigureLine, Total>,
): void {
  const stack: Entry[] = [];
  for (const line of lines) {
    if (!isTotal(line)) {
      stack.push({ figures: line.figures, isTotal: false });
      continue;
    }
    // One that does not add up stands for the lines since the last total, or else for all the totals before it.
    const sinceTotal = stack.length - 1 - stack.findLastIndex((entry) => entry.isTotal);
    const run = runOf(stack, line, Infinity) || sinceTotal || stack.length;
    const parts = sumOf(stack.splice(stack.length - run), line.figures.length);
    totals.set(line, { parts, addsUp: agree(line.figures, parts, run) });
    stack.push({ figures: parts.map((sum, i) => sum ?? line.figures[i]), isTotal: true });
  }
}

/** How many entries at the top of the stack add up to the line; 0 if no run of them does. */
function runOf(stack: readonly Entry[], { figures }: FigureLine, most: number): number {
  const column = figures.findIndex(Boolean);
  const target = figures[column];
  if (target === undefined) return 0;
  let [sum, tries] = [0, 0];
  for (let run = 1; run <= Math.min(most, stack.length) && sum <= 2 * Math.abs(target) && tries < 5; run++) {
    sum += at(stack, stack.length - run).figures[column] ?? 0;
    if (!isNear(target, sum, run)) continue;
    if (agree(figures, sumOf(stack.slice(-run), figures.length), run)) return run;
    tries++;
  }
  return 0;
}

function sumOf(parts: readonly Entry[], length: number): (number | undefined)[] {
  const sums = new Array<number | undefined>(length).fill(undefined);
  for (const { figures } of parts)
    figures.forEach((figure, i) => figure !== undefined && (sums[i] = (sums[i] ?? 0) + figure));
  return sums;
}

function agree(figures: FigureLine['figures'], sums: FigureLine['figures'], parts: number): boolean {
  return figures.every((figure, i) => figure === undefined || sums[i] === undefined || isNear(figure, sums[i], parts));
}

/** Parts that were rounded miss their total by up to half a unit each. */
function isNear(total: number, sum: number, parts: number): boolean {
  return Math.abs(total - sum) <= Math.min(parts / 2, 1e-4 * Math.abs(total)) + 1e-9 * Math.abs(total);
}
