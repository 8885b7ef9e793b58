import { msg, type Text } from '@chainplan/tables';
import { type History, isDated } from './histories.js';
import { distances, type Track } from './rhythm.js';

/** A series has sold nothing for unusually long. */
export interface Silence {
  /** If not, it may only have paused. */
  hasEnded: boolean;
  note: Text;
}

const YEAR = 365;
/** After a year, a series has ended if it is silent for longer than this many of its usual waits. */
const WAITS = 2;
/** So many dated sales show how long a series ever waits, and this many times as long is a break. */
const BREAK = { sales: 20, waits: 3 };
/** In days: a break that is worth a note, and one that no works holiday explains. */
const [PAUSE, END] = [21, 60];

/** `cleaned` holds what would have been sold during a stock-out, which is no silence. */
export function silenceOf(history: History, cleaned: Track, mayHaveEnded = false): Silence | undefined {
  const { unit, rhythm, tableEnd, isLedger, sales } = history;
  if (!isDated(history) || !(isLedger || mayHaveEnded)) return undefined;
  const silent = tableEnd - Math.max(0, cleaned.firstStep + cleaned.values.findLastIndex((value) => value > 0));
  const days = rhythm.firstDay(tableEnd) - rhythm.firstDay(tableEnd - silent);
  const last = rhythm.labelOf(0);
  if (days >= YEAR && silent > (WAITS * -sales[0].step) / Math.max(1, sales.length - 1)) {
    const note = msg(
      'It has no figure after {last}, a year or more before others do, so it counts as no longer sold.',
      {
        last,
      },
    );
    return { hasEnded: true, note };
  }
  if (unit !== 'day' || sales.length < BREAK.sales || days < PAUSE) return undefined;
  if (distances(sales.map(({ step }) => step)).some((wait) => silent <= BREAK.waits * wait)) return undefined;
  const hasEnded = isLedger && days >= END;
  const cause = msg('It has no sale after {last}, a far longer wait than ever before.', { last });
  const note = hasEnded
    ? msg('{cause} It counts as no longer sold. If it ran out, mark a stock-out.', { cause })
    : msg('{cause} It may have ended, so the band reaches down to zero. If it ran out, mark a stock-out.', { cause });
  return { hasEnded, note };
}
