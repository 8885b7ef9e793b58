import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import type { GainRange } from './gain-range.js';

/** Why the baseline is the proposal, and no money moves. */
export interface Withheld {
  cause: keyof typeof CAUSES;
  /** Says so, and what would help. It holds no figure, so every member may read it. */
  explanation: Text;
}

const CAUSES = {
  noGain: msg('No joint plan was found that earns more than planning alone.'),
  keptGoods: msg(
    "Planning together would earn more only by leaving a buyer goods that it does not hold alone, or by giving a seller's stock away. Compensation would pay their price back. Smaller lots, or a price at which the buyer wants those goods, would help.",
  ),
  fewChanges: msg('With so few lanes changed, no gain above the minimum is certain. More lanes would help.'),
  unfinishedBaseline: msg(
    'Time ran out before the orders settled, so what the companies would earn alone is not known. More time would help.',
  ),
  timeLimit: msg('The search ended before it was certain of a gain. More time would help.'),
  brokenSearch: msg('The search failed before it was certain of a gain.'),
  withinGap: msg(
    'No gain is certain: any that there is lies within the gap that the solver leaves. Only a smaller gap could tell.',
  ),
  underMinimum: msg(
    'The gain that is certain is not above the agreed minimum. A lower minimum would let it be shared.',
  ),
} as const satisfies Record<string, Text>;

const NOTHING_MOVES = msg('The baseline is the proposal, and no money moves.');

export function nothingMoves(because: Text): Text {
  return inEachLanguage((language) => `${NOTHING_MOVES[language]} ${because[language]}`);
}

export interface SearchEnd {
  /** Time ran out before the baseline's orders settled. */
  isUnfinished: boolean;
  /** Time ran out in any solve. */
  isCutShort: boolean;
  /** The joint search failed, and its best plan was kept. */
  hasFailed?: boolean;
  /** There would be a gain, but for the rules on goods that members keep. */
  onlyByKeeping?: boolean;
  /** There would be a gain to share, but for the limit on the lanes that change. */
  onlyWithMoreLanes?: boolean;
}

/** Null when the gain that is certain is above the minimum, so that it is shared. */
export function withholding({ gainLow, gainHigh }: GainRange, end: SearchEnd, minimum = 0): Withheld | null {
  if (gainLow > minimum) return null;
  const ofSearch = end.hasFailed ? 'brokenSearch' : end.isCutShort ? 'timeLimit' : 'withinGap';
  const ofRange = gainHigh === 0 ? 'noGain' : gainLow > 0 || gainHigh <= minimum ? 'underMinimum' : ofSearch;
  const ofRules = end.onlyByKeeping ? 'keptGoods' : end.onlyWithMoreLanes ? 'fewChanges' : undefined;
  const cause = end.isUnfinished ? 'unfinishedBaseline' : (ofRules ?? ofRange);
  return { cause, explanation: nothingMoves(CAUSES[cause]) };
}
