import { describeLine, type Gap } from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import { figureIn, inEachLanguage, msg, type Text } from '@chainplan/tables';

export interface Wording {
  totals: (figures: { found: Text; expected: Text }) => Text;
  /** For totals that are the same. A gap in one period needs none. */
  shift?: (figures: { total: Text; moved: Text; when: Text }) => Text;
}

const WHEN = { earlier: msg('earlier'), later: msg('later'), mixed: msg('in other periods') };
const DECIMALS = [2, 4, 6];

/** Says a gap on a line, as in "Cement A: works → Shop, 2027-01: 80 confirmed against 100 ordered." */
export function describeGap(gap: Gap, labels: readonly string[], wording: Wording): Text {
  const { line, periods } = gap;
  // A symbol such as t follows a figure. A word would need its plural, so it is said once, before the figures.
  const [symbol, word] = line.unit && line.unit.length > 3 ? [null, ` [${line.unit}]`] : [line.unit, ''];
  const name = describeLine(line);
  const subject = line.kind === 'TRIPS' ? msg('Trips on {name}', { name }) : inEachLanguage(() => name);
  const [first, last] = [labels[at(periods, 0)], labels[at(periods, periods.length - 1)]];
  const sentences = compare(gap, symbol, wording);
  return inEachLanguage(
    (language) =>
      `${subject[language]}${word}, ${first === last ? first : `${first} – ${last}`}: ${sentences.map((each) => each[language]).join(' ')}`,
  );
}

function compare({ expected, found, shifted, direction }: Gap, symbol: string | null, wording: Wording): Text[] {
  // With as many decimals as it takes to see a difference.
  const decimals = DECIMALS.find((count) => Math.max(shifted, Math.abs(found - expected)) >= 10 ** -count) ?? 6;
  const shown = (quantity: number): Text =>
    inEachLanguage((language) =>
      [figureIn(language, quantity, { maximumFractionDigits: decimals }), symbol].filter(Boolean).join(' '),
    );
  const isNothing = (quantity: number): boolean => Math.abs(quantity) < 10 ** -decimals;
  const [moved, when] = [shown(shifted), WHEN[direction ?? 'mixed']];
  if (wording.shift && isNothing(found - expected)) return [wording.shift({ total: shown(expected), moved, when })];
  const totals = wording.totals({ found: shown(found), expected: shown(expected) });
  return isNothing(shifted) ? [totals] : [totals, msg('There is also a shift in time of {moved}.', { moved })];
}
