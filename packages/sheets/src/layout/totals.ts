import { at } from '@chainplan/lists';
import { plain } from '../spelling/words.js';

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
  /** Of a total that has no mark: its label, and how many loose lines it took in. */
  unnamed?: { label: string; loose: number };
  /** How many lines with figures it stands for, that are in no total without a mark. */
  loose?: number;
}

/** What the sums in all sheets say about their labels. */
interface Poll {
  votes: Map<string, number>;
  /** For each label without a mark, how many lines it is the first to add up. */
  covered: Map<string, number>;
  /** The lines with figures and without a mark, by label. */
  lines: Map<string, number>;
}

/** How many digits must agree before chance is ruled out: with "total" in the label, and without. */
const DIGITS_NEEDED = { named: 2, unnamed: 6 };
const MOST_UNNAMED_PARTS = 200;
const GROUP = /\b(regi(on|ao)|zon[ae]|area|group|grupo|family|familia|all|todos|todas)\b/;

/**
 * Finds the totals and subtotals in each sheet's lines. A label is a total's if it says so, or if its lines mostly equal
 * the sum of those just before or just after them. Sheets are judged together, since one may lack the parts' figures.
 * A label that equals a sum where the sheets are not laid out in subtotals is none, and is added to `chance`.
 */
export function findTotals(
  sheets: readonly (readonly FigureLine[])[],
  chance = new Set<string>(),
): Map<FigureLine, Total> {
  const totals = new Map<FigureLine, Total>();
  for (const backwards of [false, true]) {
    const remaining = sheets
      .map((lines) => lines.filter((line) => !totals.has(line)))
      .map((lines) => (backwards ? lines.reverse() : lines));
    const labels = labelsOfTotals(remaining, chance);
    for (const lines of remaining)
      collect(lines, (line) => line.mark === 'surely' || (!line.exempt && labels.has(line.label)), totals);
  }
  // A grand total may stand at the other end than the subtotals do.
  for (const lines of sheets) {
    const doubted = lines.filter((line) => totals.get(line)?.addsUp === false);
    const parts = doubted.length > 0 ? lines.filter((line) => !totals.has(line)) : [];
    for (const line of doubted.slice(0, 2))
      if (isSumOf(line, parts)) totals.set(line, { parts: sumOf(parts, line.figures.length), addsUp: true });
  }
  return totals;
}

function isSumOf({ figures }: FigureLine, parts: readonly FigureLine[]): boolean {
  const sums = sumOf(parts, figures.length);
  return sums.some((sum, i) => sum && figures[i]) && agree(figures, sums, parts.length);
}

/**
 * As many lids are sold as cups, so one sum does not make a subtotal. It is one if its name or a grand total says so,
 * if it adds up all other lines, or if several such sums cover most of them.
 */
function labelsOfTotals(sheets: readonly (readonly FigureLine[])[], chance: Set<string>): Set<string> {
  const strict = pollOf(sheets, Infinity);
  const sums = unnamedIn(strict);
  // Once there is one sum, a block of small figures or of one line may have one too.
  const lenient = pollOf(
    sheets.filter((lines) => lines.some(({ figures }) => figures.length > 1)),
    sums.length > 0 ? 1 : 2,
  );
  const blocks = unnamedIn(lenient);
  const agreeing = (withSums: boolean): number =>
    sheets.filter((lines) => {
      const parts = lines.filter(({ mark, label }) => !mark && (withSums || !sums.includes(label)));
      const grand = [lines[0], lines.at(-1)].find((line) => line?.mark);
      return !!grand && lines.some(({ label }) => sums.includes(label)) && isSumOf(grand, parts);
    }).length;
  // Above 0, the grand totals count the sums as lines of their own.
  const asLines = agreeing(true) - agreeing(false);
  const share = Math.max(shareCovered(strict), shareCovered(lenient));
  const areSubtotals =
    sums.length > 0 &&
    asLines <= 0 &&
    (asLines < 0 ||
      sums.some((label) => GROUP.test(plain(label))) ||
      share >= (Math.max(sums.length, blocks.length) > 1 ? 0.5 : 1));
  const areBlocks = blocks.length > 1 && share === 1 && asLines <= 0;
  if (areSubtotals || areBlocks) return new Set([...electedIn(strict), ...blocks]);
  for (const label of asLines > 0 ? [] : sums) chance.add(label);
  return new Set(electedIn(strict).filter((label) => !sums.includes(label)));
}

function electedIn({ votes }: Poll): string[] {
  return [...votes].flatMap(([label, count]) => (count > 0 ? label : []));
}

function unnamedIn(poll: Poll): string[] {
  return electedIn(poll).filter((label) => poll.covered.has(label));
}

/** Of the lines that are no total, the share that a total without a mark adds up. */
function shareCovered(poll: Poll): number {
  const sums = new Set(unnamedIn(poll));
  const countIn = (counts: Map<string, number>, areSums: boolean): number =>
    [...counts].reduce((all, [label, count]) => (sums.has(label) === areSums ? all + count : all), 0);
  return countIn(poll.covered, true) / countIn(poll.lines, false);
}

/** A line that closes a block of `leastBlock` lines or more needs no further digits to agree. */
function pollOf(sheets: readonly (readonly FigureLine[])[], leastBlock: number): Poll {
  const poll: Poll = { votes: new Map(), covered: new Map(), lines: new Map() };
  for (const lines of sheets) vote(lines, poll, leastBlock);
  return poll;
}

function tally(counts: Map<string, number>, label: string, more: number): void {
  counts.set(label, (counts.get(label) ?? 0) + more);
}

/** If the line adds up the last sum together with that sum's parts, the sum was a line of its own, and is put back as one. */
function undoesSum(stack: Entry[], line: FigureLine, { votes }: Poll): boolean {
  const recent = stack.slice(-MOST_UNNAMED_PARTS);
  const position = recent.findLastIndex(({ isTotal }) => isTotal);
  const sum = recent[position];
  if (sum?.unnamed === undefined) return false;
  const undone = [
    { figures: sum.figures, isTotal: false, loose: sum.unnamed.loose },
    { figures: sum.figures, isTotal: false, loose: 1 },
  ];
  const tried = recent.toSpliced(position, 1, ...undone);
  if (runOf(tried, line, Infinity) < tried.length - position) return false;
  tally(votes, sum.unnamed.label, -2);
  stack.splice(position - recent.length, 1, ...undone);
  return true;
}

function vote(lines: readonly FigureLine[], poll: Poll, leastBlock: number): void {
  const stack: Entry[] = [];
  for (const line of lines) {
    const { label, mark, figures, exempt } = line;
    const mayBe = !exempt && (mark || figures.length > 1);
    const findRun = (): number => runOf(stack, line, mark ? Infinity : MOST_UNNAMED_PARTS);
    const run = mayBe ? findRun() || (undoesSum(stack, line, poll) ? findRun() : 0) : 0;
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
    const closesBlock =
      partsWithFigures >= leastBlock && parts.every((part) => !part.isTotal) && stack.at(-run - 1)?.isTotal !== false;
    const isTotal = mark
      ? run > 0 && (partsWithFigures > 1 || digits >= DIGITS_NEEDED.named)
      : closesBlock || (partsWithFigures > 1 && digits >= DIGITS_NEEDED.unnamed);
    const isTestable =
      stack.slice(-3).some((part) => part.figures.some(Boolean) && !part.isTotal) && figures.some(Boolean);
    if (mayBe && (isTotal || (isTestable && run === 0))) tally(poll.votes, label, isTotal ? 1 : -1);
    const own = !mark && figures.some(Boolean) ? 1 : 0;
    const loose = isTotal ? parts.reduce((all, part) => all + (part.loose ?? 0), 0) : own;
    const unnamed = isTotal && !mark ? { label, loose } : undefined;
    if (own) tally(poll.lines, label, own);
    if (unnamed !== undefined) tally(poll.covered, label, loose);
    if (isTotal) stack.length -= run;
    stack.push({
      figures: isTotal ? sums.map((sum, i) => sum ?? figures[i]) : figures,
      isTotal,
      unnamed,
      loose: unnamed === undefined ? loose : 0,
    });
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

function sumOf(parts: readonly Pick<Entry, 'figures'>[], length: number): (number | undefined)[] {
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
