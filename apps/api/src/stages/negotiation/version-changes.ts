import { gapsBetween, type PlanView } from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { describeGap } from '../../core/exceptions/describe-gap.js';
import { raise, thresholdsOf } from '../../core/exceptions/raise.js';

type Views = ReadonlyMap<string, PlanView>;

/**
 * Tells both ends of each lane or load on which a new version differs from the last, and a runner of its trips. The
 * last version's exceptions go.
 */
export async function raiseVersionChanges(change: Change, before: Views, after: Views, last: Text): Promise<void> {
  await change.tx.exception.deleteMany({ where: { cycleId: change.cycle.id, kind: 'VERSION' } });
  const earlier = new Lookup(before);
  const exceptions = [...after].flatMap(([code, view]) =>
    gapsBetween(
      earlier.of(code).lines,
      view.lines.filter(({ kind, partner }) => partner ?? kind === 'TRIPS'),
      thresholdsOf(change).version,
    ).map((gap) => ({
      companyId: change.memberWith(code).companyId,
      kind: 'VERSION' as const,
      subject: gap.line.key,
      lineKey: gap.line.key,
      value: gap.value,
      message: describeGap(gap, view.periods, {
        totals: ({ found, expected }) =>
          msg('{found} in this proposal, against {expected} in {last}.', { found, expected, last }),
        shift: ({ total, moved, when }) =>
          msg('a shift in time. This proposal has the same {total} as {last}, but {moved} of it {when}.', {
            total,
            moved,
            when,
            last,
          }),
      }),
    })),
  );
  await raise(change, exceptions);
}
