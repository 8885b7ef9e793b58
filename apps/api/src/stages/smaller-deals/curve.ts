import { type Line, lineKey, linesOf, type Money, type Snapshot } from '@chainplan/cycle';
import { lookupBy } from '@chainplan/lists';
import { fromCents, gainCurve, type LaneChange, leastGain, movedOn, tidy, toCents, total } from '@chainplan/planning';
import { moneyOf } from '../../core/plans/plans.js';
import { insertRows } from '../../platform/database/rows.js';
import type { Found, Searching } from './step.js';

/** A point of the curve, as one member sees it. */
export interface OwnPoint {
  changes: number;
  gain: Money;
  proven: boolean;
  /** It gains more than any before it, and enough to be shared. The last point is the full plan, and always is one. */
  isDeal: boolean;
  lanes: OwnLaneChange[];
}

/** In the member's own units, for all periods. */
export interface OwnLaneChange {
  line: Line;
  baseline: number;
  planned: number;
  moved: number;
}

/** The step that finds the gain against the number of lanes that change. */
export async function findCurve({
  task,
  snapshot,
  baseline,
  full,
  limits,
  options,
  onProgress,
}: Searching): Promise<Found> {
  const { id: solveId, cycleId } = task.solve;
  const { chainCase } = snapshot;
  const { signal, timeLimit } = options;
  let isCutShort = false;
  const found = await gainCurve(chainCase, baseline.plan, full, {
    ...{ signal, timeLimit, limits, onProgress },
    onCutShort: () => void (isCutShort = true),
  });
  const points = found.map((point, i) => {
    const isFull = i === found.length - 1;
    const isCertain =
      fromCents(leastGain(toCents(point.gain), baseline.doubt ?? Infinity)) > (chainCase.minimumGain ?? 0);
    return { ...point, isFull, isDeal: isFull || (isCertain && point.gain > (found[i - 1]?.gain ?? 0)) };
  });
  return {
    isCutShort,
    async save({ tx, members }) {
      const earlier = { where: { solve: { cycleId } } };
      await tx.curvePlan.deleteMany(earlier);
      await tx.curveView.deleteMany(earlier);
      for (const { changes, joint } of points.filter(({ isDeal, isFull }) => isDeal && !isFull))
        await insertRows(tx, 'CurvePlan', [{ solveId, changes, found: joint }]);
      for (const { code, companyId } of members) {
        const own = ownLanes(snapshot, code);
        const seen = points.map(({ changes, gain, proven, isDeal, lanes }): OwnPoint => {
          return { changes, gain: moneyOf(gain), proven, isDeal, lanes: own(lanes) };
        });
        await insertRows(tx, 'CurveView', [{ solveId, companyId, points: seen }]);
      }
    },
  };
}

function ownLanes(snapshot: Snapshot, code: string): (lanes: readonly LaneChange[]) => OwnLaneChange[] {
  const lines = lookupBy(linesOf(snapshot, code), ({ line }) => line.key);
  return (lanes) =>
    lanes
      .filter(({ seller, buyer }) => code === seller || code === buyer)
      .map((lane) => {
        const { line, factor } = lines.of(lineKey('OUTBOUND', lane));
        const own = (quantity: number): number => tidy(quantity * factor);
        return {
          line,
          baseline: own(total(lane.baseline)),
          planned: own(total(lane.planned)),
          moved: own(movedOn(lane)),
        };
      });
}
