import { describeLine, type Figures, type Haul } from '@chainplan/cycle';
import { msg, type Text } from '@chainplan/tables';
import type { Transport } from './transport.js';

/** The trips that a runner has recorded: as steps if they are orders, and otherwise as an actual. */
export function recordedTrips({ lineKey, period, ran }: Haul, actuals: Figures): number | null {
  return actuals.of({ line: { key: lineKey } }, period) ?? ran;
}

/** Nothing unless more has left than the recorded trips could carry. */
export function tooFewTrips(transport: Transport, haul: Haul, actuals: Figures): Text | undefined {
  const [{ runner, lineKey, period, needed }, recorded] = [haul, recordedTrips(haul, actuals)];
  if (recorded === null || recorded >= needed) return undefined;
  return msg('{line}, {period}: what was dispatched needs more trips ({needed}) than are recorded ({recorded}).', {
    line: describeLine(transport.lineOf(runner, lineKey)),
    period,
    needed,
    recorded,
  });
}

/** What a runner should know before it closes. */
export function tripWarnings(transport: Transport, code: string, actuals: Figures): Text[] {
  return transport.hauls().flatMap((haul) => {
    const { runner, lineKey, period, needed, confirmed, planned } = haul;
    if (runner !== code) return [];
    if (recordedTrips(haul, actuals) !== null) return tooFewTrips(transport, haul, actuals) ?? [];
    if (needed === (confirmed ?? planned)) return [];
    return msg(
      '{line}, {period}: no trips are recorded, so the fewest that carry what is dispatched will count. So far that is {needed}, not {expected}.',
      { line: describeLine(transport.lineOf(code, lineKey)), period, needed, expected: confirmed ?? planned },
    );
  });
}
