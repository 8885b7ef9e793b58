import { type CaseLine, type LineKind, linesOf, type Snapshot } from '@chainplan/cycle';
import { at, lookupBy } from '@chainplan/lists';
import type { ChangeQuestion, Limit } from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { firmPeriodsOf, periodsOf } from '../../core/cycles/horizon.js';
import { checked } from '../../platform/refusals/checks.js';
import { notNow } from '../../platform/refusals/refusal.js';

export const WISH_KINDS = ['MORE', 'LESS', 'MOVE', 'BREAKDOWN'] as const;

const BREAKABLE: Partial<Record<LineKind, Limit['decision']>> = {
  PRODUCTION: 'production',
  PURCHASE: 'purchases',
  TRIPS: 'trips',
};

/** What a member asks for, in its own units. */
export interface Wish {
  kind: (typeof WISH_KINDS)[number];
  lineKeys: string[];
  period: string;
  toPeriod?: string | null;
  quantity: number;
}

/** The wish in the case's terms, with the first period that it touches. Throws if the member cannot ask for it. */
export function readWish(
  change: Change,
  snapshot: Snapshot,
  wish: Wish,
): { wish: ChangeQuestion['wish']; first: string } {
  const { kind, lineKeys, period, quantity } = wish;
  const [firm, periods] = [firmPeriodsOf(change.cycle), periodsOf(change.cycle)];
  const kinds = kind === 'BREAKDOWN' ? Object.keys(BREAKABLE) : ['INBOUND', 'OUTBOUND'];
  const own = lookupBy(
    linesOf(snapshot, change.me.code).filter(({ line }) => kinds.includes(line.kind)),
    ({ line }) => line.key,
  );
  const toPeriod = wish.toPeriod ?? period;
  checked((checks) => {
    const unknown =
      kind === 'BREAKDOWN'
        ? msg('This is none of your operations, purchases or routes.')
        : msg('This is none of your lanes to a partner.');
    lineKeys.forEach((key, i) => checks.that(own.has(key), ['wish', 'lineKeys', i], unknown));
    const count = kind === 'BREAKDOWN' ? msg('Name one operation or more.') : msg('Name one lane.');
    checks.that(kind === 'BREAKDOWN' ? lineKeys.length > 0 : lineKeys.length === 1, ['wish', 'lineKeys'], count);
    if (checks.quantity(quantity, ['wish', 'quantity']))
      checks.that(quantity > 0 || kind === 'BREAKDOWN', ['wish', 'quantity'], msg('It must be more than 0.'));
    if (lineKeys.some((key) => own.get(key)?.line.kind === 'TRIPS'))
      checks.that(Number.isInteger(quantity), ['wish', 'quantity'], msg('It must be a whole number.'));
    if (!checks.period(period, kind === 'LESS' || kind === 'BREAKDOWN' ? firm : periods, ['wish', 'period'])) return;
    const path = ['wish', 'toPeriod'];
    if (kind === 'BREAKDOWN') checks.period(toPeriod, periods.slice(periods.indexOf(period)), path);
    else if (kind !== 'MOVE')
      checks.that(toPeriod === period, path, msg('Only a move and a breakdown have a second period.'));
    else if (
      checks.that(toPeriod !== period, path, msg('Say to which other period it is to move.')) &&
      checks.period(toPeriod, periods, path)
    )
      checks.that(
        firm.includes(period) || firm.includes(toPeriod),
        path,
        msg('Neither period is firm. Change your data, and the next cycle plans it.'),
      );
  });
  const lines = lineKeys.map((key) => own.of(key));
  const first = toPeriod < period ? toPeriod : period;
  if (kind !== 'BREAKDOWN') return { first, wish: laneWish(change, at(lines, 0), { ...wish, toPeriod }) };
  const down = periods.filter((each) => each >= period && each <= toPeriod);
  const breakdown = lines.flatMap((line) =>
    down.map((each) => ({
      decision: BREAKABLE[line.line.kind] ?? 'production',
      at: line.at,
      period: each,
      most: quantity / line.factor,
    })),
  );
  return { first, wish: { breakdown } };
}

function laneWish(
  change: Change,
  { line, at: lane, factor }: CaseLine,
  { kind, period, toPeriod, quantity }: Wish & { toPeriod: string },
): ChangeQuestion['wish'] {
  const { name, isPrivate, closed } = change.memberWith(line.partner ?? '');
  if (isPrivate)
    throw notNow(
      msg(
        '{name} is in private mode, so a change cannot be priced for it here. Agree on one with it, and cancel or promise the order.',
        { name },
      ),
    );
  if (closed) throw notNow(msg('{name} has closed these periods.', { name }));
  return {
    lane,
    quantity: quantity / factor,
    moreIn: kind === 'LESS' ? undefined : toPeriod,
    lessIn: kind === 'MORE' ? undefined : period,
  };
}
