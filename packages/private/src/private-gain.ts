import { type Cents, fromCents, leastGain, type Withheld, withholding } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { Baseline } from './coordinator/coordinator.js';

export interface PrivateGain {
  gainLow: number;
  withheld: Withheld | null;
  warnings: Text[];
}

const ROUGH_BASELINE = msg(
  'The orders did not settle, and the agents only came near the most that could be kept of them. So the gain may be overstated.',
);

/** Whether a gain that the agents have confirmed is shared. Their search proves no bound, so none is known above it. */
export function judgeGain(
  gain: Cents,
  { doubt, settled }: Baseline,
  isCutShort: boolean,
  minimum?: number,
): PrivateGain {
  const gainLow = fromCents(leastGain(gain, doubt));
  const withheld = withholding(
    { gainLow, gainHigh: gain > 0n || isCutShort ? Infinity : 0 },
    { isUnfinished: false, isCutShort },
    minimum,
  );
  return { gainLow, withheld, warnings: withheld ? [withheld.explanation] : settled ? [] : [ROUGH_BASELINE] };
}
