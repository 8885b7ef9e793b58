import { type Chain, type Collaboration, longestLeadTime } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { RolledCycle } from './roll-way.js';
import type { RolledRun, Summary } from './summary.js';

interface Findings {
  chain: Chain;
  window: number;
  promise: Collaboration;
  runs: readonly RolledRun[];
  /** How many runs were asked for. */
  asked: number;
  summary: Summary;
}

export function warningsOf({ chain, window, promise, runs, asked, summary }: Findings): Text[] {
  const of = runs.flatMap(({ together }) => together.cycles).length;
  const inCycles = (holds: (cycle: RolledCycle) => boolean, say: (count: number) => Text): Text[] => {
    const count = runs.flatMap(({ alone, together }) =>
      together.cycles.filter((cycle, i) => holds(cycle) || alone.cycles.slice(i, i + 1).some(holds)),
    ).length;
    return count > 0 ? [say(count)] : [];
  };
  const isBroken = summary.runs.some((run) => run.alone.breaches.length + run.together.breaches.length > 0);
  const { alone, together } = summary.service;
  const leftOver = alone.closingStock - together.closingStock;
  const isTelling = summary.gain.mean !== 0 && Math.abs(leftOver) >= Math.abs(summary.gain.mean) / 2;
  const enough = Math.min(chain.periods.length, longestLeadTime(chain) + (chain.source.firmPeriods ?? 1));
  return [
    runs.length < asked &&
      msg('Time allowed {done} of {asked} runs. The figures are of those.', { done: runs.length, asked }),
    ...inCycles(
      ({ isCutShort }) => isCutShort,
      (count) =>
        msg(
          'Time cut the search short in {count} of {of} cycles. The gain may be far too high or too low, so give it more time.',
          { count, of },
        ),
    ),
    promise.isCutShort && msg('Time cut short the plan for the whole stretch, so the promised gain is unsure.'),
    window < enough &&
      msg(
        'A window starts nothing that would arrive after it, and the lead times need {enough} periods. With fewer, both ways order too little.',
        { enough },
      ),
    isTelling &&
      (leftOver > 0
        ? msg(
            'Together, the chain ends with much less stock than alone. A part of the gain may be stock that is used up, and will not come again.',
          )
        : msg(
            'Together, the chain ends with much more stock than alone. The gain counts that stock at most at its closing value.',
          )),
    isBroken &&
      msg(
        'A hard rule could not be kept: demand that must be met, a floor, or room for goods. The figures count no cost for that beyond lost sales and lost goods.',
      ),
    ...inCycles(
      ({ setback }) => setback === 'eased',
      (count) =>
        msg(
          'In {count} of {of} cycles, no plan kept every rule. Everyone then planned alone, and broke as few as it could.',
          { count, of },
        ),
    ),
    ...inCycles(
      ({ setback }) => setback === 'unsettled',
      (count) =>
        msg(
          'In {count} of {of} cycles, the stock that a proposal leaves could not be valued, so everyone planned alone.',
          { count, of },
        ),
    ),
    ...inCycles(
      ({ setback }) => setback === 'equalShares',
      (count) =>
        msg('In {count} of {of} cycles, time ran out for the sharing rule, and the shares were equal.', { count, of }),
    ),
    ...inCycles(
      ({ isAdjusted }) => isAdjusted,
      (count) =>
        msg(
          'In {count} of {of} cycles, goods lacked or found no room once demand was known. Firm quantities were then cut, as little as possible.',
          { count, of },
        ),
    ),
  ].filter((warning) => !!warning);
}
